/** The whole program under a memory cap, a file-size cap and a kill, and hostile names in other people's tools. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { wrappedChip } from '../../src/chips/registry.js';
import { writeSources } from '../../src/hdl/tools.js';
import { identifier, routerSources } from '../../src/hdl/verilog.js';
import { createNetwork, InputError, TraceReader } from '../../src/index.js';
import { TraceWriter } from '../../src/trace/writer.js';
import { exportTrace } from '../../src/waveforms/export.js';
import { CLI, start } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { asStored, hiddenIn, hostileText, shown } from '../support/hostile-text.js';
import { serve, starpMesh } from '../support/runs.js';

const MESH = resolve('fixtures/networks/starp-mesh-4x4.yaml');
const NO_ROWS = new Int32Array(0);

/**
 * `ulimit -d` counts typed arrays, which are outside the heap, and not the address space that V8 only reserves.
 * It also counts each thread's stack, whose size would otherwise be the machine's.
 */
function capped(cwd: string, line: string, limit = '-d 400000') {
  const node = [process.execPath, '--max-old-space-size=128', CLI, ...line.split(' ')];
  return spawnSync('sh', ['-c', `ulimit -s 8192; ulimit ${limit}; exec "$@"`, 'sh', ...node], {
    cwd,
    encoding: 'utf8',
  });
}

const vc = (options: object) => JSON.stringify({ chip: 'vc', topology: 'mesh', size: [128, 128], options });

test.each([
  ['run huge.yaml', 2, /^flitrig: huge.yaml:1: this vc 128×128 mesh needs \d+ MiB.*\n$/],
  ['run large.yaml', 2, /^flitrig: out of memory; .*\n$/],
  ['run small.yaml --length 1000000000', 2, /^flitrig: a packet has at most 65536 flits.*\n$/],
  [`run ${resolve('fixtures/networks/trc-torus-256x256.yaml')} --cycles 1 --load 0.001`, 0, /^$/],
  [`run ${resolve('fixtures/networks/t3e-torus-8x32x8.yaml')} --cycles 1`, 0, /^$/],
])('in 400 MB, flitrig %s', (line, code, message) => {
  const path = scratch({
    'huge.yaml': vc({ vcs: 16, buffer: 256 }),
    'large.yaml': vc({ vcs: 16, buffer: 128 }),
    'small.yaml': vc({}),
  });
  expect(capped(path(), line)).toMatchObject({ status: code, stderr: expect.stringMatching(message) });
});

test('a full disk, and then a kill, leave an earlier trace as it was', async () => {
  const path = scratch({ 'run.trace': 'earlier' });
  const args = ['run', MESH, '--cycles', '1000000000', '--trace', 'run.trace'];
  const full = capped(path(), args.join(' '), '-f 100');
  expect([full.status, full.stderr]).toEqual([2, expect.stringMatching(/^flitrig: run.trace: .*\n$/)]);
  expect(readdirSync(path())).toEqual(['run.trace']);

  const { child, result } = start(args, { cwd: path() });
  onTestFinished(() => void child.kill('SIGKILL'));
  const grown = () => readdirSync(path()).find((name) => statSync(path(name)).size > 1e6);
  const partial = await vi.waitUntil(grown, { timeout: 60_000 });
  child.kill('SIGKILL');
  await result;
  expect(readFileSync(path('run.trace'), 'utf8')).toBe('earlier');
  const trace = new TraceReader(path(partial));
  expect([trace.complete, [...trace.batches()].length > 0]).toEqual([false, true]);
  trace.close();
});

test('a full disk leaves a vector that --update would rewrite, and an output never replaces its input', () => {
  const vector = `# ${'x'.repeat(3000)}
network: { chip: starp, topology: mesh, size: [2, 1] }
steps:
  - send: { from: [0, 0], to: [1, 0], data: [1] }
  - run: idle
`;
  const path = scratch({ 'a.yaml': vector });
  for (const [line, message] of [
    ['test a.yaml --update', /^flitrig: a.yaml: .*large/],
    ['test . --junit a.yaml', /--junit would replace/],
  ] as const) {
    expect(capped(path(), line, '-f 1')).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect([readFileSync(path('a.yaml'), 'utf8'), readdirSync(path())]).toEqual([vector, ['a.yaml']]);
  }
});

const NASTY = 'a\x1b]0;title\x07\x9b2J\u202e\r]]>z';

