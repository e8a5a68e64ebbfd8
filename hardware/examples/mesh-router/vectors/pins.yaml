name: a one-flit packet, pin by pin
description: The header is in the FIFO after the first edge, and has its output after the second.
network: { chip: ../chip.yaml, topology: mesh, size: [1, 1] }
steps:
  - table:
      node: [0, 0]
      drive: [in_valid_i, in_flit_i, out_ready_i]
      expect: [out_valid_o, out_flit_o]
      rows: |
        01 10002 00 : 00 x
        00 00000 00 : 00 x
        00 00000 00 : 01 10002 *3 // not taken, so it stands
        00 00000 01 : 01 10002
        00 00000 01 : 00 x
