/** Repairs to serialport 13's Unix binding. Each has a test that fails without it. */
import { read } from 'node:fs';
import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import type { SerialPort } from 'serialport';
import { InputError } from '../../base/errors.js';
import { packageRequire } from '../../base/package-files.js';

const readAsync = promisify(read);
const EVENT_FLAGS = { readable: 1, writable: 2, disconnect: 4 };

interface UnixBinding {
  fd: number | null;
  poller: NodeJS.EventEmitter & { poll(flags: number): void };
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number; buffer: Buffer }>;
}

export const loadSerialPort = (): typeof SerialPort =>
  (packageRequire()('serialport') as typeof import('serialport')).SerialPort;

/** The binding polls on the main thread's event loop whichever thread calls it, and the process crashes. */
export function refuseWorkerThread(): void {
  if (!isMainThread) {
    throw new InputError(
      "serialport cannot be used in a worker thread; use a process, as vitest's `forks` pool does",
    );
  }
}

/** Call once the port is open, before reading from it. Does nothing on Windows. */
export function repairBinding(port: SerialPort): void {
  if (!port.port || !('poller' in port.port)) return;
  const binding = port.port as unknown as UnixBinding;
  keepPendingPolls(binding);
  detectHangUp(binding);
}

/** Each call of `poll` replaces the events awaited, so a blocked write cancels a blocked read, and both stall. */
function keepPendingPolls({ poller }: UnixBinding): void {
  const poll = poller.poll.bind(poller);
  poller.poll = (flags) => {
    const pending = Object.entries(EVENT_FLAGS).filter(([event]) => poller.listenerCount(event) > 0);
    poll(pending.reduce((all, [, flag]) => all | flag, flags));
  };
}

/** An unplugged device reads as zero bytes, which the binding retries for ever. */
function detectHangUp(binding: UnixBinding): void {
  binding.read = async (buffer, offset, length) => {
    for (;;) {
      if (binding.fd === null) throw Object.assign(new Error('Port is not open'), { canceled: true });
      try {
        const { bytesRead } = await readAsync(binding.fd, buffer, offset, length, null);
        if (bytesRead === 0) throw new Error('the device hung up');
        return { bytesRead, buffer };
      } catch (error) {
        if (!['EAGAIN', 'EWOULDBLOCK', 'EINTR'].includes((error as NodeJS.ErrnoException).code ?? ''))
          throw error;
      }
      await readable(binding);
    }
  };
}

function readable(binding: UnixBinding): Promise<void> {
  return new Promise((resolve, reject) => {
    // The port may have closed during the read, and its poller is then destroyed.
    if (binding.fd === null) resolve();
    else binding.poller.once('readable', (error: Error | null) => (error ? reject(error) : resolve()));
  });
}

/**
 * Asks Linux for low latency, which cuts an FTDI adapter's 16 ms timer to 1 ms. `set` also writes DTR and RTS, and
 * a change there resets many boards, so both are given the level that opening the port has put them at. A
 * pseudo-terminal or an adapter without the setting refuses, which is harmless.
 */
export function setLowLatency(port: Pick<SerialPort, 'set'>): Promise<void> {
  const settings = { dtr: true, rts: true, lowLatency: true };
  return new Promise((resolve) =>
    process.platform === 'linux' ? port.set(settings, () => resolve()) : resolve(),
  );
}
