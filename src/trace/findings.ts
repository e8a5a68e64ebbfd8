import { addTo, groupBy } from '../base/groups.js';
import { describeBits, hex, plural } from '../base/text.js';
import type { CompareLevel } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { align, differingBits, tickOf, type Pair } from './alignment.js';
import { decodeFlits, flitsOf, type DecodedFlit, type Flit } from './flits.js';
import type { TraceReader } from './reader.js';

/** All the differences that have one cause, however many flits and channels show it. */
export interface Finding {
  readonly kind: 'stuck-bit' | 'swapped-wires' | 'changed' | 'missing' | 'extra' | 'delay' | 'timing';
  readonly summary: string;
  /** Where it first shows. */
  readonly tick: number;
  readonly channel: number;
  readonly row: number;
  /** Every channel that shows it, earliest first. */
  readonly channels: readonly number[];
}

/** Two traces, aligned channel by channel around their first divergence. */
export interface Analysis {
  readonly rows: ReadonlyMap<number, readonly Pair<DecodedFlit>[]>;
  readonly findings: readonly Finding[];
  /** The tick at which the analysis stops, if that is before the end of either trace. */
  readonly cutAt?: number;
}

/** Of each trace, this many flits are read, from this many ticks before the divergence. */
const MAX_FLITS = 100_000;
const LEAD_IN = 512;

/** Rows of one channel that have one explanation. Those with the same `key` on other channels share it. */
interface Clue {
  readonly key: string;
  readonly channel: number;
  readonly rows: number[];
}

function excerpt(
  trace: TraceReader,
  from: number,
): { flits: Flit[]; since: number; end: number; whole: boolean } {
  const flits: Flit[] = [];
  let [since, end] = [Infinity, 0];
  for (const batch of trace.batches(from)) {
    if (flits.length >= MAX_FLITS) return { flits, since, end, whole: false };
    [since, end] = [Math.min(since, batch.start), batch.end];
    for (const flit of flitsOf(trace.network, batch)) flits.push(flit);
  }
  return { flits, since, end, whole: true };
}

/** `cycle` is that of the first divergence. At the `cycle` level, timing is a finding too. */
export function analyse(
  first: TraceReader,
  second: TraceReader,
  cycle: number,
  level: CompareLevel,
): Analysis {
  const { network } = first;
  const from = cycle * network.design.ticksPerCycle - LEAD_IN;
  const sides = [first, second].map((trace) => excerpt(trace, from));
  const since = Math.max(...sides.map((side) => side.since));
  const byChannel = sides.map(({ flits }) => groupBy(flits, ({ channel }) => channel));
  const rows = new Map<number, Pair<DecodedFlit>[]>();
  const clues: Clue[] = [];
  for (const channel of new Set(byChannel.flatMap((groups) => [...groups.keys()]))) {
    const [a, b] = sides.map((side, i) =>
      decodeFlits(network, byChannel[i].get(channel) ?? [], side.since).filter(({ tick }) => tick >= since),
    );
    const pairs = align(a, b);
    rows.set(channel, pairs);
    if (level !== 'packet' || network.laneOf(channel).role === 'eject')
      clues.push(...cluesOf(channel, comparablePairs(pairs, sides[0].end, sides[1].end)));
  }
  const cut = sides.filter(({ whole }) => !whole).map(({ end }) => end);
  return {
    rows,
    findings: merge(network, rows, clues, level),
    cutAt: cut.length > 0 ? Math.min(...cut) : undefined,
  };
}

/** Leaves off the last flits of one trace if the other ended before it could have had them. */
function comparablePairs(pairs: readonly Pair[], firstEnd: number, secondEnd: number): readonly Pair[] {
  const last = pairs.findLast((pair) => pair.first && pair.second);
  const lag = (last?.second?.tick ?? 0) - (last?.first?.tick ?? 0);
  const unseen = ({ first, second }: Pair): boolean =>
    first ? !second && first.tick + lag >= secondEnd : (second?.tick ?? 0) - lag >= firstEnd;
  return pairs.slice(0, pairs.findLastIndex((pair) => !unseen(pair)) + 1);
}

