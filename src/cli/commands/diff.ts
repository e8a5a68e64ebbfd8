import type { CompareLevel } from '../../core/chip.js';
import { describeFinding } from '../../trace/findings.js';
import { TraceReader } from '../../trace/reader.js';
import { Comparison, type Divergence } from '../../ui/diff/comparison.js';
import { findDivergence } from '../../ui/diff/divergence.js';
import { isInteractive, show } from '../../ui/terminal/show.js';
import { failureLines } from '../../vectors/report.js';
import type { ViewFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { EXIT, note, print, printJson, printVerdict } from '../terminal.js';

const PRINTED_FINDINGS = 10;

function printDivergence({ network, names, failure, analysis: { findings } }: Divergence): void {
  printVerdict('DIFFER', 'red', `first is ${names[0]}, second is ${names[1]}`);
  print(...failureLines(failure).map((line) => `  ${line}`));
  print(
    ...findings.slice(0, PRINTED_FINDINGS).map((finding) => `finding: ${describeFinding(network, finding)}`),
  );
  if (findings.length > PRINTED_FINDINGS) print(`and ${findings.length - PRINTED_FINDINGS} more`);
}

export default async function diff(
  first: string,
  second: string,
  flags: ViewFlags & { compare?: CompareLevel; json?: boolean },
): Promise<number> {
  const traces = [first, second].map((file) => new TraceReader(file));
  for (const { warning } of traces) if (warning) note(`warning: ${warning}`);
  const { network } = traces[0];
  const compare = flags.compare ?? network.design.defaultCompare;
  const divergence = findDivergence(traces[0], traces[1], compare);
  for (const trace of traces) trace.close();

  if (flags.json) {
    const findings = divergence?.analysis.findings.map(({ kind, summary, tick, channels }) => ({
      kind,
      summary,
      cycle: network.cycleOf(tick),
      channels: channels.map((channel) => network.channelLabel(channel)),
    }));
    printJson({ equal: !divergence, compare, difference: divergence?.failure, findings });
  } else if (!divergence) {
    printVerdict('SAME', 'green', `the traces agree at the ${compare} level`);
  } else {
    if (isInteractive() && !flags.plain)
      await show(new Comparison(divergence), { ascii: flags.ascii, until: new Interrupt().signalled });
    printDivergence(divergence);
  }
  return divergence ? EXIT.routerWrong : EXIT.passed;
}
