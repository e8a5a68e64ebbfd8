import { favourLongRuns } from '../../core/node-loop.js';
import { runWorker, type WorkerOptions } from '../../worker/worker.js';
import type { RunFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { EXIT, note } from '../terminal.js';

interface WorkerFlags
  extends Pick<RunFlags, 'board' | 'baud' | 'timeout'>, Pick<WorkerOptions, 'workers' | 'name'> {
  readonly queue: string;
  readonly lease?: number;
}

export default async function worker(flags: WorkerFlags): Promise<number> {
  const { queue, workers, board, baud, timeout, name, lease } = flags;
  favourLongRuns();
  const stopping = new AbortController();
  const listening = new Interrupt().signalled.subscribe(() => {
    listening.unsubscribe();
    stopping.abort();
  });
  await runWorker(queue, {
    ...{ workers, ports: board, baud, timeoutSeconds: timeout, name, leaseSeconds: lease },
    onStatus: note,
    signal: stopping.signal,
  });
  return EXIT.passed;
}
