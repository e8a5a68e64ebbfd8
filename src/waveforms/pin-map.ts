import { InputError, unlessBadInput } from '../base/errors.js';
import { groupBy } from '../base/groups.js';
import { unknown } from '../base/text.js';
import type { RouterDesign } from '../core/chip.js';
import type { Pin } from '../core/pins.js';
import { variableName } from './export-note.js';

/** A pin, and where its lowest bit stands in a row. */
export interface Span {
  readonly pin: Pin;
  readonly offset: number;
}

/** An inout port's three pins: the resolved wire, and what the harness drives it with and when. */
export interface Inout {
  readonly name: string;
  readonly wire: Span;
  readonly value: Span;
  readonly enable: Span;
}

/** The bits of a row that a name stands for, lowest first. If two names match a bit, the lower rank wins. */
export interface Match {
  readonly bits: readonly number[];
  readonly rank: number;
}

export interface NamingOptions {
  /** The clock's name in the file. */
  readonly clock?: string;
  /** The file is flitrig's own: it has every pin by its name, those that drive an inout too. */
  readonly exported?: boolean;
}

const CLOCK_NAMES = ['clk', 'clock'];
/** Ranks of a match, best first. `OTHER_CASE` and `PART` are added for another letter case and for a bit select. */
const [PORT, PIN, USUAL_CLOCK, OTHER_CASE, PART] = [0, 1, 2, 3, 6];

export function bitsOfSpan({ pin, offset }: Span): number[] {
  return Array.from({ length: pin.width }, (_, bit) => offset + bit);
}

/** A router's pins as one row of bits, the clock last, and the names that a file may give them. */
export class PinMap {
  readonly spans: readonly Span[];
  readonly inouts: readonly Inout[];
  /** The pins that a file should have. */
  readonly wanted: readonly Span[];
  readonly reset: { readonly bit: number; readonly level: number } | undefined;
  readonly clock: number;
  readonly clockName: string;
  /** The clock's level between pulses. Pins are sampled just before it leaves that. */
  readonly clockRest: 0 | 1;
  /** The Verilog module's name. */
  readonly top: string;
  readonly size: number;
  private readonly names = new Map<string, Match>();
  private readonly lowerCase = new Map<string, Match>();

  constructor(
    readonly design: RouterDesign,
    { clock, exported }: NamingOptions = {},
  ) {
    let size = 0;
    this.spans = design.layout.pins.map((pin) => ({ pin, offset: (size += pin.width) - pin.width }));
    this.clock = size;
    this.size = size + 1;
    const reset = this.spans.find(({ pin }) => pin.direction === 'in' && pin.name === design.reset.pin);
    this.reset = reset && { bit: reset.offset, level: design.reset.level };

    // With some options a chip has no Verilog. Its pins then go by their own names alone.
    const hdl = unlessBadInput(() => design.hdl());
    this.top = hdl?.top ?? design.chip;
    this.clockName = clock ?? (exported ? undefined : hdl?.clock) ?? CLOCK_NAMES[0];
    this.clockRest = hdl?.fallsFirst && !exported ? 1 : 0;
    this.inouts = (hdl?.inouts ?? []).map(({ port, value, enable }) => ({
      name: port,
      wire: this.span(port),
      value: this.span(value),
      enable: this.span(enable),
    }));
    const harness = exported ? [] : this.inouts.flatMap(({ value, enable }) => [value, enable]);
    this.wanted = this.spans.filter((span) => !harness.includes(span));

    this.name(this.clockName, [this.clock], PORT);
    if (hdl && !exported) {
      for (const [port, spans] of groupBy(this.wanted, ({ pin }) => hdl.port(pin) ?? ''))
        this.name(port, spans.flatMap(bitsOfSpan), PORT);
    }
    for (const span of this.wanted)
      this.name(exported ? variableName(span.pin.name) : span.pin.name, bitsOfSpan(span), PIN);
    if (clock === undefined) for (const name of CLOCK_NAMES) this.name(name, [this.clock], USUAL_CLOCK);
  }

  span(name: string): Span {
    const span = this.spans.find(({ pin }) => pin.name === name);
    if (span) return span;
    const names = this.spans.map(({ pin }) => pin.name);
    throw new InputError(unknown('pin', name, names));
  }

  /** Knows a pin or port whole, a slice such as `a[7:4]`, and a bit as `a[3]`, `a<3>`, `a(3)`, `a_3`, `a.3` or `a3`. */
  match(name: string): Match | undefined {
    const whole = this.whole(name);
    if (whole || name.length > 256) return whole;
    const bracketed = /^(.+?) ?[[<(](\d+)(?:(?::|\.\.)(\d+))?[\]>)]$/.exec(name);
    if (bracketed) return this.part(bracketed[1], bracketed[2], bracketed[3]);
    // The longest name first, so that `in10` is bit 0 of `in1` before it is bit 10 of `in`.
    for (let at = name.length - 1; at > 0 && /\d/.test(name[at]); at--) {
      const stem = name.slice(0, at);
      const match = this.part(stem, name.slice(at)) ?? this.part(stem.replace(/[_. ]$/, ''), name.slice(at));
      if (match) return match;
    }
    return undefined;
  }

  private whole(name: string): Match | undefined {
    return this.names.get(name) ?? this.lowerCase.get(name.toLowerCase());
  }

  private part(name: string, left: string, right = left): Match | undefined {
    const whole = this.whole(name);
    const [low, high] = [Number(left), Number(right)].sort((a, b) => a - b);
    if (!whole || high >= whole.bits.length || whole.bits[0] === this.clock) return undefined;
    return { bits: whole.bits.slice(low, high + 1), rank: whole.rank + PART };
  }

  private name(name: string, bits: readonly number[], rank: number): void {
    const lower = name.toLowerCase();
    if (!this.names.has(name)) this.names.set(name, { bits, rank });
    if (!this.lowerCase.has(lower)) this.lowerCase.set(lower, { bits, rank: rank + OTHER_CASE });
  }
}
