# yaml-language-server: $schema=../../protocols/vector.schema.json
name: every bit of address and last, with four VCs
description: >-
  Each case starts with a reset, and a lone head enters at x- and leaves five cycles later. With alternate bits in
  address it must find the host. With alternate bits in last it must go + up to half-way round and - beyond, and a tie
  goes + only from an even coordinate, which gives the size away exactly.
network: { chip: vc, topology: mesh, size: [1, 1], options: { vcs: 4 } }
under-test: [0, 0]
timing: model
steps:
  - table:
      node: [0, 0]
      drive: [reset, address, last, torus, loopback, xm_valid_in, xm_flit_in]
      expect: [xp_valid_out, xm_valid_out, yp_valid_out, ym_valid_out, host_valid_out]
      rows: |
        1 1555 0 0 0 0 0 : x x x x x // its own address
        0 1555 0 0 0 1 301555 : 0 0 0 0 0
        0 1555 0 0 0 0 0 : 0 0 0 0 0 *4
        0 1555 0 0 0 0 0 : 0 0 0 0 1
        1 2aaa 0 0 0 0 0 : x x x x x // its own address
        0 2aaa 0 0 0 1 302aaa : 0 0 0 0 0
        0 2aaa 0 0 0 0 0 : 0 0 0 0 0 *4
        0 2aaa 0 0 0 0 0 : 0 0 0 0 1
        1 0 1555 1 0 0 0 : x x x x x // x: from 0 of 86, the furthest that is +
        0 0 1555 1 0 1 30002b : 0 0 0 0 0
        0 0 1555 1 0 0 0 : 0 0 0 0 0 *4
        0 0 1555 1 0 0 0 : 1 0 0 0 0
        1 0 1555 1 0 0 0 : x x x x x // and the nearest that is -
        0 0 1555 1 0 1 30002c : 0 0 0 0 0
        0 0 1555 1 0 0 0 : 0 0 0 0 0 *4
        0 0 1555 1 0 0 0 : 0 1 0 0 0
        1 1 1555 1 0 0 0 : x x x x x // x: from 1 of 86, the furthest that is +
        0 1 1555 1 0 1 30002b : 0 0 0 0 0
        0 1 1555 1 0 0 0 : 0 0 0 0 0 *4
        0 1 1555 1 0 0 0 : 1 0 0 0 0
        1 1 1555 1 0 0 0 : x x x x x // and the nearest that is -
        0 1 1555 1 0 1 30002c : 0 0 0 0 0
        0 1 1555 1 0 0 0 : 0 0 0 0 0 *4
        0 1 1555 1 0 0 0 : 0 1 0 0 0
        1 0 1555 1 0 0 0 : x x x x x // y: from 0 of 43, the furthest that is +
        0 0 1555 1 0 1 300a80 : 0 0 0 0 0
        0 0 1555 1 0 0 0 : 0 0 0 0 0 *4
        0 0 1555 1 0 0 0 : 0 0 1 0 0
        1 0 1555 1 0 0 0 : x x x x x // and the nearest that is -
        0 0 1555 1 0 1 300b00 : 0 0 0 0 0
        0 0 1555 1 0 0 0 : 0 0 0 0 0 *4
        0 0 1555 1 0 0 0 : 0 0 0 1 0
        1 80 1555 1 0 0 0 : x x x x x // y: from 1 of 43, the furthest that is +
        0 80 1555 1 0 1 300b00 : 0 0 0 0 0
        0 80 1555 1 0 0 0 : 0 0 0 0 0 *4
        0 80 1555 1 0 0 0 : 0 0 1 0 0
        1 80 1555 1 0 0 0 : x x x x x // and the nearest that is -
        0 80 1555 1 0 1 300b80 : 0 0 0 0 0
        0 80 1555 1 0 0 0 : 0 0 0 0 0 *4
        0 80 1555 1 0 0 0 : 0 0 0 1 0
        1 0 2aaa 1 0 0 0 : x x x x x // x: from 0 of 43, the furthest that is +
        0 0 2aaa 1 0 1 300015 : 0 0 0 0 0
        0 0 2aaa 1 0 0 0 : 0 0 0 0 0 *4
        0 0 2aaa 1 0 0 0 : 1 0 0 0 0
        1 0 2aaa 1 0 0 0 : x x x x x // and the nearest that is -
        0 0 2aaa 1 0 1 300016 : 0 0 0 0 0
        0 0 2aaa 1 0 0 0 : 0 0 0 0 0 *4
        0 0 2aaa 1 0 0 0 : 0 1 0 0 0
        1 1 2aaa 1 0 0 0 : x x x x x // x: from 1 of 43, the furthest that is +
        0 1 2aaa 1 0 1 300016 : 0 0 0 0 0
        0 1 2aaa 1 0 0 0 : 0 0 0 0 0 *4
        0 1 2aaa 1 0 0 0 : 1 0 0 0 0
        1 1 2aaa 1 0 0 0 : x x x x x // and the nearest that is -
        0 1 2aaa 1 0 1 300017 : 0 0 0 0 0
        0 1 2aaa 1 0 0 0 : 0 0 0 0 0 *4
        0 1 2aaa 1 0 0 0 : 0 1 0 0 0
        1 0 2aaa 1 0 0 0 : x x x x x // y: from 0 of 86, the furthest that is +
        0 0 2aaa 1 0 1 301580 : 0 0 0 0 0
        0 0 2aaa 1 0 0 0 : 0 0 0 0 0 *4
        0 0 2aaa 1 0 0 0 : 0 0 1 0 0
        1 0 2aaa 1 0 0 0 : x x x x x // and the nearest that is -
        0 0 2aaa 1 0 1 301600 : 0 0 0 0 0
        0 0 2aaa 1 0 0 0 : 0 0 0 0 0 *4
        0 0 2aaa 1 0 0 0 : 0 0 0 1 0
        1 80 2aaa 1 0 0 0 : x x x x x // y: from 1 of 86, the furthest that is +
        0 80 2aaa 1 0 1 301580 : 0 0 0 0 0
        0 80 2aaa 1 0 0 0 : 0 0 0 0 0 *4
        0 80 2aaa 1 0 0 0 : 0 0 1 0 0
        1 80 2aaa 1 0 0 0 : x x x x x // and the nearest that is -
        0 80 2aaa 1 0 1 301600 : 0 0 0 0 0
        0 80 2aaa 1 0 0 0 : 0 0 0 0 0 *4
        0 80 2aaa 1 0 0 0 : 0 0 0 1 0
        1 0 0 0 1 0 0 : x x x x x // looped back, x counts as equal
        0 0 0 0 1 1 300001 : 0 0 0 0 0
        0 0 0 0 1 0 0 : 0 0 0 0 0 *4
        0 0 0 0 1 0 0 : 0 0 0 0 1
        1 0 0 0 0 0 0 : x x x x x // otherwise it does not
        0 0 0 0 0 1 300001 : 0 0 0 0 0
        0 0 0 0 0 0 0 : 0 0 0 0 0 *4
        0 0 0 0 0 0 0 : 1 0 0 0 0
