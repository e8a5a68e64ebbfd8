import { plural } from '../base/text.js';
import type { FarmOptions } from '../farm/executor.js';
import { parseBoardChoice } from '../run/bench.js';
import type { BoardReport } from '../run/board-monitor.js';
import type { RunOptions } from '../run/options.js';
import { parseOption } from './chip-flags.js';
import type { FarmFlags, RunFlags } from './flags.js';
import { note } from './terminal.js';

export function runOptions(flags: RunFlags): RunOptions {
  const { board = [], baud, sync, compare, fault, latency, simulator, powerUp, timeout, quietWindow } = flags;
  return {
    boards: board.map(parseBoardChoice),
    boardOptions:
      flags.boardOption &&
      Object.fromEntries(flags.boardOption.map((text) => parseOption(text, '--board-option'))),
    baud,
    sync,
    compare,
    faults: fault,
    latency,
    simulator,
    powerUp,
    timeoutSeconds: timeout,
    quietWindow,
    strict: flags.strict,
    scoreboard: flags.scoreboard,
    onStatus: note,
  };
}

export function farmOptions({ workers, shard, queue, queueTimeout }: FarmFlags): FarmOptions {
  return { workers, shard, queue, queueTimeoutSeconds: queueTimeout, onStatus: note };
}

/** One board's figures, summed over its runs. */
export function describeBoard(reports: readonly BoardReport[]): string {
  const sum = (key: Exclude<keyof BoardReport, 'node' | 'router' | 'port'>): number =>
    reports.reduce((total, report) => total + (report[key] ?? 0), 0);
  const figures = [
    plural(sum('flits'), 'flit'),
    // Where a board drives the network, its flits are compared and not its pins.
    ...(sum('checkedPins') > 0 ? [`${plural(sum('checkedPins'), 'pin value')} checked`] : []),
    ...(sum('unknownBits') > 0 ? [`${sum('unknownBits')} unknown and not checked`] : []),
    plural(sum('roundTrips'), 'round trip'),
    plural(sum('rollbacks'), 'rollback'),
    `${sum('retries')} ${sum('retries') === 1 ? 'retry' : 'retries'}`,
  ];
  if (sum('bytesDropped') > 0) figures.push(`${plural(sum('bytesDropped'), 'byte')} of noise dropped`);
  return figures.join(', ');
}