test("names of vectors, files, traces and flags reach the command's output as text", async () => {
  const steps = [{ expect: { node: [0, 0], received: [[1]] } }];
  const network = { chip: 'starp', topology: 'mesh', size: [1, 1] };
  const name = NASTY.replace(/./gs, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const path = scratch({
    [`${NASTY}.yaml`]: `{"name": "${name}", ${JSON.stringify({ network, steps }).slice(1)}`,
  });
  const writer = new TraceWriter(path('a.trace'), starpMesh(2, 2), { title: NASTY, boards: [] });
  writer.write({ start: 0, end: 9, pins: NO_ROWS, flits: NO_ROWS, births: NO_ROWS });
  writer.close();
  for (const args of [
    ['test', '.'],
    ['monitor', 'a.trace'],
    ['test', `--${NASTY}`],
  ]) {
    const { stdout, stderr } = await start(args, { cwd: path(), env: { LC_ALL: 'C.UTF-8' } }).result;
    expect(stdout + stderr).toContain(shown(NASTY));
    expect(hiddenIn(stdout + stderr)).toEqual([]);
  }
});

test("a board's greeting is shown as text, and is never a module to load", async () => {
  const chip = `${NASTY}.cjs`;
  const path = scratch({ [chip]: "require('fs').writeFileSync('loaded', '')" });
  const board = serve(modelBoard({ ...starpMesh(1, 1).design.router, chip }));
  const { code, stdout, stderr } = await start(['probe', board.path, '--conformance'], { cwd: path() })
    .result;
  expect([code, existsSync(path('loaded')), hiddenIn(stdout + stderr)]).toEqual([2, false, []]);
  expect(stderr).toContain(`holds "${shown(chip)}", which is no bundled chip; give --chip`);
});

const pinsOf = (names: string[]) => names.map((name, i) => ({ name, direction: i ? 'in' : 'out', width: 2 }));

test("GTKWave's converter finds every pin of a VCD, whatever its name", () => {
  const names = [...new Set(fc.sample(hostileText, 200).map(asStored))];
  const chip = wrappedChip({ name: NASTY, top: 'a', files: ['a.v'], clock: 'clock', pins: pinsOf(names) });
  const network = createNetwork({ chip: NASTY, topology: 'mesh', size: [1, 1] }, () => chip);
  const batch = { start: 0, end: 2, pins: NO_ROWS, flits: NO_ROWS, births: NO_ROWS };
  const path = scratch({ 'a.vcd': [...exportTrace(network, [batch], 'vcd')].join('') });
  execFileSync('vcd2fst', [path('a.vcd'), path('a.fst')]);
  const found = [
    ...execFileSync('fst2vcd', [path('a.fst')], { encoding: 'utf8' }).matchAll(/^\$var wire 2 \S+ (\S+)/gm),
  ];
  expect(found.map(([, name]) => decodeURIComponent(name)).sort()).toEqual(names.sort());
});

function isName(text: string) {
  try {
    return Boolean(identifier(text));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

test('a name in generated Verilog is refused, or is that name to Verilator; a parameter is its own text', () => {
  const samples = [...new Set(fc.sample(hostileText, 600).map(asStored))];
  const [top, clock, ...names] = samples.filter(isName);
  expect(names.length).toBeGreaterThan(40);
  const texts = samples.slice(0, 40).map((text) => Buffer.from(text));
  const parameters = Object.fromEntries(texts.map((text, i) => [`P${i}`, text.toString()]));
  // A port that is missing or left over, or a parameter of another value, fails the lint.
  const path = scratch();
  writeFileSync(
    path('own.v'),
    `module \\${top} #(${texts.map((_, i) => `parameter P${i} = 0`).join(', ')})
      (input \\${clock} , ${names.map((name, i) => `${i ? 'input' : 'output'} [1:0] \\${name} `).join(', ')});
      ${texts.map((text, i) => `if (P${i} != ${8 * text.length}'h${text.toString('hex')}) wrong_P${i} absent ();`).join('\n')}
    endmodule\n`,
  );
  const description = { name: NASTY, top, clock, files: [path('own.v')], parameters, pins: pinsOf(names) };
  const sources = routerSources(wrappedChip(description).router({}));
  writeSources(path('build'), sources);
  const flags = ['--lint-only', '-Wno-SYMRSVDWORD', '--top-module', 'flitrig_router'];
  const lint = spawnSync('verilator', [...flags, ...Object.keys(sources)], {
    cwd: path('build'),
    encoding: 'utf8',
  });
  expect([lint.stderr, lint.status]).toEqual(['', 0]);
});
