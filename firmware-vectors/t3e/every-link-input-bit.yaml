# yaml-language-server: $schema=../../protocols/vector.schema.json
name: every flit and check bit of every link input
description: >-
  A packet turns from each link input to another link, which takes six cycles from pins to pins. Its body has alternate
  bits set, and then the others. Flits and check bits travel unchanged, whether or not they fit each other.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - drive: { node: [0, 0, 0], pins: { xp_valid_in: 0, xm_valid_in: 0, yp_valid_in: 0, ym_valid_in: 0, zp_valid_in: 0, zm_valid_in: 0 } }
  - program: { node: [0, 0, 0], text: "WRITE VC_PLUS 0\nWRITE VC_MINUS 0" }
  - run: 8
  - table:
      node: [0, 0, 0]
      drive: [xp_valid_in, xp_vc_in, xp_flit_in, xp_check_in, yp_credit_in]
      expect: [yp_valid_out, yp_flit_out, yp_check_out]
      rows: |
        1 0 200000000001000010 0 0 : 0 0 0
        1 0 2aaaaaaaaaaaaaaaaa aa 0 : 0 0 0
        1 0 55555555555555555 55 0 : 0 0 0
        1 0 100000000000000000 0 0 : 0 0 0
        0 0 0 0 0 : 0 0 0 *2
        0 0 0 0 1 : 1 200000000001000010 0
        0 0 0 0 1 : 1 2aaaaaaaaaaaaaaaaa aa
        0 0 0 0 1 : 1 55555555555555555 55
        0 0 0 0 1 : 1 100000000000000000 0
  - table:
      node: [0, 0, 0]
      drive: [xm_valid_in, xm_vc_in, xm_flit_in, xm_check_in, yp_credit_in]
      expect: [yp_valid_out, yp_flit_out, yp_check_out]
      rows: |
        1 0 200000000001000010 0 0 : 0 0 0
        1 0 2aaaaaaaaaaaaaaaaa aa 0 : 0 0 0
        1 0 55555555555555555 55 0 : 0 0 0
        1 0 100000000000000000 0 0 : 0 0 0
        0 0 0 0 0 : 0 0 0 *2
        0 0 0 0 1 : 1 200000000001000010 0
        0 0 0 0 1 : 1 2aaaaaaaaaaaaaaaaa aa
        0 0 0 0 1 : 1 55555555555555555 55
        0 0 0 0 1 : 1 100000000000000000 0
  - table:
      node: [0, 0, 0]
      drive: [yp_valid_in, yp_vc_in, yp_flit_in, yp_check_in, xp_credit_in]
      expect: [xp_valid_out, xp_flit_out, xp_check_out]
      rows: |
        1 0 200000000001000001 0 0 : 0 0 0
        1 0 2aaaaaaaaaaaaaaaaa aa 0 : 0 0 0
        1 0 55555555555555555 55 0 : 0 0 0
        1 0 100000000000000000 0 0 : 0 0 0
        0 0 0 0 0 : 0 0 0 *2
        0 0 0 0 1 : 1 200000000001000001 0
        0 0 0 0 1 : 1 2aaaaaaaaaaaaaaaaa aa
        0 0 0 0 1 : 1 55555555555555555 55
        0 0 0 0 1 : 1 100000000000000000 0
  - table:
      node: [0, 0, 0]
      drive: [ym_valid_in, ym_vc_in, ym_flit_in, ym_check_in, xp_credit_in]
      expect: [xp_valid_out, xp_flit_out, xp_check_out]
      rows: |
        1 0 200000000001000001 0 0 : 0 0 0
        1 0 2aaaaaaaaaaaaaaaaa aa 0 : 0 0 0
        1 0 55555555555555555 55 0 : 0 0 0
        1 0 100000000000000000 0 0 : 0 0 0
        0 0 0 0 0 : 0 0 0 *2
        0 0 0 0 1 : 1 200000000001000001 0
        0 0 0 0 1 : 1 2aaaaaaaaaaaaaaaaa aa
        0 0 0 0 1 : 1 55555555555555555 55
        0 0 0 0 1 : 1 100000000000000000 0
  - table:
      node: [0, 0, 0]
      drive: [zp_valid_in, zp_vc_in, zp_flit_in, zp_check_in, xp_credit_in]
      expect: [xp_valid_out, xp_flit_out, xp_check_out]
      rows: |
        1 0 200000000001000001 0 0 : 0 0 0
        1 0 2aaaaaaaaaaaaaaaaa aa 0 : 0 0 0
        1 0 55555555555555555 55 0 : 0 0 0
        1 0 100000000000000000 0 0 : 0 0 0
        0 0 0 0 0 : 0 0 0 *2
        0 0 0 0 1 : 1 200000000001000001 0
        0 0 0 0 1 : 1 2aaaaaaaaaaaaaaaaa aa
        0 0 0 0 1 : 1 55555555555555555 55
        0 0 0 0 1 : 1 100000000000000000 0
  - table:
      node: [0, 0, 0]
      drive: [zm_valid_in, zm_vc_in, zm_flit_in, zm_check_in, xp_credit_in]
      expect: [xp_valid_out, xp_flit_out, xp_check_out]
      rows: |
        1 0 200000000001000001 0 0 : 0 0 0
        1 0 2aaaaaaaaaaaaaaaaa aa 0 : 0 0 0
        1 0 55555555555555555 55 0 : 0 0 0
        1 0 100000000000000000 0 0 : 0 0 0
        0 0 0 0 0 : 0 0 0 *2
        0 0 0 0 1 : 1 200000000001000001 0
        0 0 0 0 1 : 1 2aaaaaaaaaaaaaaaaa aa
        0 0 0 0 1 : 1 55555555555555555 55
        0 0 0 0 1 : 1 100000000000000000 0
