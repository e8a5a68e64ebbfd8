/** The package as a user gets it: in an empty folder, with nothing of this checkout in reach. */
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scratch } from '../support/files.js';
import { examplesOf } from '../support/manual.js';
import { inTerminal } from '../support/terminal.js';

const { devDependencies, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const TOOLS = ['typescript', '@types/node', 'vitest'].map((name) => `${name}@${devDependencies[name]}`);

/** npm and vitest put the checkout in these. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_)|npm_config_local|VITEST|NODE_)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
};

function attempt(cwd: string, command: string, ...args: string[]) {
  return new Promise<{ code: unknown; output: string }>((resolve) =>
    execFile(command, args, { cwd, env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, output: stdout + stderr }),
    ),
  );
}

async function run(cwd: string, command: string, ...args: string[]) {
  const { code, output } = await attempt(cwd, command, ...args);
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} exited ${code}:\n${output}`);
  return output;
}

const origin = scratch({}, afterAll);

async function tarball() {
  await run('.', 'npm', 'pack', '--pack-destination', origin());
  return origin(`flitrig-${version}.tgz`);
}

/** A repository of the files as they are now, committed or not. */
async function gitUrl() {
  const folder = origin('repository');
  cpSync('.', folder, {
    recursive: true,
    filter: (path) => !/^(node_modules|dist|flitrig-out|\.git)$/.test(path),
  });
  await run(folder, 'git', 'init', '--quiet');
  await run(folder, 'git', 'add', '.');
  await run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    '-c',
    'commit.gpgSign=false',
    'commit',
    '--quiet',
    '-m',
    'test',
  );
  return `git+${pathToFileURL(folder).href}`;
}

const install = (project: string, ...packages: string[]) =>
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

/** Each file of the installed package, with its hash. */
function installedIn(project: string) {
  const folder = join(project, 'node_modules/flitrig');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => !name.startsWith('node_modules') && statSync(join(folder, name)).isFile())
    .map(
      (name) =>
        `${name} ${createHash('sha256')
          .update(readFileSync(join(folder, name)))
          .digest('hex')}`,
    )
    .sort();
}

describe('installed from a tarball', () => {
  const project = scratch({ 'my lab/package.json': '{}' }, afterAll)('my lab');
  const bin = (name: string) => join(project, 'node_modules/.bin', name);
  const flitrig = (...args: string[]) => run(project, bin('flitrig'), ...args);

  beforeAll(async () => {
    await install(project, await tarball(), ...TOOLS);
    await flitrig('init');
  });

  test.each(['virtual', 'rtl'])('test --board %s passes, with a JUnit report', async (board) => {
    expect(await flitrig('test', 'vectors', '--board', board, '--junit', 'report.xml')).toContain('1 passed');
    expect(readFileSync(join(project, 'report.xml'), 'utf8')).toMatch(`board ${board} at 1,1: `);
  });

  test('with no program but Node, a design is wrapped and run, and a faulty board is located', async () => {
    cpSync('hardware/examples/mesh-router', join(project, 'own'), { recursive: true });
    const bare = (line: string) =>
      attempt(
        project,
        'env',
        'PATH=/nowhere',
        `FLITRIG_CACHE=${project}/cache`,
        process.execPath,
        bin('flitrig'),
        ...line.split(' '),
      );
    expect(
      await bare('wrap own/mesh_router.v --top mesh_router --clock clk_i --reset rst_ni --out own'),
    ).toEqual({
      code: 0,
      // Five inputs have two flits of 17 bits and a count of 2, and five outputs have two sets of 5.
      output: expect.stringMatching(
        /netlist: \d+ gates, 230 flip-flops[^]*next: flitrig run own\/network.yaml/,
      ),
    });
    expect(await bare('run own/network.yaml --cycles 500')).toEqual({
      code: 0,
      output: expect.stringContaining('3×3 mesh'),
    });
    expect(
      await bare('run own/network.yaml --board 1,1=virtual --fault stuck-bit:pin=out_flit_o,bit=12'),
    ).toEqual({
      code: 1,
      output: expect.stringMatching(/node 1,1 \(board virtual\), port x\+.*bit 12 differs/),
    });
    expect((await bare('run own/network.yaml --board rtl')).output).toContain('needs a C++ compiler');
  });

  test('a git URL installs the same files, and they run', async () => {
    const other = scratch({ 'package.json': '{}' })();
    await install(other, await gitUrl());
    expect(installedIn(other)).toEqual(installedIn(project));
    const command = join(other, 'node_modules/.bin/flitrig');
    expect(await run(other, command, 'test', join(project, 'vectors'), '--board', 'virtual')).toContain(
      '1 passed',
    );
  });

  test('the bundled suites are found', async () => {
    expect(await flitrig('test', '--filter', 'loop-back')).toMatch(/\d\d passed, 0 failed/);
  });

  test('the monitor shows a live run', async () => {
    const script = 'exec node_modules/.bin/flitrig monitor network.yaml --board 1,1=virtual';
    const session = inTerminal([], { cwd: project, script });
    await session.sees(/cycle +[1-9]/);
    session.press('q');
    expect(await session.exited).toBe(0);
  });

  test("the library's examples pass a strict type check, and run", async () => {
    const examples = examplesOf('docs/library.md');
    const misuse =
      "import { createNetwork } from 'flitrig';\n// @ts-expect-error\ncreateNetwork({ chip: 1 });\n";
    for (const [name, code] of Object.entries({ ...examples, 'misuse.mts': misuse }))
      writeFileSync(join(project, name), code);
    const flags =
      '--strict --skipLibCheck --module nodenext --target es2022 --types node --outDir built'.split(' ');
    await run(project, bin('tsc'), ...flags, ...Object.keys(examples), 'misuse.mts');
    expect(await run(project, process.execPath, 'built/traffic.mjs')).toMatch(/sent: (\d+), delivered: \1 /);
    rmSync(join(project, 'built'), { recursive: true });
    expect(await run(project, bin('vitest'), 'run', '--no-color')).toContain('2 passed');
  });

  test.each([
    ['vega', 'sweep network.yaml --svg plot.svg'],
    ['bullmq', 'test vectors --queue redis://127.0.0.1:1'],
    ['@yowasp/yosys', 'test vectors --board rtl --simulator cxxrtl'],
  ])('without %s, a command that needs it says what to install', async (name, command) => {
    rmSync(join(project, 'node_modules/@yowasp'), { recursive: true, force: true });
    expect(await attempt(project, bin('flitrig'), ...command.split(' '))).toEqual({
      code: 2,
      output: expect.stringMatching(new RegExp(`^flitrig: .*npm install "${name}@.*\\n$`)),
    });
  });
});
