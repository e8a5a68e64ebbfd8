import { InputError } from '../base/errors.js';
import { quoted } from '../base/text.js';
import { irsimLevels, IrsimNodes, type IrsimNode } from './irsim-nodes.js';
import { linesOf } from './lines.js';
import type { PinMap, Span } from './pin-map.js';
import { HIGH, LOW, UNKNOWN, type Recording, type Row } from './recording.js';
import { atLine } from './values.js';

/** One `c` runs at most this many cycles, so that a mistyped count does not look like a hang. */
const MAX_CYCLES = 1_000_000;
/** Commands that change only what is shown, or how long a step takes. */
const IGNORED = new Set(
  'ana analyzer clear d decay display flush inputs logfile model print printx report settle stats stepsize t unitdelay w ? !'.split(
    ' ',
  ),
);
const LEVELS: Readonly<Record<string, number>> = { h: HIGH, l: LOW, u: UNKNOWN };

/**
 * The state of a script. Inputs take effect at the next step, ahead of that step's clock phase. An `assert` sees
 * the inputs of the step before it: if the next edge has the same ones it joins that edge's row, and otherwise it
 * is a row of its own, without a clock.
 */
class Script {
  line = 0;
  private readonly nodes: IrsimNodes;
  /** The inputs as set, and as of the last step. Outputs are unknown in both. */
  private readonly set: Uint8Array;
  private readonly stepped: Uint8Array;
  private asserted: Row | undefined;
  /** For each clocked bit, its level in each phase. */
  private readonly clocks = new Map<number, number[]>();
  private phases = 0;
  private phase = 0;

  constructor(
    private readonly map: PinMap,
    private readonly warnings: Set<string>,
  ) {
    this.nodes = new IrsimNodes(map);
    this.set = new Uint8Array(map.size).fill(UNKNOWN);
    for (const { value, enable } of map.inouts) {
      this.set.fill(LOW, value.offset, value.offset + value.pin.width);
      this.set[enable.offset] = LOW;
    }
    this.stepped = this.set.slice();
  }

  /** Checks and starts a command. The rows that it makes come as they are asked for. */
  perform(command: string, words: readonly string[]): Iterable<Row> {
    if (command === 's') return this.step();
    if (command === 'p' || command === 'c') return this.run(this.phasesOf(command, words));
    if (command === 'vector' && words.length >= 2) this.nodes.define(words[0], words.slice(1));
    else if ((command === 'setvector' || command === 'set') && words.length === 2) this.setVector(words);
    else if (command === 'assert' && (words.length === 2 || words.length === 3)) this.assert(words);
    else if (command === 'clock') this.defineClock(words);
    else if (command === 'x') for (const node of this.nodes.all(words)) this.release(node);
    else if (Object.hasOwn(LEVELS, command))
      for (const node of this.nodes.all(words)) this.drive(node, LEVELS[command]);
    else if (!IGNORED.has(command)) {
      throw new InputError(
        `${quoted([command, ...words].join(' '))} is none of: vector NAME NODE…, setvector NAME VALUE, h, l, u or x NODE…, clock NODE VALUE…, c, p, s, assert NAME [MASK] VALUE`,
      );
    }
    return [];
  }

  /** The last asserts get an edge of their own, after which nothing is checked. */
  finish(): Row[] {
    return this.asserted ? [{ ...this.asserted, clocked: true }] : [];
  }

  private phasesOf(command: string, [count = '1']: readonly string[]): number {
    const { clockName, clock } = this.map;
    if (!this.clocks.has(clock))
      throw new InputError(
        `no clock command has named ${clockName}; if it has another name here, give --clock`,
      );
    if (!/^\d+$/.test(count) || Number(count) > MAX_CYCLES)
      throw new InputError(`${quoted(count)} is no number of cycles up to ${MAX_CYCLES}`);
    return command === 'p' ? 1 : Number(count) * this.phases;
  }

  private *run(phases: number): Generator<Row, void> {
    const { clock } = this.map;
    // A clock that starts high has an edge in its first cycle too.
    if (this.stepped[clock] === UNKNOWN) this.stepped[clock] = this.map.clockRest;
    for (let i = 0; i < phases; i++) {
      for (const [bit, levels] of this.clocks) this.set[bit] = levels[this.phase % levels.length];
      this.phase = (this.phase + 1) % this.phases;
      yield* this.step();
    }
  }

