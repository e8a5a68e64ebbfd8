import type { Fabric } from '../../core/network.js';
import type { Design } from './design.js';
import { ACK, bufOf, CONTROL, DATA_WORDS, DRIVEN, VALID, type Pins } from './pins.js';

/**
 * The shared channels. A channel's lines are resolved once a tick, onto the inputs of its first processor, and all
 * else on it copies them from there. That processor is wired first, since it has the lowest number, and it is
 * awake whenever the lines can change.
 */
export class Wiring {
  /** For each channel, the ways whose `oe` is high, and those whose Ack is. */
  readonly drivers: Int32Array;
  readonly acknowledgers: Int32Array;
  /** At `channel * ways + way`: the first output word of that side, or −1. */
  private readonly outputs: Int32Array;
  private readonly shape: Pins;
  private readonly ways: number;

  constructor(
    private readonly design: Design,
    private readonly fabric: Fabric,
  ) {
    const { grid, shape } = design;
    this.drivers = fabric.state.int32(grid.points);
    this.acknowledgers = fabric.state.int32(grid.points);
    this.outputs = grid.sideAt.map((side) => (side < 0 ? -1 : shape.inputsOf(side) + shape.outputs));
    this.shape = shape;
    this.ways = grid.ways;
  }

  resolve(channel: number): void {
    const { fabric, outputs, ways } = this;
    const { pins } = fabric;
    const { words, sideWords } = this.shape;
    const lines = channel * words;
    let control = 0;
    let drivers = 0;
    let acknowledgers = 0;
    for (let word = 0; word < sideWords; word++) pins[lines + word] = 0;
    for (let way = 0; way < ways; way++) {
      const at = outputs[channel * ways + way];
      if (at < 0) continue;
      const own = pins[at + CONTROL];
      for (let word = CONTROL + 1; word < sideWords; word++) pins[lines + word] |= pins[at + word];
      control |= own & ~DRIVEN;
      if (own & ACK) acknowledgers |= 1 << way;
      if (!(own & VALID)) continue;
      drivers |= 1 << way;
      for (let word = 0; word < DATA_WORDS; word++) pins[lines + word] |= pins[at + word];
      control |= this.isStalled(channel, way, own) ? own & ~VALID : own;
    }
    pins[lines + CONTROL] = control;
    this.drivers[channel] = drivers;
    this.acknowledgers[channel] = acknowledgers;
  }

  /** Gives the side whose inputs start at `inputs` the lines of its channel. */
  connect(inputs: number, channel: number): void {
    const { pins } = this.fabric;
    const { words, sideWords } = this.shape;
    for (let word = 0, lines = channel * words; word < sideWords; word++)
      pins[inputs + word] = pins[lines + word];
  }

  private isStalled(channel: number, way: number, control: number): boolean {
    const { fabric, design } = this;
    if (fabric.tick >= fabric.stallsEnd || bufOf(control) >= design.hardware.buffers) return false;
    return fabric.stalled(design.firstLane[design.grid.sideAt[channel * this.ways + way]] + bufOf(control));
  }
}
