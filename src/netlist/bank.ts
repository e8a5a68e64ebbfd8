import type { Fabric } from '../core/network.js';
import { resetPins } from '../core/reset.js';
import type { Program } from './compile.js';
import { Lanes } from './lanes.js';
import { laneOf } from './routines.js';
import { initialValue } from './twin.js';

/** Up to 128 nodes of a network, one in each lane. They power up as an FPGA does. */
export class Bank {
  private readonly lanes: Lanes;
  /** Each run of consecutive nodes, as a view of the network's pins and its place among the lanes' words. */
  private readonly runs: { pins: Int32Array; at: number }[] = [];
  private readonly words: number;
  private readonly inputWords: number;
  private readonly combinational: boolean;

  constructor(
    private readonly fabric: Fabric,
    program: Program,
    private readonly members: readonly { readonly node: number; readonly variant: number }[],
  ) {
    const { network, pins, state } = fabric;
    const { words, inputs } = network.layout;
    [this.words, this.inputWords, this.combinational] = [
      words,
      inputs.words,
      program.immediate.some(Boolean),
    ];
    for (let first = 0, end = 1; first < members.length; end++) {
      if (members[end]?.node === members[end - 1].node + 1) continue;
      const from = members[first].node * words;
      this.runs.push({ pins: pins.subarray(from, from + (end - first) * words), at: first * words });
      first = end;
    }
    const lanes = (this.lanes = new Lanes(program, state));
    lanes.powerUp((bit, word) =>
      bit.initial.length === 1
        ? -initialValue(bit, 0)
        : members.reduce(
            (all, { variant }, i) =>
              laneOf(i) >> 5 === word ? all | (initialValue(bit, variant) << laneOf(i)) : all,
            0,
          ),
    );
    const { router } = network.design;
    members.forEach(({ node }, i) =>
      lanes.words.set(resetPins(router, node, network.topology.coordinates(node)), i * words),
    );
    lanes.gather();
    lanes.respond();
    for (let tick = 0; tick < router.reset.ticks; tick++) lanes.clock();
    lanes.scatter();
  }

  /** Takes the nodes' inputs, and with `edge` pulses the clock. */
  step(edge: boolean): void {
    const { lanes } = this;
    if (!edge && !this.immediateInputChanged()) return;
    for (const { pins, at } of this.runs) lanes.words.set(pins, at);
    lanes.gather();
    if (this.combinational) lanes.respond();
    if (edge) lanes.clock();
    lanes.scatter();
  }

  /** Puts a member's outputs on its pins, and says whether they changed. */
  show(member: number): boolean {
    const { words } = this;
    const { pins } = this.fabric;
    const own = this.lanes.words;
    let changed = 0;
    for (let word = this.inputWords, base = this.members[member].node * words; word < words; word++) {
      const value = own[member * words + word];
      changed |= pins[base + word] ^ value;
      pins[base + word] = value;
    }
    return changed !== 0;
  }

  private immediateInputChanged(): boolean {
    const { words, inputWords, lanes } = this;
    const { immediate } = lanes.program;
    for (const { pins, at } of this.runs)
      for (let base = 0; base < pins.length; base += words)
        for (let word = 0; word < inputWords; word++)
          if ((pins[base + word] ^ lanes.words[at + base + word]) & immediate[word]) return true;
    return false;
  }
}
