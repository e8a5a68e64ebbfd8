name: a lone router takes raw flits at its edges
network: { chip: ../chip.yaml, topology: mesh, size: [1, 1] }
steps:
  - inject: { node: [0, 0], port: x-, flits: [0x00001, 0x1beef] }
  - inject: { node: [0, 0], port: y+, flits: [0x00000, 0x1cafe] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x00001, 0x1beef] }
  - expect: { node: [0, 0], received: [[0xcafe]] }
