# yaml-language-server: $schema=../../protocols/vector.schema.json
name: reset with a packet inside
description: >-
  One cycle of reset clears the pins, drops the waiting flits and frees VC 0 of x+, which the next head takes.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
timing: model
steps:
  - table:
      node: [0, 0]
      drive: [reset, xm_flit_in, xm_valid_in, xp_credit_in]
      expect: [xp_flit_out, xp_valid_out, xp_vc_out, xm_credit_out]
      rows: |
        0 200001 1 0 : 0 0 0 0
        0 a 1 0 : 0 0 0 0 *4
        1 a 1 0 : 200001 1 0 1
        0 0 0 0 : 0 0 0 0 *6
        0 300002 1 0 : 0 0 0 0
        0 0 0 0 : 0 0 0 0 *4
        0 0 0 0 : 300002 1 0 1
        0 0 0 0 : 300002 0 0 0 *3
