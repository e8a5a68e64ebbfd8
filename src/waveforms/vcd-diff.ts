import { InputError } from '../base/errors.js';
import { describeBits } from '../base/text.js';
import { pathOf, placesOf, type Signal } from './vcd-header.js';
import { STATES, withVcd, type VcdReader } from './vcd-reader.js';
import { namedScope } from './vcd-scope.js';

export interface SignalDifference {
  readonly time: string;
  readonly signal: string;
  /** Counted from the lowest. None for a real, a string or an event. */
  readonly bits: readonly number[];
  readonly summary: string;
  readonly values: readonly string[];
  /** The other signals that differ then. */
  readonly others: readonly string[];
  /** The file that had ended by then, as 0 or 1. */
  readonly ended?: number;
}

export interface SignalComparison {
  readonly equal: boolean;
  /** How many signals both files have, in the same width. */
  readonly signals: number;
  readonly difference?: SignalDifference;
  readonly onlyFirst: readonly string[];
  readonly onlySecond: readonly string[];
  readonly widths: readonly { signal: string; first: number; second: number }[];
  readonly warnings: readonly string[];
}

interface Pair {
  readonly name: string;
  readonly order: number;
  readonly signals: readonly Signal[];
  readonly places: readonly Int32Array[];
}

/** The signals in and below a scope, by their paths from it. */
function signalsUnder(vcd: VcdReader, wanted: string | undefined): Map<string, Signal> {
  const scope = wanted === undefined ? '' : namedScope(vcd.file, vcd.header, wanted);
  const prefix = scope && `${scope}.`;
  const signals = vcd.header.signals.filter((signal) => pathOf(signal).startsWith(prefix));
  if (signals.length === 0) throw new InputError('it has no signals to compare', { file: vcd.file });
  return new Map(signals.map((signal) => [pathOf(signal).slice(prefix.length), signal]));
}

function differs([a, b]: readonly VcdReader[], { signals, places: [inA, inB] }: Pair): boolean {
  for (let bit = 0; bit < inA.length; bit++) if (a.states[inA[bit]] !== b.states[inB[bit]]) return true;
  return a.texts[signals[0].nets[0].index] !== b.texts[signals[1].nets[0].index];
}

function describe(vcds: readonly VcdReader[], differing: readonly Pair[], time: bigint): SignalDifference {
  const [{ name, signals, places }, ...others] = [...new Set(differing)].sort((a, b) => a.order - b.order);
  const [a, b] = vcds.map((vcd, side) => Array.from(places[side], (place) => STATES[vcd.states[place]]));
  const texts = vcds.map((vcd, side) => vcd.texts[signals[side].nets[0].index]);
  const bits = texts.every((text) => text === undefined) ? [...a.keys()].filter((i) => a[i] !== b[i]) : [];
  const ended = vcds.findIndex((vcd) => vcd.nextTime === undefined && vcd.time < time);
  return {
    time: vcds[0].formatTime(time),
    signal: name,
    bits,
    summary: a.length > 1 && bits.length > 0 ? `${name}: ${describeBits(bits)}` : `${name} differs`,
    values: [a, b].map((digits, side) => texts[side] ?? digits.reverse().join('')),
    others: others.map((pair) => pair.name),
    ended: ended < 0 ? undefined : ended,
  };
}

function firstDifference(vcds: readonly VcdReader[], pairs: readonly Pair[]): SignalDifference | undefined {
  const pairsOfNet = vcds.map((vcd, side) => {
    const lists = Array.from(vcd.texts, (): Pair[] => []);
    for (const pair of pairs) {
      vcd.watch(pair.signals[side]);
      for (const net of pair.signals[side].nets) lists[net.index].push(pair);
    }
    return lists;
  });
  const differing: Pair[] = [];
  let sawValue = false;
  for (;;) {
    const [{ nextTime: a }, { nextTime: b }] = vcds;
    const time = a === undefined || (b !== undefined && b < a) ? b : a;
    if (time === undefined) break;
    const stepped = vcds.map((vcd) => vcd.nextTime === time && vcd.step());
    for (let side = 0; side < 2; side++) {
      for (const net of stepped[side] ? vcds[side].changed : []) {
        sawValue = true;
        for (const pair of pairsOfNet[side][net.index]) if (differs(vcds, pair)) differing.push(pair);
      }
    }
    if (differing.length > 0) return describe(vcds, differing, time);
  }
  if (!sawValue) throw new InputError('neither file holds a value to compare');
  return undefined;
}

function compare(vcds: readonly VcdReader[], scopes: readonly (string | undefined)[]): SignalComparison {
  const [a, b] = vcds.map((vcd, side) => signalsUnder(vcd, scopes[side]));
  const common = [...a].flatMap(([name, first]) => {
    const second = b.get(name);
    return second ? [{ name, first, second }] : [];
  });
  const widths = common
    .filter(({ first, second }) => first.width !== second.width)
    .map(({ name, first, second }) => ({ signal: name, first: first.width, second: second.width }));
  const pairs = common
    .filter(({ first, second }) => first.width === second.width)
    .map(({ name, first, second }, order): Pair => {
      const signals = [first, second];
      return { name, order, signals, places: signals.map((signal) => Int32Array.from(placesOf(signal))) };
    });
  const difference = pairs.length > 0 ? firstDifference(vcds, pairs) : undefined;
  const onlyFirst = [...a.keys()].filter((name) => !b.has(name));
  const onlySecond = [...b.keys()].filter((name) => !a.has(name));
  const unscaled = vcds.filter((vcd) => !vcd.header.timescale);
  return {
    equal: !difference && onlyFirst.length + onlySecond.length + widths.length === 0,
    signals: pairs.length,
    difference,
    onlyFirst,
    onlySecond,
    widths,
    warnings: [
      ...vcds.flatMap((vcd) => vcd.warning ?? []),
      ...(unscaled.length === 1 ? [`${unscaled[0].file}: it has no $timescale; taking 1 ns`] : []),
    ],
  };
}

/**
 * Compares two VCDs signal by signal, as the values stand at the end of each timestamp. X equals only X. `scopes`
 * limits each file to a scope. Both are streamed.
 */
export function diffVcds(
  first: string,
  second: string,
  scopes: readonly (string | undefined)[] = [],
): SignalComparison {
  return withVcd(first, (a) => withVcd(second, (b) => compare([a, b], scopes)));
}
