import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink-testing-library';
import { NEVER } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CHIPS } from '../../src/chips/registry.js';
import { createNetwork, replayVector, runTraffic, TraceReader, type Network } from '../../src/index.js';
import { Comparison } from '../../src/ui/diff/comparison.js';
import { findDivergence } from '../../src/ui/diff/divergence.js';
import { History } from '../../src/ui/monitor/history.js';
import { LivePlayer } from '../../src/ui/monitor/live-player.js';
import { Monitor } from '../../src/ui/monitor/monitor.js';
import { RecordingPlayer } from '../../src/ui/monitor/recording-player.js';
import { App } from '../../src/ui/terminal/components.js';
import { paint, textOf, themeOf } from '../../src/ui/terminal/line.js';
import { Shell } from '../../src/ui/terminal/shell.js';
import type { View } from '../../src/ui/terminal/view.js';
import { scratch } from '../support/files.js';
import { collect, contentOf, starpMesh, starpVector, VIRTUAL, withoutPorts } from '../support/runs.js';
import { traceOf } from '../support/traces.js';

const until = (condition: () => unknown) => vi.waitUntil(condition, { interval: 5, timeout: 50_000 });

/** A view under the shell's keys, read as text. */
function drive(view: View, size = { width: 80, height: 23 }) {
  const shell = new Shell(view);
  const text = () => {
    const { title, columns, footer } = shell.page(size);
    const panes = columns.flatMap((column) =>
      column.panes.flatMap(({ title, lines }) => [title ?? [], ...lines]),
    );
    return [title, ...panes, ...footer].map(textOf).join('\n');
  };
  const press = (...keys: string[]) => (keys.forEach((key) => shell.press(key)), text());
  return { shell, text, press, answer: (key: string, reply: string) => press(key, ...reply, 'enter') };
}

const line = starpVector(
  [3, 1],
  [
    { stall: { node: [1, 0], port: 'x+', cycles: 40 } },
    { send: { from: [0, 0], to: [2, 0], data: [0x22221111] } },
    { run: 'idle' },
    { expect: { node: [2, 0], received: [[0x22221111]] } },
  ],
);

function live(network: Network, run: (control) => ReturnType<typeof runTraffic>) {
  const player = new LivePlayer(network, { title: '', boards: [] }, run, 1e6);
  onTestFinished(() => player.stop());
  const rest = () => until(() => player.atRest);
  return { player, rest, ...drive(new Monitor(player)) };
}

test.each([{}, VIRTUAL])(
  'a live run stops exactly at its breakpoints and steps, and shows what is there (%j)',
  async (options) => {
    const { player, rest, press, answer, text } = live(line.network, (control) =>
      replayVector(line, { ...options, control }),
    );
    answer('b', '0x1xxxx 0,0 x+');
    answer('b', '30');
    player.begin();
    await rest();
    expect(text()).toMatch(
      /cycle 9 +PAUSED[^]*\n6 0x20082 header to 2,0 Dx\+ Dy-\n7 0x00400 MemAdd 0x400\n8 0x01111 data\n9 0x12222 data, tail\nbreakpoint: flit 0x12222 on 0,0 x\+/,
    );
    expect(text()).toMatch(/xp_ra_out +▁▁▁▁▁▁▔▔▔▔\n/);
    press('.');
    await rest();
    expect(text()).toMatch(/cycle 10 +PAUSED/);
    press(' ');
    await rest();
    expect(press('l', '2')).toMatch(
      /cycle 30 +PAUSED[^]*\( \)─←·──1→─\(\*\)─←·──!►─\( \)[^]*x- in +2\/3 → x\+ 01111 12222[^]*x\+ out +2\/2 20082 00400/,
    );
    expect(press(',')).toMatch(/cycle 29 of 30[^]*known only for the latest cycle/);
    press(' ');
    await until(() => player.finished);
    expect(press('f')).toMatch(
      /0,0 to 2,0, created in cycle 3[^]*0,0 x\+ +6 +9 +\+3\n.1,0 x\+ +44 [^]*2,0 eject vc 0 +47/,
    );
  },
);

