import { existsSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { expect, onTestFinished, test, vi } from 'vitest';
import { flitrig, start, startBoard } from '../support/cli.js';
import { scratch } from '../support/files.js';

const MESH = resolve('fixtures/networks/starp-mesh-4x4.yaml');
const WALK = resolve('firmware-vectors/starp/walking-bits.yaml');
const vector = (name: string, received: string) =>
  `name: ${JSON.stringify(name)}\nnetwork: net.yaml\nsteps:\n  - send: { from: [0, 0], to: [1, 0], data: [1] }\n  - run: idle\n  - expect: { node: [1, 0], received: ${received} }\n`;
const NET = { 'net.yaml': 'chip: starp\ntopology: mesh\nsize: [2, 2]\n' };

async function board(...args: string[]) {
  const started = await startBoard('--chip', 'starp', ...args);
  onTestFinished(async () => void (await started.stop('SIGKILL')));
  return started;
}

test('--help loads neither ink nor serialport, and a run with a board does load serialport', async () => {
  const loaded = async (...args: string[]) =>
    (await start(args, { env: { NODE_DEBUG: 'esm,module' } }).result).stderr;
  const help = await loaded('--help');
  expect(help).toContain('node_modules/commander');
  expect(help).not.toMatch(/node_modules\/(ink|react|@?serialport|rxjs|zod)/);
  expect(await loaded('test', WALK, '--board', 'virtual')).toContain('node_modules/serialport');
});

test('an error that nothing catches is a bug of ours, and no verdict on the router', async () => {
  const path = scratch({
    'late.cjs': "process.once('beforeExit', () => Promise.reject(new TypeError('late')));",
  });
  const { code, stderr } = await start(['--version'], { node: ['--require', path('late.cjs')] }).result;
  expect(code).toBe(70);
  expect(stderr).toMatch(/not in your router\.\nTypeError: late/);
});

test("test gives one JSON document and a JUnit report in which the user's text stays text", async () => {
  const name = '<b>&"]]>\u001b[31m';
  const path = scratch({ ...NET, 'a.yaml': vector('good', '[[1]]'), 'b.yaml': vector(name, '[[3]]') });
  const { code, stdout } = await flitrig('test', path(), '--json', '--junit', path('out/report.xml'));
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    passed: 1,
    failed: 1,
    vectors: [{ status: 'passed' }, { name, failure: { node: '1,0', bits: [1], place: { line: 6 } } }],
  });
  const xml = readFileSync(path('out/report.xml'), 'utf8');
  expect(XMLValidator.validate(xml)).toBe(true);
  expect(new XMLParser({ ignoreAttributes: false }).parse(xml).testsuites).toMatchObject({
    '@_failures': '1',
    testsuite: { testcase: [{ '@_name': 'good' }, { '@_name': '<b>&"]]>\\u001b[31m' }] },
  });
  expect((await flitrig('test', path('b.yaml'))).stdout).not.toContain('\u001b');
  expect(await flitrig('test', path(), '--filter', 'GOOD')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 passed, 0 failed'),
  });
});