function cluesOf(channel: number, pairs: readonly Pair[]): Clue[] {
  const clues = new Map<string, number[]>();
  const content = (side: keyof Pair): string =>
    pairs
      .flatMap((pair) => pair[side]?.value ?? [])
      .sort()
      .join();
  // Different timing at an arbiter gives the same flits in another order, so that counts as timing.
  const shuffled =
    pairs.some(({ first, second }) => first?.value !== second?.value) &&
    content('first') === content('second');
  let run = '';
  pairs.forEach((pair, row) => {
    const { first, second } = pair;
    if (shuffled || first?.value === second?.value) {
      if (first?.tick !== second?.tick || first?.value !== second?.value) addTo(clues, 'timing', row);
      run = '';
      return;
    }
    const bits = differingBits(pair);
    const kind = !second ? 'missing' : !first ? 'extra' : 'changed';
    const levels = bits.map((bit) => ((second?.value ?? 0n) >> BigInt(bit)) & 1n);
    if (bits.length === 1) addTo(clues, `bit ${bits[0]} ${levels[0]}`, row);
    else if (bits.length === 2 && levels[0] !== levels[1]) addTo(clues, `swap ${bits.join()}`, row);
    else addTo(clues, (run = run.startsWith(kind) ? run : `${kind} ${first?.value} ${second?.value}`), row);
  });
  return [...clues].map(([key, rows]) => ({ key, channel, rows }));
}

function merge(network: Network, rows: Analysis['rows'], clues: Clue[], level: CompareLevel): Finding[] {
  const startOf = ({ channel, rows: [row] }: Clue): number => tickOf(rows.get(channel)?.[row] ?? {});
  const groups = new Map<string, Clue[]>();
  for (const clue of clues.sort(
    (a, b) => startOf(a) - startOf(b) || Number(a.key === 'timing') - Number(b.key === 'timing'),
  )) {
    // A timing difference that follows a difference in content is taken to be caused by it.
    if (clue.key === 'timing' && !groups.has('timing') && (groups.size > 0 || level !== 'cycle')) continue;
    addTo(groups, clue.key, clue);
  }
  return [...groups.values()].map((group) => {
    const [lead] = group;
    const channels = group.map(({ channel }) => channel);
    return {
      ...explain(network, lead, rows.get(lead.channel) ?? []),
      tick: startOf(lead),
      channel: lead.channel,
      row: lead.rows[0],
      channels,
    };
  });
}

/** Describes a clue on the channel where it first shows, which is nearest to its cause. */
function explain(
  network: Network,
  { key, rows }: Clue,
  pairs: readonly Pair[],
): Pick<Finding, 'kind' | 'summary'> {
  const both = pairs.flatMap(({ first, second }) => (first && second ? [{ first, second }] : []));
  const lead = pairs[rows[0]];
  const count = plural(rows.length, 'flit');
  if (key === 'timing') {
    const lags = new Set(
      both
        .filter((pair) => tickOf(pair) >= tickOf(lead))
        .map(({ first, second }) => second.tick - first.tick),
    );
    const [lag] = lags;
    if (lags.size !== 1 || lag === 0)
      return { kind: 'timing', summary: `the same flits at other times (${count})` };
    const cycles = plural(Math.abs(lag) / network.design.ticksPerCycle, 'cycle');
    return {
      kind: 'delay',
      summary: `a fixed delay: the second is ${cycles} ${lag > 0 ? 'later' : 'earlier'} (${count})`,
    };
  }
  if (!lead.first || !lead.second) {
    const value = hex((lead.first ?? lead.second)?.value ?? 0n, network.design.flitBits);
    const what = rows.length === 1 ? `flit ${value}` : `${count} from ${value} on`;
    return lead.first
      ? { kind: 'missing', summary: `the second lacks ${what}` }
      : { kind: 'extra', summary: `only the second has ${what}` };
  }
  const bits = differingBits(lead);
  const bitOf = (flit: Flit, bit: number): bigint => (flit.value >> BigInt(bit)) & 1n;
  if (key.startsWith('bit') && rows.length > 1) {
    for (const side of ['second', 'first'] as const) {
      const level = bitOf(side === 'first' ? lead.first : lead.second, bits[0]);
      if (!both.every((pair) => bitOf(pair[side], bits[0]) === level)) continue;
      return {
        kind: 'stuck-bit',
        summary: `bit ${bits[0]} looks stuck at ${level} in the ${side}: ${rows.length} of ${both.length} flits differ`,
      };
    }
  }
  const crossed = both.every(({ first, second }) =>
    bits.every((bit, i) => bitOf(first, bit) === bitOf(second, bits[bits.length - 1 - i])),
  );
  if (key.startsWith('swap') && rows.length > 1 && crossed) {
    return {
      kind: 'swapped-wires',
      summary: `bits ${bits.join(' and ')} look swapped: ${rows.length} of ${both.length} flits differ`,
    };
  }
  return {
    kind: 'changed',
    summary:
      key.startsWith('changed') && rows.length > 1
        ? `${count} in a row differ`
        : `${describeBits(bits)} in ${count}`,
  };
}

export function describeFinding(network: Network, { tick, channel, channels, summary }: Finding): string {
  const more = channels.length > 1 ? `; also on ${plural(channels.length - 1, 'later channel')}` : '';
  return `cycle ${network.cycleOf(tick)}, ${network.channelLabel(channel)}: ${summary}${more}`;
}
