import { InputError } from '../base/errors.js';
import { listed } from '../base/text.js';
import { InoutDrives, type BindingOptions } from './binding.js';
import { bitsOfSpan, type PinMap } from './pin-map.js';
import { HIGH, LOW, UNKNOWN, type Recording, type Row } from './recording.js';
import { pathOf, placesOf, type Signal, type VcdHeader } from './vcd-header.js';
import { STATES, VcdReader } from './vcd-reader.js';
import { ScopeFinder } from './vcd-scope.js';

export interface VcdOptions extends BindingOptions {
  /** One for each node. Without any, the one scope that has the pins is found. */
  readonly scopes?: readonly string[];
  readonly fromReset?: boolean;
}

/** VHDL's weak levels count as strong ones. */
const LEVEL_OF = Uint8Array.from(STATES, (state) =>
  '0l'.includes(state) ? LOW : '1h'.includes(state) ? HIGH : UNKNOWN,
);

/** A function of its own, since a loop within a generator runs at half the speed. */
function sample(states: Uint8Array, places: Int32Array, bits: Uint8Array): void {
  const levels = LEVEL_OF;
  for (let bit = 0, count = bits.length; bit < count; bit++) bits[bit] = levels[states[places[bit]]];
}

/** A VCD's pins just before each pulse of the clock: what changes at the edge's own timestamp comes after it. */
export class VcdRecording implements Recording {
  readonly scope: string;
  readonly fromReset: boolean | undefined;
  readonly warnings = new Set<string>();
  private readonly drives: InoutDrives;
  private readonly signals: Signal[] = [];
  /** For each bit of a row, its place among the reader's states. */
  private readonly places: Int32Array;

  constructor(
    readonly file: string,
    header: VcdHeader,
    readonly map: PinMap,
    options: VcdOptions = {},
  ) {
    const finder = new ScopeFinder(file, header, map, options);
    const nodes = options.scopes?.map((scope) => finder.named(scope)) ?? [finder.only()];
    this.scope = nodes[0].scope;
    this.fromReset = options.fromReset;
    this.drives = new InoutDrives(map, options, this.warnings);
    this.places = new Int32Array(nodes.length * map.size);
    const enables = this.drives.links((name) => this.findEnable(header, name));
    nodes.forEach(({ links }, node) => {
      for (const { column, bits } of [...links, ...enables]) {
        this.signals.push(column);
        placesOf(column).forEach((place, i) => (this.places[node * map.size + bits[i]] = place));
      }
    });
  }

  *rows(): Generator<Row, void> {
    const vcd = new VcdReader(this.file);
    try {
      for (const signal of this.signals) vcd.watch(signal);
      const { places } = this;
      const { earlier } = vcd;
      const bits = new Uint8Array(places.length);
      const row = { bits, clocked: true, where: (): string => vcd.formatTime(vcd.time) };
      const edges = new EdgeFinder(vcd, this.map, places, this.warnings);
      while (edges.next()) {
        sample(earlier, places, bits);
        this.drives.apply(bits);
        yield row;
      }
      if (vcd.warning) this.warnings.add(vcd.warning);
    } finally {
      vcd.close();
    }
  }

  /** A one-bit signal, by its path from the top, from the router's scope, or from any scope around that. */
  private findEnable({ signals }: VcdHeader, name: string): Signal {
    const single = new Map(
      signals.filter(({ width }) => width === 1).map((signal) => [pathOf(signal), signal]),
    );
    const parts = this.scope.split('.');
    for (let depth = parts.length; depth >= 0; depth--) {
      const signal = single.get(pathOf({ scope: parts.slice(0, depth).join('.'), name }));
      if (signal) return signal;
    }
    throw new InputError(
      `--drive: it has no one-bit signal "${name}"; it has: ${listed([...single.keys()])}`,
      {
        file: this.file,
      },
    );
  }
}

const INPUTS_IN_PULSE =
  'some inputs change while the clock is low, and are taken to change once it has risen; if rising-edge registers read them, write edge: rising in chip.yaml';

/** Steps a VCD from one pulse of the clock to the next, and reports an unknown clock or a reset pulse between edges. */
class EdgeFinder {
  private readonly clock: number;
  private readonly reset: number;
  /** The places of the inputs, and for a pulse that begins with a falling edge, their states before that. */
  private readonly inputs: number[];
  private atFall: number[] = [];
  private started = false;
  private clockUnknownAt: bigint | undefined;
  private resetPulseAt: bigint | undefined;

  constructor(
    private readonly vcd: VcdReader,
    private readonly map: PinMap,
    places: Int32Array,
    private readonly warnings: Set<string>,
  ) {
    this.clock = places[map.clock];
    this.inputs = map.wanted.flatMap((span) =>
      span.pin.direction === 'in' ? bitsOfSpan(span).map((bit) => places[bit]) : [],
    );
    this.reset = map.reset ? places[map.reset.bit] : 0;
  }

  next(): boolean {
    const { vcd, clock, reset } = this;
    const { states, earlier } = vcd;
    const { clockRest } = this.map;
    const active = this.map.reset?.level;
    while (vcd.step()) {
      const level = LEVEL_OF[states[clock]];
      const before = LEVEL_OF[earlier[clock]];
      if (level === 1 - clockRest && before === clockRest) {
        this.checkEdge(LEVEL_OF[earlier[reset]] === active);
        if (clockRest === HIGH) this.atFall = this.inputs.map((place) => earlier[place]);
        return true;
      }
      if (!this.started) continue;
      if (
        level === HIGH &&
        before === LOW &&
        this.atFall.some((state, i) => state !== earlier[this.inputs[i]])
      )
        this.warnings.add(INPUTS_IN_PULSE);
      if (level === UNKNOWN) this.clockUnknownAt ??= vcd.time;
      if (LEVEL_OF[states[reset]] === active && states[reset] !== earlier[reset])
        this.resetPulseAt = vcd.time;
    }
    return false;
  }

  private checkEdge(underReset: boolean): void {
    const { vcd, clockUnknownAt, resetPulseAt } = this;
    if (clockUnknownAt !== undefined) {
      throw new InputError(
        `the clock is unknown or not dumped at ${vcd.formatTime(clockUnknownAt)}, so cycles may be missing; --cycles stops before that`,
        { file: vcd.file },
      );
    }
    if (resetPulseAt !== undefined && !underReset && this.warnings.size < 20)
      this.warnings.add(
        `the reset at ${vcd.formatTime(resetPulseAt)} ends before a clock edge, so it is left out`,
      );
    this.started = true;
    this.resetPulseAt = undefined;
  }
}
