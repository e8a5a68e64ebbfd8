import { asapScheduler, observeOn, Subject } from 'rxjs';
import { Board } from '../board/board.js';
import { DEFAULT_BAUD, DEFAULT_TIMEOUT_SECONDS } from '../board/ports/transport.js';
import { Connection } from '../board/protocol/connection.js';
import { modelBoard } from '../board/virtual/virtual-board.js';
import type { RouterDesign } from '../core/chip.js';

/**
 * A virtual board with no port in between. It speaks the whole protocol, so a run on it ends just as one with
 * `--board virtual --fault` does. Close its connection after use.
 */
export async function memoryBoard(design: RouterDesign, fault: string): Promise<Board> {
  const requests = new Subject<Uint8Array>();
  const transport = {
    bytes: requests.pipe(observeOn(asapScheduler), modelBoard(design, { faults: [fault] })),
    write: (bytes: Uint8Array) => requests.next(bytes),
    close: () => Promise.resolve(requests.complete()),
  };
  const options = { baud: DEFAULT_BAUD, timeoutSeconds: DEFAULT_TIMEOUT_SECONDS };
  return new Board('virtual', await Connection.open(transport, options));
}
