# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a credit returns as its flit leaves
description: >-
  A head alone enters x- on VC 1 and leaves x+ on VC 0. The flit and the VC numbers stay on the pins afterwards.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
timing: model
steps:
  - table:
      node: [0, 0]
      drive: [xm_flit_in, xm_valid_in, xm_vc_in]
      expect: [xp_flit_out, xp_valid_out, xp_vc_out, xm_credit_out, xm_credit_vc_out]
      rows: |
        300001 1 1 : 0 0 0 0 0
        0 0 0 : 0 0 0 0 0 *4
        0 0 0 : 300001 1 0 1 1
        0 0 0 : 300001 0 0 0 1 *3
