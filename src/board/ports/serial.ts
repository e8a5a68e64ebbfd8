import { existsSync, readFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Subject } from 'rxjs';
import type { SerialPort } from 'serialport';
import { LinkError, messageOf } from '../../base/errors.js';
import { resolvePort } from './discovery.js';
import {
  loadSerialPort,
  refuseWorkerThread,
  repairBinding,
  setLowLatency,
} from './serialport-workarounds.js';
import type { OpenOptions, Transport } from './transport.js';

const RETRY_MILLISECONDS = 100;

function groupOf(path: string): string {
  const { gid } = statSync(path);
  const groups = existsSync('/etc/group') ? readFileSync('/etc/group', 'utf8').split('\n') : [];
  return (
    groups.map((line) => line.split(':')).find((fields) => fields[2] === String(gid))?.[0] ?? String(gid)
  );
}

/** The binding's errors have no code, so their text is all there is to go by. */
function explainOpenFailure(path: string, message: string): string {
  if (/permission denied/i.test(message) && process.platform !== 'win32') {
    const group = groupOf(path);
    return `permission denied: ${path} belongs to group ${group}. Join it (sudo usermod -aG ${group} $USER), then log in again`;
  }
  if (/cannot lock|busy|access denied/i.test(message))
    return 'another program holds the port; close that one first';
  if (/inappropriate ioctl|is a directory/i.test(message)) return 'this is not a serial port';
  return `cannot open the port: ${message.replace(/^Error:? /, '')}`;
}

async function openWhenPresent(
  name: string,
  { baud, timeoutSeconds, onStatus, signal }: OpenOptions,
): Promise<SerialPort> {
  const deadline = performance.now() + timeoutSeconds * 1000;
  for (let attempt = 0; ; attempt++) {
    const path = await resolvePort(name);
    if (path !== undefined) {
      // Without HUPCL, closing leaves DTR as it is, so the next run does not reset the board again.
      const port = new (loadSerialPort())({ path, baudRate: baud, autoOpen: false, hupcl: false });
      const error = await new Promise<Error | null>((resolve) => port.open(resolve));
      if (!error) return port;
      if (!/no such (file|device)|file not found/i.test(error.message))
        throw new LinkError(explainOpenFailure(path, error.message));
    }
    if (performance.now() > deadline) {
      const hint = /^[a-z]+$/i.test(name)
        ? 'a simulated board is "virtual" or "rtl"'
        : 'is the board plugged in?';
      throw new LinkError(`no such device after ${timeoutSeconds} s; ${hint}`);
    }
    if (attempt === 0) onStatus?.(`waiting up to ${timeoutSeconds} s for ${name} to appear`);
    await sleep(RETRY_MILLISECONDS, undefined, { signal });
  }
}

export async function openSerial(path: string, options: OpenOptions): Promise<Transport> {
  refuseWorkerThread();
  const port = await openWhenPresent(path, options);
  repairBinding(port);
  await setLowLatency(port);
  const bytes = new Subject<Uint8Array>();
  const lose = (error: unknown): void =>
    bytes.error(new LinkError(`the port was lost (${messageOf(error)}); check the cable`));
  port.on('data', (chunk: Buffer) => bytes.next(chunk));
  port.on('error', lose);
  port.on('close', (error: Error | null) => lose(error ?? 'closed'));
  let closed: Promise<void> | undefined;
  return {
    bytes,
    write: (data) => void port.write(data),
    close: () =>
      (closed ??= new Promise((resolve) => {
        bytes.complete();
        if (port.isOpen) port.close(() => resolve());
        else resolve();
      })),
  };
}
