name: generated packets through 0/x of a 2 mesh, seed 1, part 2
description: Written by flitrig generate. Each host must receive the payloads that were sent to it.
network: { chip: mway, topology: mesh, size: [2], options: { buffers: 3, depth: 3, ways: 10, dimensions: 5, processors: 2 } }
under-test: "0/x"
steps:
  - stall: { node: [0], port: eject, cycles: 48 }
  - send: { from: "1/p1", to: "0/p1", data: ["0x48ed3564df6c045f670a82c54f0afb5e", "0x8092fb6f2370c7b9d15d0a22733df262"] }
  - send: { from: "1/p1", to: "0/p1", data: ["0x48ed3564df6c045f670a82c54f0afb5e", "0x8092fb6f2370c7b9d15d0a22733df262"] }
  - send: { from: "1/p1", to: "0/p1", data: ["0x48ed3564df6c045f670a82c54f0afb5e", "0x8092fb6f2370c7b9d15d0a22733df262"] }
  - send: { from: "1/p1", to: "0/p1", data: ["0x48ed3564df6c045f670a82c54f0afb5e", "0x8092fb6f2370c7b9d15d0a22733df262"] }
  - send: { from: "0/p1", to: [0], data: ["0xbfa57ab96e8c9f08b18af733929c2bd6"] }
  - run: idle
  - send: { from: "0/p1", to: "0/p1", data: ["0xf5960a00c45ab484478d02f58c2a6805"] }
  - send: { from: "0/p1", to: "0/p1", data: ["0xf5960a00c45ab484478d02f58c2a6805"] }
  - send: { from: [0], to: [0], data: ["0x903eb739203d66c223e13cafe9bccbf7", "0x64a8a60af1149c710461b28a778dff68"] }
  - send: { from: [0], to: "1/p1", data: ["0x3fd219895b0a68282f0f1030704a4d48", "0x8f86e62e02ae1614b6a6df63f83f3b66"] }
  - run: idle
  - stall: { node: "0/x", port: x-, cycles: 48 }
  - stall: { node: [0], port: eject, cycles: 48 }
  - send: { from: "1/p1", to: [0], data: ["0x47f6786b0c73478c7e6dae5534a7071d"] }
  - send: { from: "1/p1", to: [0], data: ["0x47f6786b0c73478c7e6dae5534a7071d"] }
  - send: { from: "1/p1", to: [0], data: ["0x47f6786b0c73478c7e6dae5534a7071d"] }
  - send: { from: [0], to: "1/p1", data: ["0x4f02ab5c993c82688689adf5184d210b", "0x89f7863317d8b15f8678b4e3b5e11a42"] }
  - run: idle
  - stall: { node: [0], port: eject, cycles: 48 }
  - stall: { node: "0/p1", port: eject, cycles: 48 }
  - send: { from: [0], to: [0], data: ["0x71c03838c9880da01a32542d7b645782"] }
  - send: { from: "0/p1", to: [0], data: ["0x71c03838c9880da01a32542d7b645782"] }
  - send: { from: "0/p1", to: [0], data: ["0x71c03838c9880da01a32542d7b645782"] }
  - send: { from: "0/p1", to: [0], data: ["0x71c03838c9880da01a32542d7b645782"] }
  - send: { from: [0], to: "0/p1", data: ["0x2737d8c2cd8df859b2c1780bbf3a55cc"] }
  - send: { from: [1], to: "0/p1", data: ["0x2737d8c2cd8df859b2c1780bbf3a55cc"] }
  - send: { from: "0/p1", to: "0/p1", data: ["0x2737d8c2cd8df859b2c1780bbf3a55cc"] }
  - send: { from: "1/p1", to: "0/p1", data: ["0x2737d8c2cd8df859b2c1780bbf3a55cc"] }
  - send: { from: "0/p1", to: "0/p1", data: ["0x2737d8c2cd8df859b2c1780bbf3a55cc"] }
  - send: { from: [0], to: "0/p1", data: ["0x2737d8c2cd8df859b2c1780bbf3a55cc"] }
  - send: { from: [0], to: "1/p1", data: ["0xeeb7f9ef70c07759ed99401f395494a7"] }
  - send: { from: [0], to: "1/p1", data: ["0xeeb7f9ef70c07759ed99401f395494a7"] }
  - send: { from: [0], to: "1/p1", data: ["0xeeb7f9ef70c07759ed99401f395494a7"] }
  - run: idle
  - expect: { node: "0/p1", received: [["0x48ed3564df6c045f670a82c54f0afb5e", "0x8092fb6f2370c7b9d15d0a22733df262"], ["0x48ed3564df6c045f670a82c54f0afb5e", "0x8092fb6f2370c7b9d15d0a22733df262"], ["0x48ed3564df6c045f670a82c54f0afb5e", "0x8092fb6f2370c7b9d15d0a22733df262"], ["0x48ed3564df6c045f670a82c54f0afb5e", "0x8092fb6f2370c7b9d15d0a22733df262"], ["0xf5960a00c45ab484478d02f58c2a6805"], ["0xf5960a00c45ab484478d02f58c2a6805"], ["0x2737d8c2cd8df859b2c1780bbf3a55cc"], ["0x2737d8c2cd8df859b2c1780bbf3a55cc"], ["0x2737d8c2cd8df859b2c1780bbf3a55cc"], ["0x2737d8c2cd8df859b2c1780bbf3a55cc"], ["0x2737d8c2cd8df859b2c1780bbf3a55cc"], ["0x2737d8c2cd8df859b2c1780bbf3a55cc"]] }
  - expect: { node: [0], received: [["0xbfa57ab96e8c9f08b18af733929c2bd6"], ["0x903eb739203d66c223e13cafe9bccbf7", "0x64a8a60af1149c710461b28a778dff68"], ["0x47f6786b0c73478c7e6dae5534a7071d"], ["0x47f6786b0c73478c7e6dae5534a7071d"], ["0x47f6786b0c73478c7e6dae5534a7071d"], ["0x71c03838c9880da01a32542d7b645782"], ["0x71c03838c9880da01a32542d7b645782"], ["0x71c03838c9880da01a32542d7b645782"], ["0x71c03838c9880da01a32542d7b645782"]] }
  - expect: { node: "1/p1", received: [["0x3fd219895b0a68282f0f1030704a4d48", "0x8f86e62e02ae1614b6a6df63f83f3b66"], ["0x4f02ab5c993c82688689adf5184d210b", "0x89f7863317d8b15f8678b4e3b5e11a42"], ["0xeeb7f9ef70c07759ed99401f395494a7"], ["0xeeb7f9ef70c07759ed99401f395494a7"], ["0xeeb7f9ef70c07759ed99401f395494a7"]] }
