name: a packet turns from x to y, and waits out a stall
network: ../mesh-3x3.yaml
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: y+, cycles: 30 }
  - send: { from: [0, 1], to: [1, 2], data: [0xaaaa, 0x5555] }
  - run: 25
  - expect: { node: [1, 1], port: y+, flits: [] }
  - run: idle
  - expect: { node: [1, 1], port: y+, flits: [0x00021, 0x0aaaa, 0x15555] }
  - expect: { node: [1, 2], received: [[0xaaaa, 0x5555]] }
