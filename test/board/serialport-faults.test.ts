/** Each of serialport's known faults is shown on the bare library first, so a test says when a workaround can go. */
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { SerialPort } from 'serialport';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openPseudoTerminal } from '../../src/board/ports/pseudo-terminal.js';
import { openSerial } from '../../src/board/ports/serial.js';
import { repairBinding, setLowLatency } from '../../src/board/ports/serialport-workarounds.js';

const OPEN = { baud: 1_000_000, timeoutSeconds: 1 };

async function opened(repaired: boolean) {
  const terminal = openPseudoTerminal();
  const port = new SerialPort({ path: terminal.path, baudRate: OPEN.baud });
  port.on('error', () => undefined);
  onTestFinished(async () => {
    await new Promise((resolve) => port.close(resolve));
    await terminal.close();
  });
  await once(port, 'open');
  if (repaired) repairBinding(port);
  return { terminal, port };
}

test.each([
  ['is forgotten by the bare library', false],
  ['is kept', true],
])('when a write starts to wait, a waiting read %s', async (_, repaired) => {
  const { terminal, port } = await opened(repaired);
  const { poller } = port.port;
  const received = once(port, 'data').then(() => true);
  await vi.waitUntil(() => poller.listenerCount('readable') > 0);
  // With its output suspended, the port stays unwritable, as it does behind a busy board.
  await promisify(execFile)('perl', [
    '-MPOSIX',
    '-e',
    'tcflow(POSIX::open($ARGV[0], O_RDWR | O_NOCTTY), TCOOFF) or die',
    terminal.path,
  ]);
  poller.once('writable', () => undefined);
  terminal.write(Buffer.from('hello'));
  expect(await Promise.race([received, sleep(repaired ? 10_000 : 300, false, { ref: false })])).toBe(
    repaired,
  );
});

test('2 MB are echoed without a stall', async () => {
  const terminal = openPseudoTerminal();
  terminal.bytes.subscribe((bytes) => terminal.write(bytes));
  const transport = await openSerial(terminal.path, OPEN);
  onTestFinished(() => transport.close().then(() => terminal.close()));
  const [sent, chunks] = [randomBytes(2_000_000), [] as Uint8Array[]];
  transport.bytes.subscribe((bytes) => chunks.push(bytes));
  transport.write(sent);
  await vi.waitUntil(() => chunks.reduce((sum, { length }) => sum + length, 0) >= sent.length, {
    timeout: 30_000,
  });
  expect(Buffer.concat(chunks).equals(sent)).toBe(true);
});

test.each([
  ['is retried for ever by the bare library', false, 'spinning'],
  ['is a hang-up', true, 'the device hung up'],
])('a read after an unplug %s', async (_, repaired, outcome) => {
  const { terminal, port } = await opened(repaired);
  // The stream would otherwise close the port when its poller reports the unplug, which a busy port misses.
  port.port.poller.stop();
  await terminal.close();
  const read = port.port.read(Buffer.alloc(8), 0, 8).catch((error) => error.message);
  expect(await Promise.race([read, sleep(repaired ? 10_000 : 300, 'spinning', { ref: false })])).toBe(
    outcome,
  );
});

test('a worker thread, in which a port would crash the process, gets an error instead', async () => {
  const terminal = openPseudoTerminal();
  onTestFinished(() => terminal.close());
  const inWorker = `import('./dist/board/ports/serial.js')
    .then(({ openSerial }) => openSerial(${JSON.stringify(terminal.path)}, ${JSON.stringify(OPEN)}))
    .catch((error) => console.log(error.message))`;
  const script = `new (require('node:worker_threads').Worker)(process.argv[1], { eval: true })`;
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', script, inWorker], {
    timeout: 20_000,
  });
  expect(stdout).toContain('worker thread');
});

test('asking for low latency leaves DTR and RTS raised, as opening left them, and may be refused', async () => {
  const { port } = await opened(true);
  const set = vi.spyOn(port.port, 'set');
  await setLowLatency(port);
  expect(set.mock.calls).toEqual([
    [expect.objectContaining({ lowLatency: true, dtr: true, rts: true, brk: false })],
  ]);
  expect(port.isOpen).toBe(true);
});
