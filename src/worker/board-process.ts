/**
 * Holds one board of a worker, and runs its jobs. It is a process of its own, since serialport needs a main thread
 * and the worker's must stay free to renew locks. It ends when the link fails or its parent goes.
 */
import { InputError, messageOf } from '../base/errors.js';
import type { Board } from '../board/board.js';
import { Bench } from '../run/bench.js';
import type { BoardMessage, BoardSettings } from './attached-board.js';
import answer from './jobs.js';

const { worker, port, baud, timeoutSeconds } = JSON.parse(process.argv[2]) as BoardSettings;
const bench = new Bench({ boards: [{ port }], baud, timeoutSeconds });
const stopping = new AbortController();
let busy = false;

function tell(message: BoardMessage): void {
  // If this fails, the parent has gone.
  if (process.connected) process.send?.(message, () => undefined);
}

async function perform({ connection }: Board, job: string): Promise<void> {
  busy = true;
  let lost: string | undefined;
  const onLinkFailure = (reason: string): unknown => (lost = reason);
  try {
    // Check the link first, so that a board which has already failed does not fail a job.
    await connection.roundTrip();
    const reply = await answer(job, {
      signal: stopping.signal,
      board: { worker, port, bench, onLinkFailure },
    });
    tell({ reply, lost: lost ?? (connection.failure && `board ${port}: ${connection.failure.message}`) });
  } catch (error) {
    tell({ lost: `board ${port}: ${messageOf(error)}` });
  }
  busy = false;
}

async function serve(): Promise<void> {
  const board = await bench.board(0);
  const { connection } = board;
  process.on('message', (job: string) => void perform(board, job));
  tell({ holds: { chip: connection.greeting.chip, layout: connection.greeting.layout } });
  while (!connection.failure) await connection.changed();
  if (!busy) tell({ lost: `board ${port}: ${connection.failure.message}` });
}

// A terminal or a service manager signals the whole group. The parent must first give the job back.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
process.on('disconnect', () => {
  stopping.abort();
  void bench.close();
});
await serve().catch((error: unknown) =>
  tell({ lost: messageOf(error), badInput: error instanceof InputError }),
);
