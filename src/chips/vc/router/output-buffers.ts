import { TAIL } from '../flit.js';
import { VALID } from '../pins.js';
import type { Registers } from './registers.js';

/** The output FIFOs of 5.1.3, between the crossbar's latches and the pins, where flits wait for the token. */
export class OutputBuffers {
  /** After `transmit`: the ports that have a flit left, those that sent one, and those where that was no tail. */
  wanting = 0;
  sent = 0;
  busy = 0;
  /** For each output port: its ring of flits with their VCs, the front's place in that, and the flits in it. */
  private readonly rings: Int32Array;
  private readonly front: Int32Array;
  private readonly length: Int32Array;
  /** For each output port: its flits that were granted the switch and are not yet sent, and the last that was. */
  private readonly taken: Int32Array;
  private readonly last: Int32Array;

  /** `size` counts the latch too. */
  constructor(
    private readonly registers: Registers,
    private readonly pins: Int32Array,
    readonly size: number,
  ) {
    const { ports } = registers;
    this.rings = registers.add(ports * size);
    this.front = registers.add(ports);
    this.length = registers.add(ports);
    this.taken = registers.add(ports);
    this.last = registers.add(ports);
  }

  hasRoom(node: number, port: number): boolean {
    return this.taken[node * this.registers.ports + port] < this.size;
  }

  reserve(node: number, port: number): void {
    this.taken[node * this.registers.ports + port]++;
  }

  /** The flits that wait at a port, front first, each with its VC as on the pins. */
  waiting(node: number, port: number): number[] {
    const { rings, front, size } = this;
    const end = node * this.registers.ports + port;
    return Array.from({ length: this.length[end] }, (_, i) => rings[end * size + ((front[end] + i) % size)]);
  }

  /** Takes back the flits that the latches have just put on the pins, and sends one at each port of `tokens`. */
  transmit(node: number, tokens: number): void {
    const { pins, rings, front, length, last, size } = this;
    const { ports, words, out, flitField } = this.registers.design.pinout;
    this.wanting = this.sent = this.busy = 0;
    for (let port = 0, end = node * ports, pin = node * words + out; port < ports; port++, end++, pin++) {
      if (pins[pin] & VALID)
        rings[end * size + ((front[end] + length[end]++) % size)] = pins[pin] & flitField;
      last[end] &= ~VALID;
      if (length[end] > 0 && tokens & (1 << port)) this.send(end, port);
      pins[pin] = (pins[pin] & ~flitField) | last[end];
      if (this.taken[end] > 0) this.wanting |= 1 << port;
    }
  }

  private send(end: number, port: number): void {
    const { front, size } = this;
    const word = (this.last[end] = this.rings[end * size + front[end]]);
    front[end] = (front[end] + 1) % size;
    this.length[end]--;
    this.taken[end]--;
    this.sent |= 1 << port;
    if (!(word & TAIL)) this.busy |= 1 << port;
  }
}
