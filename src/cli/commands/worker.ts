import { favourLongRuns } from '../../core/node-loop.js';
import { runWorker } from '../../worker/worker.js';
import { Interrupt } from '../interrupt.js';
import { EXIT, note } from '../terminal.js';

interface WorkerFlags {
  readonly queue: string;
  readonly workers?: number;
  readonly board?: string[];
  readonly baud?: number;
  readonly timeout?: number;
  readonly name?: string;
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
