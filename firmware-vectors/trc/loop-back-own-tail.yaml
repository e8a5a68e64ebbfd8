# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back deadlocks on a third lap
description: >-
  The third hop needs VC0, which the same packet holds until its tail has been sent (3.4).
network: { chip: trc, topology: torus, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0xa1, 0xa2, 0xa3], offset: [3, 0] }
  - run: deadlock
  - expect: { node: [0, 0], port: x+, vc: 0, flits: [1] }
  - expect: { node: [0, 0], port: eject, flits: [] }