  private *step(): Generator<Row, void> {
    const { set, stepped } = this;
    const { clock, clockRest } = this.map;
    const rises = set[clock] === 1 - clockRest && stepped[clock] !== set[clock];
    stepped[clock] = set[clock];
    if (this.asserted && Buffer.compare(set, stepped) !== 0) yield this.takeRow(false);
    stepped.set(set);
    if (rises) yield this.takeRow(true);
  }

  private takeRow(clocked: boolean): Row {
    const row = this.asserted ?? this.newRow();
    this.asserted = undefined;
    return { ...row, clocked };
  }

  private newRow(): Row {
    const { line } = this;
    return { bits: this.stepped.slice(), clocked: false, where: () => `line ${line}` };
  }

  private setVector([name, value]: readonly string[]): void {
    const nodes = this.nodes.all([name]);
    if (nodes.length === 1) this.nodes.bit(nodes[0]);
    irsimLevels(value, nodes.length).forEach((level, i) => this.drive(nodes[i], level));
  }

  private drive(node: IrsimNode, level: number): void {
    const bit = this.nodes.bit(node);
    if (bit === undefined) return;
    const span = this.spanOf(bit);
    const inout = this.map.inouts.find(({ wire }) => wire === span);
    if (inout) {
      this.set[inout.value.offset + bit - inout.wire.offset] = level;
      this.set[inout.enable.offset] = HIGH;
    } else if (span?.pin.direction === 'out') throw new InputError(`${span.pin.name} is an output`);
    else this.set[bit] = level;
  }

  /** An input keeps its charge. An inout is released as a whole, not bit by bit. */
  private release(node: IrsimNode): void {
    const bit = this.nodes.bit(node);
    const inout = this.map.inouts.find(({ wire }) => bit !== undefined && wire === this.spanOf(bit));
    if (inout) this.set[inout.enable.offset] = LOW;
  }

  private defineClock([name, ...values]: readonly string[]): void {
    if (name === undefined) this.clocks.clear();
    const nodes = name === undefined ? [] : this.nodes.all([name]);
    if (values.length > 64) throw new InputError('a clock has at most 64 phases');
    const phases = values.map((value) => irsimLevels(value, nodes.length));
    nodes.forEach((node, i) => {
      const levels = phases.map((phase) => phase[i]);
      if (typeof node === 'string') this.warnings.add(`the clock ${node} is no pin, and is left out`);
      else if (this.spanOf(node)?.pin.direction === 'out') throw new InputError(`${name} is an output`);
      else if (levels.length === 0) this.clocks.delete(node);
      else this.clocks.set(node, levels);
    });
    this.phases = Math.max(0, ...[...this.clocks.values()].map((levels) => levels.length));
    this.phase = 0;
  }

  /** The mask selects the bits that are 0 in it. */
  private assert(words: readonly string[]): void {
    const nodes = this.nodes.all([words[0]]);
    if (nodes.length === 1) this.nodes.bit(nodes[0]);
    const levels = irsimLevels(words[words.length - 1], nodes.length);
    const mask = words.length === 3 ? irsimLevels(words[1], nodes.length) : undefined;
    const { bits } = (this.asserted ??= this.newRow());
    nodes.forEach((node, i) => {
      const bit = (mask && mask[i] !== LOW) || levels[i] === UNKNOWN ? undefined : this.nodes.bit(node);
      if (bit === undefined) return;
      if (bits[bit] === UNKNOWN && this.spanOf(bit)?.pin.direction === 'out') bits[bit] = levels[i];
      else if (levels[i] !== (bit === this.map.clock ? this.stepped : bits)[bit])
        throw new InputError(`this contradicts what the script has set or asserted for ${words[0]}`);
    });
  }

  private spanOf(bit: number): Span | undefined {
    return this.map.spans.find(({ pin, offset }) => bit < offset + pin.width);
  }
}

/** An IRSIM command file. Only what it asserts is known of the outputs. */
export class IrsimRecording implements Recording {
  readonly warnings = new Set<string>();

  constructor(
    readonly file: string,
    readonly map: PinMap,
  ) {}

  *rows(): Generator<Row, void> {
    const script = new Script(this.map, this.warnings);
    for (const { text, line } of linesOf(this.file)) {
      const [first, ...words] = text
        .replace(/(^|\s)[|#].*/, '')
        .trim()
        .split(/\s+/);
      const command = first.toLowerCase();
      if (command === 'exit' || command === 'q') break;
      script.line = line;
      if (command) yield* atLine(this.file, line, () => script.perform(command, words));
    }
    yield* script.finish();
  }
}
