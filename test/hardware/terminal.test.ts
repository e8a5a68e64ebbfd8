/** The built CLI, driven by keys in a real pseudo-terminal. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { TraceReader } from '../../src/index.js';
import { LAST_CHUNK } from '../../src/trace/format.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { serve, starpMesh } from '../support/runs.js';
import { inTerminal, KEYS } from '../support/terminal.js';

const MESH = resolve('fixtures/networks/starp-mesh-4x4.yaml');
/** Fills the scrollback first, and afterwards shows whether the terminal's modes are as they were. */
const SHELL =
  'seq 1 60; before=$(stty -g); "$@"; code=$?; [ "$before" = "$(stty -g)" ] && echo "modes restored"; exit $code';

function open(args: string[], options = {}) {
  const session = inTerminal(args, { script: SHELL, ...options });
  onTestFinished(() => void session.kill());
  return session;
}

function expectRestored(session: ReturnType<typeof open>) {
  expect(session.terminal.buffer.active.type).toBe('normal');
  expect(session.linesOf().slice(0, 60)).toEqual(Array.from({ length: 60 }, (_, i) => String(i + 1)));
  expect(session.text()).toContain('modes restored');
  expect(session.state.raw.lastIndexOf('\x1b[?25h')).toBeGreaterThan(
    session.state.raw.lastIndexOf('\x1b[?25l'),
  );
}

test('the monitor takes arrow and vi keys, fits each size without flicker, and leaves the scrollback alone', async () => {
  const session = open(['monitor', MESH, '--at', '500'], { env: { CI: 'true' } });
  await session.sees(/cycle 500 +PAUSED/);
  session.press(`${KEYS.right}k${KEYS.tab}...`);
  await session.sees(/cycle 503 +PAUSED[^]*2,2 x- +load/);
  expect(session.state.raw.split('\x1b[2J')).toHaveLength(2);

  for (const [columns, rows, mark] of [
    [200, 50, 'busiest links'],
    [60, 12, '[1 link]'],
    [80, 24, 'xm_te_oe'],
  ] as const) {
    session.resize(columns, rows);
    await session.sees(new RegExp(`${mark.replace(/\[/, '\\[')}[^]*q quit\n$`));
    expect(session.linesOf()).toHaveLength(rows);
    expect(session.linesOf()[0]).toContain('flitrig');
  }
  session.press('?');
  await session.sees('pause or go on');
  session.press('x ');
  await session.sees('RUNNING');
  session.press('q');
  expect(await session.exited).toBe(0);
  expect(session.state.raw).not.toContain('\x1b[3J');
  expectRestored(session);
});