test.concurrent.for([
  [['test', 'bad.yaml'], 'bad.yaml:4: node 5,0 is outside the 2×2 mesh'],
  [['test', 'absent'], 'absent: no such file or folder'],
  [['test', 'empty'], 'no vectors found'],
  [['test', 'a.yaml', '-t', 'nothing'], 'no vector matches'],
  [['test', 'a.yaml', '--board', '1,1=virtual'], 'never exercised'],
  [['test', 'a.yaml', '--board', 'virtual', '--fault', 'stuk-bit'], 'did you mean "stuck-bit"?'],
  [['run', 'net.yaml', '--board', '4,4=virtual'], 'node 4,4 is outside'],
  [['run', 'net.yaml', '--board', '0,0=/dev/null', '--board', '1,0=/dev/null'], 'name one port'],
  [['run', 'net.yaml', '--load', 'lots'], 'Expected a number'],
  [['export', 'net.yaml'], 'not a flitrig trace'],
  [['frobnicate'], 'unknown command'],
] as const)(
  '%j exits 2 with the cause and no stack trace',
  async ([args, why], { expect, onTestFinished }) => {
    const path = scratch(
      {
        ...NET,
        'a.yaml': vector('a', '[[1]]'),
        'bad.yaml': vector('b', '[]').replace('[1, 0]', '[5, 0]'),
        'empty/notes.txt': '',
      },
      onTestFinished,
    );
    const { code, stderr } = await start([...args], { cwd: path() }).result;
    expect([code, stderr]).toEqual([2, expect.stringContaining(why)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  },
);

test('a stuck bit is reported by cycle, node, port and bit, and the suggested diff finds it again', async () => {
  const { path: port } = await board('--fault', 'stuck-bit:port=y-,bit=7,value=0');
  const cwd = scratch()();
  const { code, stdout } = await start(['test', WALK, '--board', port], { cwd }).result;
  const [, cycle] =
    new RegExp(`cycle (\\d+), node 1,1 \\(board ${port}\\), port y-: pin ym_data_out: bit 7 differs`).exec(
      stdout,
    ) ?? [];
  expect([code, cycle]).toEqual([1, expect.any(String)]);
  const diff = await start(/next: flitrig (.*)/.exec(stdout)![1].split(' '), { cwd }).result;
  expect(diff).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`cycle ${cycle}, node 1,1, port y-: pin ym_data_out: bit 7 differs`),
  });
});

test("a run over tcp:// has the contract's JSON and the model's trace, which exports", async () => {
  const { path: address } = await board('--listen', '0');
  const path = scratch();
  const run = ['run', MESH, '--cycles', '500', '--length', '5', '--json', '--trace'];
  const [onBoard] = await Promise.all([
    flitrig(...run, path('board'), '--board', `1,1=${address}`),
    flitrig(...run, path('model')),
  ]);
  const number = expect.any(Number);
  expect(JSON.parse(onBoard.stdout)).toMatchObject({
    exitCode: 0,
    length: 6,
    cycles: number,
    packets: { sent: number, delivered: number },
    latency: { mean: number, max: number, deviation: number },
    throughput: number,
    boards: [{ node: [1, 1], roundTrips: number, rollbacks: 0, retries: 0 }],
  });
  const [diff, lines] = await Promise.all([
    flitrig('diff', path('model'), path('board')),
    flitrig('export', path('board')),
  ]);
  expect(diff.code).toBe(0);
  expect(lines.stdout.trimEnd().split('\n')).toHaveLength(JSON.parse(onBoard.stdout).flitHops);
});

test('a run warns of a board that no flit reached, and exits 1 on a deadlock and 3 without a board', async () => {
  const [unused, deadlock, absent] = await Promise.all([
    flitrig('run', MESH, '--load', '0', '--cycles', '10', '--board', 'virtual'),
    flitrig('run', 'fixtures/networks/starp-torus-4x4.yaml', '--load', '0.9', '--length', '20'),
    flitrig('run', MESH, '--board', `1,1=${scratch()('ttyUSB0')}`, '--timeout', '0.2'),
  ]);
  expect(unused).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('warning: no flit reached the board at 0,0'),
  });
  expect(deadlock).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('deadlock: a cycle of 4 waiting channels'),
  });
  expect(absent).toMatchObject({ code: 3, stderr: expect.stringMatching(/node 1,1 .*no such device/) });
});

test('Ctrl-C leaves a whole trace, and a port that the next run can use', async () => {
  const { path: port } = await board();
  const trace = scratch()('run.trace');
  const { child, result } = start([
    'run',
    MESH,
    '--cycles',
    '1e9',
    '--board',
    `1,1=${port}`,
    '--trace',
    trace,
  ]);
  await vi.waitUntil(() => existsSync(trace) && statSync(trace).size > 10_000, { timeout: 30_000 });
  child.kill('SIGINT');
  expect(await result).toMatchObject({ code: 130, stderr: expect.stringContaining('interrupted') });
  expect(await flitrig('export', trace, '--node', '0,0')).toMatchObject({
    code: 0,
    stderr: '',
    stdout: expect.stringContaining('"cycle"'),
  });
  expect((await flitrig('test', WALK, '--board', port)).code).toBe(0);
});