test('pausing and stepping leave the trace as it would have been', async () => {
  const network = starpMesh(3, 3);
  const options = {
    cycles: 300,
    boards: [{ node: '1,1', port: 'virtual' }],
    faults: ['delay'],
    compare: 'flit' as const,
  };
  const { player, rest, press, answer } = live(network, (control) =>
    runTraffic(network, { ...options, control }),
  );
  answer('b', '0x2xx82');
  player.begin();
  for (const key of [' ', '.', ' ', ']', 'B', ' ']) await rest().then(() => press(key));
  await until(() => player.finished);
  expect(contentOf(network, player.history.batches())).toEqual(
    contentOf(network, (await collect(runTraffic(network, options))).batches),
  );
});

test("a deadlock's cycle is marked, live and in its recording, and saved history plays", async () => {
  const ring = createNetwork({ chip: 'starp', topology: 'torus', size: [4, 4] });
  const { player, text, answer } = live(ring, (control) =>
    runTraffic(ring, { load: 0.9, length: 20, control }),
  );
  player.begin();
  await until(() => player.finished);
  expect(text()).toMatch(/FAILED[^]*deadlock: a cycle of 4 waiting channels/);
  expect(text().match(/@/g)).toHaveLength(4);

  const file = scratch()('saved.trace');
  expect(answer('s', file)).toContain('saved cycles 0 to');
  expect(answer('s', file)).toContain('this file exists');
  const recording = new RecordingPlayer(new TraceReader(file));
  expect(drive(new Monitor(recording)).press('G').match(/@/g)).toHaveLength(4);
});

test('no link is blocked in the first frame, which is drawn before any pin is known', async () => {
  const network = starpMesh(2, 2);
  const recording = new RecordingPlayer(await traceOf(network, runTraffic(network, { cycles: 20 })));
  for (const text of [drive(new Monitor(recording)).text(), live(network, () => NEVER).text()]) {
    expect(text).toContain('·→');
    expect(text).not.toMatch(/!→|←!|blocked/);
  }
});

test('history is bounded, and its excerpt is a trace with the right pins', async () => {
  const network = starpMesh(4, 4);
  const { player, answer } = live(network, (control) =>
    runTraffic(network, { load: 0.3, cycles: 16_000, control }),
  );
  player.begin();
  await until(() => player.finished);
  expect(player.start).toBeGreaterThan(1000);

  const file = scratch()('late.trace');
  answer('s', file);
  const [before, after] = [player, new RecordingPlayer(new TraceReader(file))].map(
    (each) => drive(new Monitor(each)).answer(':', '15000').split('\nthroughput')[0],
  );
  expect(after).toBe(before);

  const empty = new History(network);
  const none = new Int32Array();
  for (let tick = 0; tick < 50_000; tick++)
    empty.append({ start: tick, end: tick + 1, pins: none, flits: none, births: none }, []);
  expect(empty.start).toBeGreaterThan(30_000);
});

test('a recording shows the same cycle alike, whichever way it was reached', async () => {
  const network = starpMesh(4, 4);
  const { press, answer } = drive(
    new Monitor(
      new RecordingPlayer(await traceOf(network, runTraffic(network, { load: 0.3, cycles: 9000 }))),
    ),
  );
  const view = (text: string) => text.split('\nthroughput')[0];
  const direct = view(answer(':', '300'));
  answer(':', '8900');
  answer(':', '401');
  expect(view(press('[', ','))).toBe(direct);
  expect(answer(':', 'soon')).toContain('"soon" is no cycle number');
});

test('a large map pans with the selection', async () => {
  const network = starpMesh(30, 30);
  const { press } = drive(
    new Monitor(new RecordingPlayer(await traceOf(network, runTraffic(network, { cycles: 1 })))),
  );
  expect(press('H', 'H', 'J', 'J')).toMatch(/x 0-3 of 30 +y 0-7 of 30[^]*\n0 +\(\*\)/);
  expect(press('L', 'L', 'L', 'L', 'k')).toMatch(/x 26-29 of 30[^]*\(\*\)\n.*\n0 /);
});

