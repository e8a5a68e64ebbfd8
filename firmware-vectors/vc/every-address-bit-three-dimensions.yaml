# yaml-language-server: $schema=../../protocols/vector.schema.json
name: every bit of address and last, in three dimensions
description: >-
  Each case starts with a reset, and a lone head enters at x- and leaves five cycles later. With alternate bits in
  address it must find the host. With alternate bits in last it must go + up to half-way round and - beyond, and a tie
  goes + only from an even coordinate, which gives the size away exactly.
network: { chip: vc, topology: mesh, size: [1, 1, 1] }
under-test: [0, 0, 0]
timing: model
steps:
  - table:
      node: [0, 0, 0]
      drive: [reset, address, last, torus, loopback, xm_valid_in, xm_flit_in]
      expect: [xp_valid_out, xm_valid_out, yp_valid_out, ym_valid_out, zp_valid_out, zm_valid_out, host_valid_out]
      rows: |
        1 555 0 0 0 0 0 : x x x x x x x // its own address
        0 555 0 0 0 1 300555 : 0 0 0 0 0 0 0
        0 555 0 0 0 0 0 : 0 0 0 0 0 0 0 *4
        0 555 0 0 0 0 0 : 0 0 0 0 0 0 1
        1 aaa 0 0 0 0 0 : x x x x x x x // its own address
        0 aaa 0 0 0 1 300aaa : 0 0 0 0 0 0 0
        0 aaa 0 0 0 0 0 : 0 0 0 0 0 0 0 *4
        0 aaa 0 0 0 0 0 : 0 0 0 0 0 0 1
        1 0 555 1 0 0 0 : x x x x x x x // x: from 0 of 6, the furthest that is +
        0 0 555 1 0 1 300003 : 0 0 0 0 0 0 0
        0 0 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 555 1 0 0 0 : 1 0 0 0 0 0 0
        1 0 555 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 0 555 1 0 1 300004 : 0 0 0 0 0 0 0
        0 0 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 555 1 0 0 0 : 0 1 0 0 0 0 0
        1 1 555 1 0 0 0 : x x x x x x x // x: from 1 of 6, the furthest that is +
        0 1 555 1 0 1 300003 : 0 0 0 0 0 0 0
        0 1 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 1 555 1 0 0 0 : 1 0 0 0 0 0 0
        1 1 555 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 1 555 1 0 1 300004 : 0 0 0 0 0 0 0
        0 1 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 1 555 1 0 0 0 : 0 1 0 0 0 0 0
        1 0 555 1 0 0 0 : x x x x x x x // y: from 0 of 6, the furthest that is +
        0 0 555 1 0 1 300030 : 0 0 0 0 0 0 0
        0 0 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 555 1 0 0 0 : 0 0 1 0 0 0 0
        1 0 555 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 0 555 1 0 1 300040 : 0 0 0 0 0 0 0
        0 0 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 555 1 0 0 0 : 0 0 0 1 0 0 0
        1 10 555 1 0 0 0 : x x x x x x x // y: from 1 of 6, the furthest that is +
        0 10 555 1 0 1 300030 : 0 0 0 0 0 0 0
        0 10 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 10 555 1 0 0 0 : 0 0 1 0 0 0 0
        1 10 555 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 10 555 1 0 1 300040 : 0 0 0 0 0 0 0
        0 10 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 10 555 1 0 0 0 : 0 0 0 1 0 0 0
        1 0 555 1 0 0 0 : x x x x x x x // z: from 0 of 6, the furthest that is +
        0 0 555 1 0 1 300300 : 0 0 0 0 0 0 0
        0 0 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 555 1 0 0 0 : 0 0 0 0 1 0 0
        1 0 555 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 0 555 1 0 1 300400 : 0 0 0 0 0 0 0
        0 0 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 555 1 0 0 0 : 0 0 0 0 0 1 0
        1 100 555 1 0 0 0 : x x x x x x x // z: from 1 of 6, the furthest that is +
        0 100 555 1 0 1 300300 : 0 0 0 0 0 0 0
        0 100 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 100 555 1 0 0 0 : 0 0 0 0 1 0 0
        1 100 555 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 100 555 1 0 1 300400 : 0 0 0 0 0 0 0
        0 100 555 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 100 555 1 0 0 0 : 0 0 0 0 0 1 0
        1 0 aaa 1 0 0 0 : x x x x x x x // x: from 0 of 11, the furthest that is +
        0 0 aaa 1 0 1 300005 : 0 0 0 0 0 0 0
        0 0 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 aaa 1 0 0 0 : 1 0 0 0 0 0 0
        1 0 aaa 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 0 aaa 1 0 1 300006 : 0 0 0 0 0 0 0
        0 0 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 aaa 1 0 0 0 : 0 1 0 0 0 0 0
        1 1 aaa 1 0 0 0 : x x x x x x x // x: from 1 of 11, the furthest that is +
        0 1 aaa 1 0 1 300006 : 0 0 0 0 0 0 0
        0 1 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 1 aaa 1 0 0 0 : 1 0 0 0 0 0 0
        1 1 aaa 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 1 aaa 1 0 1 300007 : 0 0 0 0 0 0 0
        0 1 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 1 aaa 1 0 0 0 : 0 1 0 0 0 0 0
        1 0 aaa 1 0 0 0 : x x x x x x x // y: from 0 of 11, the furthest that is +
        0 0 aaa 1 0 1 300050 : 0 0 0 0 0 0 0
        0 0 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 aaa 1 0 0 0 : 0 0 1 0 0 0 0
        1 0 aaa 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 0 aaa 1 0 1 300060 : 0 0 0 0 0 0 0
        0 0 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 aaa 1 0 0 0 : 0 0 0 1 0 0 0
        1 10 aaa 1 0 0 0 : x x x x x x x // y: from 1 of 11, the furthest that is +
        0 10 aaa 1 0 1 300060 : 0 0 0 0 0 0 0
        0 10 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 10 aaa 1 0 0 0 : 0 0 1 0 0 0 0
        1 10 aaa 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 10 aaa 1 0 1 300070 : 0 0 0 0 0 0 0
        0 10 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 10 aaa 1 0 0 0 : 0 0 0 1 0 0 0
        1 0 aaa 1 0 0 0 : x x x x x x x // z: from 0 of 11, the furthest that is +
        0 0 aaa 1 0 1 300500 : 0 0 0 0 0 0 0
        0 0 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 aaa 1 0 0 0 : 0 0 0 0 1 0 0
        1 0 aaa 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 0 aaa 1 0 1 300600 : 0 0 0 0 0 0 0
        0 0 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 aaa 1 0 0 0 : 0 0 0 0 0 1 0
        1 100 aaa 1 0 0 0 : x x x x x x x // z: from 1 of 11, the furthest that is +
        0 100 aaa 1 0 1 300600 : 0 0 0 0 0 0 0
        0 100 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 100 aaa 1 0 0 0 : 0 0 0 0 1 0 0
        1 100 aaa 1 0 0 0 : x x x x x x x // and the nearest that is -
        0 100 aaa 1 0 1 300700 : 0 0 0 0 0 0 0
        0 100 aaa 1 0 0 0 : 0 0 0 0 0 0 0 *4
        0 100 aaa 1 0 0 0 : 0 0 0 0 0 1 0
        1 0 0 0 1 0 0 : x x x x x x x // looped back, x counts as equal
        0 0 0 0 1 1 300001 : 0 0 0 0 0 0 0
        0 0 0 0 1 0 0 : 0 0 0 0 0 0 0 *4
        0 0 0 0 1 0 0 : 0 0 0 0 0 0 1
        1 0 0 0 0 0 0 : x x x x x x x // otherwise it does not
        0 0 0 0 0 1 300001 : 0 0 0 0 0 0 0
        0 0 0 0 0 0 0 : 0 0 0 0 0 0 0 *4
        0 0 0 0 0 0 0 : 1 0 0 0 0 0 0
