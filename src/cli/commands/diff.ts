import type { CompareLevel } from '../../core/chip.js';
import type { Failure } from '../../core/errors.js';
import { hex } from '../../core/text.js';
import { diffTraces } from '../../trace/diff.js';
import { flitsOf } from '../../trace/flits.js';
import { TraceReader } from '../../trace/reader.js';
import { failureLines } from '../../vectors/report.js';
import { EXIT, note, print, printJson, printVerdict } from '../terminal.js';

const CONTEXT_CYCLES = 6;
const COLUMN = 22;

/** By cycle, the flits on the failure's port around it. */
function flitsAround(trace: TraceReader, { node, port, cycle }: Failure): Map<number, string> {
  const { network } = trace;
  const { ticksPerCycle, flitBits } = network.design;
  const wanted = (channel: number): boolean => {
    const name = network.channelName(channel);
    return name.node === node && name.port === port;
  };
  const flits = new Map<number, string>();
  for (const batch of trace.batches((cycle - CONTEXT_CYCLES) * ticksPerCycle)) {
    if (network.cycleOf(batch.start) > cycle + CONTEXT_CYCLES) break;
    for (const { tick, channel, value } of flitsOf(network, batch)) {
      const at = network.cycleOf(tick);
      if (Math.abs(at - cycle) <= CONTEXT_CYCLES && wanted(channel))
        flits.set(at, `${flits.get(at) ?? ''}${hex(value, flitBits)} `);
    }
  }
  return flits;
}

function printSideBySide(traces: readonly TraceReader[], failure: Failure): void {
  const sides = traces.map((trace) => flitsAround(trace, failure));
  const cycles = [...new Set(sides.flatMap((side) => [...side.keys()]))].sort((a, b) => a - b);
  if (cycles.length === 0) return;
  const row = (mark: string, cycle: string, [first, second]: string[]): string =>
    `${mark} ${cycle.padStart(8)}  ${first.padEnd(COLUMN)}${second}`.trimEnd();
  print('', `flits on ${failure.node} ${failure.port}`, row(' ', 'cycle', ['first', 'second']));
  for (const cycle of cycles)
    print(
      row(
        cycle === failure.cycle ? '>' : ' ',
        String(cycle),
        sides.map((side) => side.get(cycle) ?? '-'),
      ),
    );
}

export default function diff(
  first: string,
  second: string,
  flags: { compare?: CompareLevel; json?: boolean },
): number {
  const traces = [first, second].map((file) => new TraceReader(file));
  for (const { warning } of traces) if (warning) note(`warning: ${warning}`);
  const compare = flags.compare ?? traces[0].network.design.defaultCompare;
  const failure = diffTraces(traces[0], traces[1], compare);
  if (flags.json) {
    printJson({ equal: !failure, compare, difference: failure });
  } else if (!failure) {
    printVerdict('SAME', 'green', `the traces agree at the ${compare} level`);
  } else {
    printVerdict('DIFFER', 'red', `first is ${first}, second is ${second}`);
    print(...failureLines(failure).map((line) => `  ${line}`));
    printSideBySide(traces, failure);
  }
  for (const trace of traces) trace.close();
  return failure ? EXIT.routerWrong : EXIT.passed;
}
