# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a spare credit is ignored, and a flit without room is dropped
description: >-
  x+ is given two credits too many, and still sends only eight flits. Eight more fill the FIFO of x-, and the
  four after them are lost.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
timing: model
steps:
  - table:
      node: [0, 0]
      drive: [xm_flit_in, xm_valid_in, xp_credit_in]
      expect: [xp_flit_out, xp_valid_out]
      rows: |
        0 0 1 : 0 0 *2
        200001 1 0 : 0 0
        a 1 0 : 0 0 *4
        a 1 0 : 200001 1
        a 1 0 : a 1 *2
        b 1 0 : a 1 *5
        b 1 0 : a 0 *3
        c 1 0 : a 0 *4  // dropped
        0 0 1 : a 0 *3
        0 0 1 : b 1 *8
        0 0 0 : b 0 *4
