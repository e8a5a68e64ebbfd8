import { closeSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { ReadStream } from 'node:tty';
import { Subject } from 'rxjs';
import { LinkError, messageOf } from '../../base/errors.js';
import { packageRequire } from '../../base/package-files.js';
import type { Transport } from './transport.js';

/** The board's side of a pseudo-terminal. A host opens `path` as it would a serial port. */
export interface PseudoTerminal extends Transport {
  readonly path: string;
}

interface NativePty {
  open(columns: number, rows: number): { master: number; slave: number; pty: string };
}

/** node-pty's public `open` reads from the host's side and would steal its bytes; its native module does not. */
function nativePty(): NativePty {
  if (process.platform === 'win32')
    throw new LinkError('Windows has no pseudo-terminals; use `flitrig board --listen` and tcp://');
  const require = packageRequire();
  try {
    const fromPackage = createRequire(require.resolve('@lydell/node-pty'));
    return fromPackage(`@lydell/node-pty-${process.platform}-${process.arch}/pty.node`) as NativePty;
  } catch (error) {
    throw new LinkError(
      `a virtual board needs the package @lydell/node-pty: ${messageOf(error).split('\n')[0]}`,
    );
  }
}

/** Past this, bytes that no host reads are lost, as a UART's would be. */
const MAX_UNREAD = 1 << 22;

export function openPseudoTerminal(): PseudoTerminal {
  // The host's side is held open too, so that the terminal outlives each host that opens and closes it.
  const { master, slave, pty } = nativePty().open(80, 24);
  const bytes = new Subject<Uint8Array>();
  const input = new ReadStream(master);
  input.on('data', (chunk: Buffer) => bytes.next(chunk));
  input.on('error', (error) => bytes.error(new LinkError(`the pseudo-terminal failed: ${error.message}`)));

  // A terminal stream's own writes block, which would hang a host in the same process.
  let unsent: Uint8Array = new Uint8Array();
  let retry: NodeJS.Timeout | undefined;
  const flush = (): void => {
    retry = undefined;
    try {
      unsent = unsent.subarray(writeSync(master, unsent));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN')
        return bytes.error(new LinkError(messageOf(error)));
    }
    if (unsent.length > 0) retry = setTimeout(flush, 1);
  };

  return {
    path: pty,
    bytes,
    write(data) {
      if (input.destroyed || unsent.length > MAX_UNREAD) return;
      unsent = unsent.length > 0 ? Buffer.concat([unsent, data]) : data;
      if (!retry) flush();
    },
    close() {
      if (!input.destroyed) {
        clearTimeout(retry);
        bytes.complete();
        input.destroy();
        closeSync(slave);
      }
      return Promise.resolve();
    },
  };
}
