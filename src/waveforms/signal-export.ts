/** The signals inside a router, for a VCD. A trace holds only pins, so its inputs are played to the netlist again. */
import { InputError } from '../base/errors.js';
import { listed } from '../base/text.js';
import type { RouterDesign } from '../core/chip.js';
import { resetPins } from '../core/reset.js';
import { circuitOf } from '../netlist/circuit.js';
import { compile } from '../netlist/compile.js';
import type { Netlist, Signal } from '../netlist/netlist.js';
import { Twin, type CompiledRouter } from '../netlist/twin.js';

/** The signals and the words of memories whose names match a pattern, in which `*` stands for anything. */
function matching({ signals, memories, gates }: Netlist, patterns: readonly string[]): Signal[] {
  const words = memories.flatMap(({ name, size, offset, width }, memory) =>
    Array.from({ length: size }, (_, row) => ({
      name: `${name}[${offset + row}]`,
      index: (place: number) => place,
      get nets() {
        const address = Array.from({ length: Math.ceil(Math.log2(size)) }, (_, bit) => (row >> bit) & 1);
        return Array.from({ length: width }, (_, bit) => gates.bit(gates.port(memory, address), bit));
      },
    })),
  );
  const all = [...signals, ...words];
  const found = patterns.flatMap((pattern) => {
    const literal = pattern.split(/\*+/).map((part) => part.replace(/\W/g, '\\$&'));
    const expression = new RegExp(`^${literal.join('.*')}(\\[\\d+\\])?$`);
    const matches = all.filter(({ name }) => expression.test(name));
    if (matches.length > 0) return matches;
    throw new InputError(`no signal matches "${pattern}"; there are: ${listed(all.map(({ name }) => name))}`);
  });
  return [...new Set(found)].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Follows one node through a trace, from its first tick. */
export class InternalSignals {
  readonly signals: readonly Signal[];
  /** The first tick in which the recorded outputs were not the netlist's. From then on its signals are no evidence. */
  differsAt: number | undefined;
  private readonly twin: Twin;
  /** For each signal, the place of its lowest bit among the observed nets. */
  private readonly places: number[];

  constructor(
    private readonly design: RouterDesign,
    { program, variant }: CompiledRouter,
    patterns: readonly string[],
    node: number,
    coordinates: readonly number[],
  ) {
    const { netlist } = program.circuit;
    this.signals = matching(netlist, patterns).map((signal) => ({ ...signal }));
    this.places = [netlist.outputs.length];
    this.signals.forEach(({ nets }, i) => this.places.push(this.places[i] + nets.length));
    const circuit = circuitOf(
      netlist,
      this.signals.flatMap(({ nets }) => nets),
    );
    this.twin = new Twin({ program: compile(circuit, design.layout), variant });
    this.twin.apply(resetPins(design, node, coordinates));
    for (let tick = 0; tick < design.reset.ticks; tick++) this.twin.pulse();
  }

  /** Takes the node's words in the next tick. `look` is called before its clock edge, and may ask for values. */
  step(tick: number, words: Int32Array, look: () => void): void {
    const { twin } = this;
    const { inputs, outputs } = this.design.layout;
    twin.apply(words);
    for (let word = 0; word < outputs.words; word++)
      if ((words[inputs.words + word] ^ twin.outputs[word]) & ~twin.unknown[word]) this.differsAt ??= tick;
    look();
    twin.pulse();
  }

  /** In binary, with `x` for a bit that depends on state which reset does not set. */
  value(signal: number): string {
    const { outputs, unknown } = this.twin;
    let text = '';
    for (let at = this.places[signal], end = at + this.signals[signal].nets.length; at < end; at++)
      text = ((unknown[at >> 5] >> at) & 1 ? 'x' : (outputs[at >> 5] >> at) & 1) + text;
    return text;
  }
}
