import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { ignoreElements, map, pipe } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listPorts, resolvePort, stableName } from '../../src/board/ports/discovery.js';
import { probe } from '../../src/board/probe.js';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { runTraffic } from '../../src/index.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { collect, serve, starpMesh } from '../support/runs.js';
import { noisy } from '../support/wires.js';

const network = starpMesh(2, 2);
const design = network.design.router;

/** Linux's view of a two-channel FTDI adapter, whose channel n is plugged in as `name` by `plug`. */
function ftdi() {
  const usb = 'sys/devices/usb1/1-2';
  const path = scratch({
    [`${usb}/serial`]: 'ib42\n',
    [`${usb}/manufacturer`]: 'Maker\n',
    [`${usb}/product`]: 'FPGA board\n',
    ...Object.fromEntries(
      [0, 1].flatMap((n) => [
        [`${usb}/1-2:1.${n}/bInterfaceNumber`, `0${n}\n`],
        [`${usb}/1-2:1.${n}/port/latency_timer`, '16\n'],
      ]),
    ),
    'sys/class/tty/ttyS0/type': '0\n',
    'sys/class/tty/ttyS0/device/uevent': '',
    'sys/class/tty/tty1/uevent': '',
    'dev/ttyS0': '',
    'dev/tty1': '',
  });
  vi.stubEnv('FLITRIG_SYSTEM_ROOT', path());
  onTestFinished(() => void vi.unstubAllEnvs());
  const plug = (n: number, name: string, device: string) => {
    mkdirSync(path(`sys/class/tty/${name}`));
    symlinkSync(path(`${usb}/1-2:1.${n}/port`), path(`sys/class/tty/${name}/device`));
    symlinkSync(device, path(`dev/${name}`));
  };
  return { path, plug };
}

test('ports are listed with names that find them after the device name has moved', async () => {
  const { path, plug } = ftdi();
  plug(0, 'ttyUSB0', '/dev/null');
  plug(1, 'ttyUSB1', '/dev/null');
  const ports = await listPorts();
  expect(ports.map((port) => [port.path, stableName(port, ports), port.description])).toEqual([
    [path('dev/ttyUSB0'), 'usb:ib42:0', 'Maker FPGA board'],
    [path('dev/ttyUSB1'), 'usb:ib42:1', 'Maker FPGA board'],
  ]);
  expect(await Promise.all(['usb:ib42:0', 'usb:ib42', 'usb:other'].map(resolvePort))).toEqual([
    ports[0].path,
    ports[1].path,
    undefined,
  ]);

  rmSync(path('sys/class/tty/ttyUSB1'), { recursive: true });
  const moved = () => plug(1, 'ttyUSB7', serve(modelBoard(design)).path);
  const { error, boards } = await collect(
    runTraffic(network, { cycles: 100, boards: [{ port: 'usb:ib42:1' }], onStatus: moved }),
  );
  expect([error, boards[0].port]).toEqual([undefined, 'usb:ib42:1']);
});

test("an adapter's 16 ms is measured, and the setting to change is named", async () => {
  const { path, plug } = ftdi();
  plug(1, 'ttyUSB3', serve(modelBoard(design, { latency: 16 })).path);
  const report = await probe('usb:ib42');
  expect(report).toMatchObject({ chip: 'starp', baud: 1_000_000, lost: 0 });
  expect(report.roundTrip).toBeGreaterThanOrEqual(16);
  expect(report.advice[0]).toContain(
    `echo 1 | sudo tee ${path('sys/class/tty/ttyUSB3/device/latency_timer')}`,
  );
});

test("the board's baud rate is found", async () => {
  // A pseudo-terminal ignores its speed but remembers it, so the board can garble what is sent at another.
  let matched = false;
  const garble = map((bytes: Uint8Array) => {
    matched ||= execFileSync('stty', ['-F', board.path, 'speed'], { encoding: 'utf8' }) === '115200\n';
    return matched ? bytes : bytes.map((byte) => byte | 0x81);
  });
  const board = serve(pipe(garble, modelBoard(design)));
  const report = await probe(board.path, { timeoutSeconds: 0.3 });
  expect([report.baud, report.advice[0]]).toEqual([115_200, 'pass --baud 115200 to test and run']);
});

test("a noisy line's losses are counted, and probing never clocks the router", async () => {
  const clock = vi.fn();
  const watched = { ...design, model: () => ({ clock }) };
  const report = await probe(serve(pipe(noisy(1, 1000), modelBoard(watched))).path);
  expect(report.lost).toBeGreaterThan(0);
  expect(report.advice.join()).toContain('frames were lost');
  expect(clock).not.toHaveBeenCalled();
});

test('the command reports a conforming board, and exits 3 on a silent port', async () => {
  const [good, silent] = await Promise.all([
    flitrig('probe', serve(modelBoard(design)).path, '--conformance'),
    flitrig('probe', serve(ignoreElements()).path, '--baud', '9600', '--timeout', '0.3'),
  ]);
  expect(good).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/board +starp, pin layout 0x33b0aafc[^]*\d+ passed, 0 failed/),
  });
  expect(silent).toMatchObject({ code: 3, stderr: expect.stringContaining('the port is silent') });
});
