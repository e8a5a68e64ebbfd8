# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a short packet circles a looped port for ever
description: >-
  The preset sends what comes in at x+ back along x (7.6.1). Four flits fit in the port's two FIFOs, so the
  tail frees the output each time and the header takes it again.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - program: { node: [0, 0], text: ROUT 404 } # SW_set: x+ routes along x
  - inject: { node: [0, 0], flits: [0x20081, 0x0400, 0xa001, 0x1a002] }
  - run: livelock
  - expect: { node: [0, 0], received: [] }
