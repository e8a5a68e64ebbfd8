import { isDeepStrictEqual } from 'node:util';
import { InputError, type Failure } from '../base/errors.js';
import type { CompareLevel } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { FlowComparison, type SideNames } from './flow-comparison.js';
import { PinCursor } from './pin-cursor.js';
import { describeMismatch } from './pin-mismatch.js';
import type { TraceReader } from './reader.js';

const NAMES: SideNames = ['first', 'second'];

/** Without channels there are no flits, and any two runs would agree on them. */
export function levelFor({ lanes, design, chip }: Network, wanted: CompareLevel | undefined): CompareLevel {
  if (lanes.length > 0) return wanted ?? design.defaultCompare;
  if (wanted && wanted !== 'cycle')
    throw new InputError(`${chip.name} has no channels, so it has no ${wanted}s to compare`);
  return 'cycle';
}

/**
 * The first difference between two traces, or nothing if they agree at `level`. Both are streamed.
 *
 * @throws {@link InputError} if a trace is empty or damaged, or the two are of different networks.
 */
export function diffTraces(
  first: TraceReader,
  second: TraceReader,
  level?: CompareLevel,
): Failure | undefined {
  const { network } = first;
  if (
    network.describe() !== second.network.describe() ||
    !isDeepStrictEqual(network.layout.pins, second.network.layout.pins)
  ) {
    throw new InputError(
      `the traces are of different networks: ${first.file} is a ${network.describe()}, ${second.file} a ${second.network.describe()}`,
    );
  }
  for (const trace of [first, second]) {
    if (trace.batches().next().done)
      throw new InputError('it holds no cycles to compare', { file: trace.file });
  }
  if (first.firstTick !== second.firstTick) {
    const [a, b] = [first, second].map(({ file, firstTick }) => `${file} at ${network.cycleOf(firstTick)}`);
    throw new InputError(`the traces start at different cycles: ${a}, ${b}`);
  }
  const chosen = levelFor(network, level);
  return chosen === 'cycle'
    ? diffPins(network, first, second)
    : diffFlows(new FlowComparison(network, chosen, NAMES), first, second);
}

function diffPins(network: Network, first: TraceReader, second: TraceReader): Failure | undefined {
  const { words, inputs } = network.layout;
  const [a, b] = [first, second].map((trace) => new PinCursor(network, trace.batches()));
  const touched: number[] = [];
  const touch = (slot: number): number => touched.push(slot);
  for (let tick = Math.min(a.next, b.next); tick < Math.min(a.end, b.end); tick = Math.min(a.next, b.next)) {
    touched.length = 0;
    a.play(tick, touch);
    b.play(tick, touch);
    const differing = touched.filter((slot) => a.slots[slot] !== b.slots[slot]).sort((x, y) => x - y);
    if (differing.length === 0) continue;
    // An output is the cause; the inputs wired to it differ in the same tick.
    const node = Math.floor((differing.find((slot) => slot % words >= inputs.words) ?? differing[0]) / words);
    return describeMismatch(network, { tick, node, expected: a.pins(node), found: b.pins(node) }, NAMES);
  }
  if (a.end === b.end) return undefined;
  const summary = `the ${NAMES[a.end < b.end ? 0 : 1]} trace ends here and the other goes on; until then they agree`;
  return { kind: 'mismatch', summary, cycle: network.cycleOf(Math.min(a.end, b.end)), details: [] };
}

function diffFlows(comparison: FlowComparison, first: TraceReader, second: TraceReader): Failure | undefined {
  const sides = [
    { batches: first.batches(), tracker: comparison.reference, end: 0 },
    { batches: second.batches(), tracker: comparison.subject, end: 0 },
  ];
  while (sides.some((side) => side.end < Infinity)) {
    const behind = sides[sides[0].end <= sides[1].end ? 0 : 1];
    const result = behind.batches.next();
    if (!result.done) behind.tracker.accept(result.value);
    comparison.match();
    behind.end = result.done ? Infinity : result.value.end;
  }
  return comparison.difference();
}
