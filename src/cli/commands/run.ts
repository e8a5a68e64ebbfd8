import type { Command } from 'commander';
import { tap } from 'rxjs';
import { InconclusiveError, InputError, LinkError, RouterFailure } from '../../base/errors.js';
import { unjudgedLines } from '../../base/failure-text.js';
import { writeOutputFile } from '../../base/output-file.js';
import { plural } from '../../base/text.js';
import type { Network } from '../../core/network.js';
import { routerName } from '../../run/board-monitor.js';
import type { Traffic } from '../../run/traffic-plan.js';
import { ChannelCounts } from '../../studies/channel-counts.js';
import { NO_STATISTICS, statistics, type Statistics } from '../../studies/statistics.js';
import { noteSuspects } from '../description-note.js';
import type { RunFlags, TrafficFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { nextStep } from '../next-step.js';
import { showProgress } from '../progress.js';
import { describeBoard } from '../run-options.js';
import { EXIT, exitCodeOf, note, print, printFailure, printInconclusive, printJson } from '../terminal.js';
import { setUpTraffic } from '../traffic-setup.js';

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function printTotals(network: Network, plan: Traffic, totals: Statistics, askedLength?: number): void {
  const rounded =
    askedLength !== undefined && askedLength !== plan.length
      ? ` (rounded ${askedLength < plan.length ? 'up' : 'down'} from ${askedLength})`
      : '';
  print(
    plan.listed
      ? `${network.describe()}, ${plan.listed.length} listed packets`
      : `${network.describe()}, ${plan.traffic} traffic at load ${plan.load}, ${plural(plan.length, 'flit')} a packet${rounded}, seed ${plan.seed}`,
    `cycles      ${totals.cycles}`,
    `packets     ${totals.packets.sent} sent, ${totals.packets.delivered} delivered`,
    `latency     mean ${totals.latency.mean.toFixed(1)}, max ${totals.latency.max} cycles, standard deviation ${totals.latency.deviation.toFixed(1)}`,
    `throughput  ${totals.throughput.toFixed(4)} flits ${network.design.alone ? 'an input' : 'a node'} a cycle`,
    `rates       ${totals.injectionRate.toFixed(4)} injected, ${totals.ejectionRate.toFixed(4)} ejected`,
  );
  if (!network.design.alone)
    print(`channel use mean ${percent(totals.channelUse.mean)}, busiest ${percent(totals.channelUse.max)}`);
  if (totals.saturated)
    print(
      "saturated   the network took in less than it was offered, so the latency is mostly the hosts' queues",
    );
  for (const board of totals.boards)
    print(`board       ${routerName(board)} on ${board.port}: ${describeBoard([board])}`);
}

/** Returns the error if the file cannot be written, so that the report can still be given, with the true exit code. */
function saveCounts(file: string, counts: ChannelCounts): InputError | undefined {
  try {
    writeOutputFile(file, [[...counts.csv()].join('')]);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export default async function run(
  file: string,
  flags: RunFlags & TrafficFlags & { channels?: string },
  command: Command,
): Promise<number> {
  const { network, plan, run: start } = setUpTraffic(file, flags);
  const { traffic, load, cycles, seed } = plan;
  const counts = flags.channels === undefined ? undefined : new ChannelCounts(network);
  const interrupt = new Interrupt();
  const started = performance.now();
  let totals = NO_STATISTICS;
  let unjudged: readonly string[] = [];
  let error: RouterFailure | InconclusiveError | LinkError | undefined;
  try {
    const progress = start({ tracesPins: flags.trace !== undefined && 'compact' }).pipe(
      tap((batch) => {
        counts?.add(batch);
        unjudged = batch.unjudged ?? unjudged;
      }),
      statistics(network, cycles, flags.warmUp),
      showProgress(cycles),
      interrupt.ends(),
    );
    await progress.forEach((latest) => (totals = latest));
  } catch (thrown) {
    if (!(
      thrown instanceof RouterFailure ||
      thrown instanceof InconclusiveError ||
      thrown instanceof LinkError
    ))
      throw thrown;
    error = thrown;
  }

  const unsaved = counts && flags.channels !== undefined ? saveCounts(flags.channels, counts) : undefined;
  // As in a suite, only a link failure outranks bad input.
  const worst = error instanceof LinkError ? error : (unsaved ?? error);
  const exitCode = interrupt.exitCode ?? (worst ? exitCodeOf(worst) : EXIT.passed);
  const failure = error instanceof RouterFailure ? error.failure : undefined;
  const inconclusive = error instanceof InconclusiveError ? error : undefined;
  const problem = interrupt.exitCode
    ? `interrupted in cycle ${totals.cycles}`
    : error instanceof LinkError
      ? error.message
      : undefined;
  if (flags.json) {
    const seconds = (performance.now() - started) / 1000;
    printJson({
      exitCode,
      network: network.config,
      traffic,
      load,
      length: plan.length,
      seed,
      ...totals,
      seconds,
      failure,
      reason: inconclusive?.reason,
      observed: inconclusive?.observed,
      unjudged: inconclusive?.unjudged ?? unjudged,
      error: problem ?? unsaved?.message,
    });
  } else {
    if (totals.cycles > 0) printTotals(network, plan, totals, flags.length);
    if (failure) printFailure(failure, nextStep(command, failure));
    if (inconclusive) printInconclusive(inconclusive);
    print(...unjudgedLines(unjudged));
  }
  if (unsaved) note(unsaved.message);
  if (problem) note(problem);
  if (failure ?? inconclusive?.observed) await noteSuspects(network.chip);
  for (const board of exitCode === EXIT.passed ? totals.boards : []) {
    if (board.flits === 0)
      note(`warning: no flit reached the board at ${routerName(board)}, so this run says little about it`);
  }
  return exitCode;
}