test.each(CHIPS)('every pane draws for $name', async (chip) => {
  const network = createNetwork(chip.router({}).sampleNetwork);
  const { player, rest, press } = live(network, (control) => runTraffic(network, { load: 0.1, control }));
  player.seek(600);
  player.begin();
  await rest();
  expect(press('3')).toMatch(/0\.\d\d [█░]/);
  expect(press('n', '1')).toMatch(/\d 0x[\da-f]+ \S|vc\d 0x[\da-f]+ \S/);
  expect(press('f')).toMatch(/head +tail/);
  expect(press('n', '2')).toMatch(/\d+\/\d+|no router/);
});

async function comparison() {
  const sends = [1, 2, 3].map((i) => ({
    send: { from: [0, 0], to: [2, 0], data: [0x100 * i + 0x10, 0x10] },
  }));
  const vector = starpVector(
    [3, 1],
    [...sends, { run: 'idle' }, { expect: { node: [0, 0], received: [] } }],
    [1, 0],
  );
  withoutPorts(vector);
  const faults = ['stuck-bit:bit=4', 'flip-bit:bit=0,tick=19'];
  const traces = [{}, { ...VIRTUAL, compare: 'flit' as const, faults }].map((options) =>
    traceOf(
      vector.network,
      replayVector(
        { ...vector, steps: [...vector.steps, { kind: 'program', channel: 6, job: [] }] },
        options,
      ),
    ),
  );
  return new Comparison(findDivergence(await traces[0], await traces[1], 'flit')!);
}

test('the comparison opens at the first divergence, and moves by finding, difference and filter', async () => {
  const { text, press, answer } = drive(await comparison());
  expect(text()).toMatch(
    /2 findings\n► cycle 11, 1,0 x\+: bit 4 looks stuck at 0[^]*► 11 0x00110 data +≠ +11 0x00100 data/,
  );
  expect(text()).toContain(
    'first   00 0000 0001 0001 0000 \nsecond  00 0000 0001 0000 0000 \n                        ^       bit 4',
  );
  expect(press(']')).toMatch(/► 13 0x00010/);
  expect(press('n')).toMatch(/► cycle 19, 1,0 x\+: bit 0 differs[^]*► 19 /);
  expect(answer('/', 'eject')).toMatch(/on "eject"[^]*2,0 eject vc 0 +row 3[^]*► 14 0x00110/);
  expect(answer('/', 'z+')).toContain('no channel with flits has "z+"');
});

test.each([
  [80, 23],
  [30, 6],
  [100, 49],
])('ink keeps a view, and its help, within %i×%i', async (width, height) => {
  const network = starpMesh(8, 8);
  const player = new RecordingPlayer(await traceOf(network, runTraffic(network, { cycles: 200 })));
  player.seek(150);
  for (const view of [new Monitor(player), await comparison()]) {
    const app = render(
      <App shell={new Shell(view)} theme={themeOf({})} size={() => ({ width, height })} frames={NEVER} />,
    );
    await until(() => app.stdin.listenerCount('readable') > 0);
    for (const expected of ['flitrig', 'keys']) {
      if (expected === 'keys') app.stdin.write('?');
      await until(() => app.lastFrame()?.includes(expected));
      const lines = stripVTControlCharacters(app.lastFrame()!).split('\n');
      expect(lines).toHaveLength(height);
      expect(lines.filter((each) => each.length > width || /[^ -~]/.test(each))).toEqual([]);
    }
    app.unmount();
  }
});

test("NO_COLOR leaves no colour, and a user's escape codes stay text", () => {
  const spans = [['a\x1b[2J→', 'bad']] as const;
  expect(paint(spans, themeOf({ LANG: 'en_GB.UTF-8' }))).toBe('\x1b[1;31ma\\u001b[2J→\x1b[0m');
  expect(paint(spans, themeOf({ NO_COLOR: '1', LANG: 'C' }))).toBe('\x1b[1ma\\u001b[2J>\x1b[0m');
});
