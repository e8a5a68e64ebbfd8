# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the pins after a reset in mid-packet
description: >-
  A flit waits on the lines of each output in turn, and the handshakes are in either phase. Reset raises every REQ and
  ACK, and clears the data.
network: { chip: trc, topology: torus, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - stall: { node: [0, 0], port: x+, cycles: 200 }
  - send: { from: [0, 0], to: [0, 0], data: [0xff, 0xff], offset: [255, 0] }
  - run: 100
  - reset: all
  - expect:
      node: [0, 0]
      pins: { xout_req: 3, yout_req: 3, eject_req: 1, xin_ack: 3, yin_ack: 3, inject_ack: 1, ready: 0 }
  - expect: { node: [0, 0], pins: { xout_data: 0, yout_data: 0, eject_data: 0 } }
  - stall: { node: [0, 0], port: y+, cycles: 200 }
  - send: { from: [0, 0], to: [0, 0], data: [0xff, 0xff], offset: [1, 255] }
  - run: 100
  - reset: all
  - expect:
      node: [0, 0]
      pins: { xout_req: 3, yout_req: 3, eject_req: 1, xin_ack: 3, yin_ack: 3, inject_ack: 1, ready: 0 }
  - expect: { node: [0, 0], pins: { xout_data: 0, yout_data: 0, eject_data: 0 } }
  - stall: { node: [0, 0], port: eject, cycles: 200 }
  - send: { from: [0, 0], to: [0, 0], data: [0xff, 0xff], offset: [1, 1] }
  - run: 100
  - reset: all
  - expect:
      node: [0, 0]
      pins: { xout_req: 3, yout_req: 3, eject_req: 1, xin_ack: 3, yin_ack: 3, inject_ack: 1, ready: 0 }
  - expect: { node: [0, 0], pins: { xout_data: 0, yout_data: 0, eject_data: 0 } }
