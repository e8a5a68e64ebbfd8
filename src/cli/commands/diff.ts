import { InputError, type Failure } from '../../base/errors.js';
import { failureLines } from '../../base/failure-text.js';
import { listed, plural } from '../../base/text.js';
import type { CompareLevel } from '../../core/chip.js';
import { describeFinding } from '../../trace/findings.js';
import { Comparison } from '../../ui/diff/comparison.js';
import type { Divergence } from '../../ui/diff/divergence.js';
import { compareRuns } from '../../ui/diff/runs.js';
import { isInteractive, show } from '../../ui/terminal/show.js';
import { isVcd } from '../../waveforms/format.js';
import { diffVcds, type SignalComparison } from '../../waveforms/vcd-diff.js';
import { namedChip, refuseFlags, VCD_FLAGS } from '../chip-flags.js';
import type { ViewFlags, WaveformFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { EXIT, note, print, printJson, printVerdict } from '../terminal.js';

interface DiffFlags extends ViewFlags, WaveformFlags {
  readonly compare?: CompareLevel;
  readonly scope?: readonly string[];
  readonly cycles?: number;
  readonly json?: boolean;
}

const PRINTED_FINDINGS = 10;

function printDivergence({ network, names, failure, analysis: { findings } }: Divergence): void {
  printVerdict('DIFFER', 'red', `first is ${names[0]}, second is ${names[1]}`);
  print(...failureLines(failure).map((line) => `  ${line}`));
  print(
    ...findings.slice(0, PRINTED_FINDINGS).map((finding) => `finding: ${describeFinding(network, finding)}`),
  );
  if (findings.length > PRINTED_FINDINGS) print(`and ${findings.length - PRINTED_FINDINGS} more`);
}

/** Runs that agree may still have failed: both in the same way, or on something that this level does not compare. */
function printAgreement(compare: CompareLevel, failures: Record<string, Failure | undefined>): void {
  printVerdict('SAME', 'green', `the traces agree at the ${compare} level`);
  for (const [side, failure] of Object.entries(failures)) {
    if (failure)
      print(`  but the ${side} run failed:`, ...failureLines(failure).map((line) => `    ${line}`));
  }
}

function printSignals(files: readonly string[], comparison: SignalComparison): void {
  const { equal, signals, difference, onlyFirst, onlySecond, widths } = comparison;
  if (equal) return printVerdict('SAME', 'green', `the waveforms agree on ${plural(signals, 'signal')}`);
  printVerdict('DIFFER', 'red', `first is ${files[0]}, second is ${files[1]}`);
  if (difference) {
    const { time, summary, values, others, ended } = difference;
    print(`  at ${time}: ${summary}`, `    first   ${values[0]}`, `    second  ${values[1]}`);
    if (others.length > 0) print(`    also ${listed(others, PRINTED_FINDINGS)}`);
    if (ended !== undefined) print(`    the ${ended === 0 ? 'first' : 'second'} has ended by then`);
  } else if (signals > 0) print(`  they agree on the ${plural(signals, 'signal')} that both have`);
  else print('  they have no signal in common; --scope, given twice, pairs a scope of each');
  const unlike = widths.map(({ signal, first, second }) => `${signal} (${first} and ${second} bits)`);
  const lists = { 'only in the first': onlyFirst, 'only in the second': onlySecond, 'other widths': unlike };
  for (const [label, names] of Object.entries(lists))
    if (names.length > 0) print(`  ${label}: ${listed(names, PRINTED_FINDINGS)}`);
}

function diffSignals(
  files: readonly string[],
  scopes: readonly (string | undefined)[],
  flags: DiffFlags,
): number {
  refuseFlags(flags, ['option', 'clock', 'drive', 'cycles'], 'needs --chip');
  const comparison = diffVcds(files[0], files[1], scopes);
  for (const warning of comparison.warnings) note(`warning: ${warning}`);
  if (flags.json) printJson({ compare: 'signal', ...comparison });
  else printSignals(files, comparison);
  return comparison.equal ? EXIT.passed : EXIT.routerWrong;
}

export default async function diff(first: string, second: string, flags: DiffFlags): Promise<number> {
  const files = [first, second];
  const { scope = [] } = flags;
  if (scope.length > 2) throw new InputError('--scope is given once for both files, or once for each');
  const scopes = [scope.at(0), scope.at(-1)];
  const vcds = files.filter(isVcd).length;
  if (vcds === 2 && flags.chip === undefined && !flags.compare) return diffSignals(files, scopes, flags);
  if (vcds === 0) refuseFlags(flags, VCD_FLAGS, 'needs a VCD');

  const chip = namedChip(flags);
  const { network, compare, divergence, failures, warnings } = compareRuns(files, { ...flags, chip, scopes });
  for (const warning of warnings) note(`warning: ${warning}`);

  if (flags.json) {
    const findings = divergence?.analysis.findings.map(({ kind, summary, tick, channels }) => ({
      kind,
      summary,
      cycle: network.cycleOf(tick),
      channels: channels.map((channel) => network.channelLabel(channel)),
    }));
    printJson({ equal: !divergence, compare, difference: divergence?.failure, findings, failures });
  } else if (!divergence) {
    printAgreement(compare, failures);
  } else {
    if (isInteractive() && !flags.plain)
      await show(new Comparison(divergence), { ascii: flags.ascii, until: new Interrupt().signalled });
    printDivergence(divergence);
  }
  return divergence ? EXIT.routerWrong : EXIT.passed;
}