test('with NO_COLOR and no UTF-8 the monitor writes plain ASCII, and Ctrl-C restores the terminal and closes the trace', async () => {
  const trace = scratch()('run.trace');
  const session = open(['monitor', MESH, '--board', '1,1=virtual', '--trace', trace], {
    env: { NO_COLOR: '1', LANG: 'C' },
    // The board's figures get longer on a faster machine.
    columns: 100,
  });
  await session.sees(
    /\[\*\][^]*\[B\] 1,1 virtual .* cyc\/s +wire \d+% +trip [\d.]+ ms +retries 0 +rollbacks 0/,
  );
  session.press(KEYS.ctrlC);
  expect(await session.exited).toBe(130);
  expect([...session.state.raw].filter((character) => character > '~')).toEqual([]);
  expect(session.state.raw).not.toMatch(/\[(\d+;)*3\dm/);
  expectRestored(session);
  expect(new TraceReader(trace).complete).toBe(true);
});

test('a recording opens paused at the cycle asked for', async () => {
  const trace = scratch()('run.trace');
  await flitrig('run', MESH, '--cycles', '300', '--trace', trace);
  const session = open(['monitor', trace, '--at', '200']);
  await session.sees(/cycle 200 of \d+ +PAUSED/);
  session.press('q');
  expect(await session.exited).toBe(0);
});

test('a cable pulled while paused exits 3, with the terminal restored', async () => {
  const board = serve(modelBoard(starpMesh(1, 1).design.router));
  const session = open(['monitor', MESH, '--board', board.path, '--at', '99']);
  await session.sees(/cycle 99 +PAUSED/);
  await board.close();
  expect(await session.exited).toBe(3);
  expect(session.linesOf().join('')).toContain('last confirmed cycle is 99');
  expectRestored(session);
});

test('a terminal that takes no output does not hold the run up', async () => {
  const trace = scratch()('run.trace');
  const session = open(['monitor', MESH, '--at', '9', '--cycles', '20000', '--trace', trace], {
    columns: 200,
    rows: 50,
  });
  await session.sees(/cycle 9 +PAUSED/);
  // Ctrl-S is a plain key in raw mode, so output is stopped as a slow link would stop it.
  const flow = (action: string) =>
    execFileSync('perl', [
      '-MPOSIX',
      '-e',
      `tcflow(POSIX::open($ARGV[0], O_RDWR | O_NOCTTY), ${action}) or die`,
      session.pty.ptsName,
    ]);
  flow('TCOOFF');
  session.press(' ');
  await vi.waitUntil(
    () => existsSync(trace) && readFileSync(trace).subarray(-LAST_CHUNK.length).equals(LAST_CHUNK),
    { timeout: 50_000, interval: 200 },
  );
  expect(session.text()).toMatch(/cycle 9 +PAUSED/);
  flow('TCOON');
  await session.sees('ENDED');
  session.press('q');
  expect(await session.exited).toBe(0);
});

test("a suite's failure opens in the comparison view, and the report is printed afterwards", async () => {
  const vectors = ['send-to-self', 'walking-bits'].map((name) =>
    resolve(`firmware-vectors/starp/${name}.yaml`),
  );
  const session = open(['test', ...vectors, '--board', 'virtual', '--fault', 'stuck-bit:port=x+,bit=4'], {
    cwd: scratch()(),
  });
  await session.sees(/2\/2 +1 passed, 1 failed, 0 skipped, done[^]*►FAIL walking/);
  session.press(KEYS.enter);
  await session.sees(/flitrig diff[^]*► +12 0x0fffe data +≠ +12 0x0ffee[^]*\^ +bit 4/);
  session.press('q');
  await session.sees('flitrig test');
  session.press('q');
  expect(await session.exited).toBe(1);
  expect(session.text()).toContain('next: flitrig diff');
  expectRestored(session);
});

test('a suite that passes closes its view by itself, and a long run shows its progress', async () => {
  const [suite, run] = [
    open(['test', 'firmware-vectors/starp', '-t', 'thesis']),
    open(['run', MESH, '--cycles', '1e9'], { script: undefined }),
  ];
  await run.sees(/0%, \d+ s left .* cycles\/s/);
  run.press(KEYS.ctrlC);
  expect([await suite.exited, await run.exited]).toEqual([0, 130]);
  expect(suite.text()).toContain('3 passed, 0 failed');
  expect(run.text()).not.toContain('s left');
});

test('when input or output is a pipe, views are plain text with the same exit code', async () => {
  const trace = scratch()('deadlock.trace');
  const deadlock = ['monitor', 'fixtures/networks/starp-torus-4x4.yaml', '--load', '0.9', '--length', '20'];
  const piped = await flitrig(...deadlock, '--trace', trace);
  expect(piped).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/FAILED[^]*busiest links[^]*FAIL cycle \d+.*deadlock/),
  });
  expect(piped.stdout).not.toContain('\x1b');

  const noKeyboard = open(['monitor', trace], { script: '"$@" < /dev/null', columns: 140 });
  expect(await noKeyboard.exited).toBe(1);
  expect(noKeyboard.text()).toContain('deadlock: a cycle of 4');
  expect(noKeyboard.state.raw).not.toContain('\x1b[?1049h');
});
