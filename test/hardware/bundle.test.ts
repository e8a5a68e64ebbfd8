/** A user's program, bundled by esbuild with no more than `--bundle --platform=node --format`. */
import { execFile } from 'node:child_process';
import { copyFileSync, cpSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scratch } from '../support/files.js';
import { installIn } from '../support/installed.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const REFUSAL = {
  inputError: true,
  message: `this needs files that a bundle cannot hold; install flitrig ${version} in the bundle's folder or one above it`,
};

/** The user's own manifest has flitrig's version, so that only its name tells them apart. */
const USERS = { 'package.json': JSON.stringify({ name: 'lab', version }) };
const project = scratch(USERS, afterAll);

/** Runs a job of the program in the project. It must print nothing on standard error, not even a warning. */
async function run(program: string, ...job: string[]) {
  const env = { ...process.env, NODE_PATH: '' };
  const options = { cwd: project(), env, maxBuffer: 1 << 26 };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [program, ...job], options);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

let unbundled: { model: object; threads: { curves: object } };

beforeAll(async () => {
  installIn(project());
  cpSync('fixtures/releases/0.1.0/starp', project(), { recursive: true });
  copyFileSync('test/support/bundled-app.mjs', project('app.mjs'));
  unbundled = { model: await run('app.mjs', 'model'), threads: await run('app.mjs', 'threads') };
});

describe.each([
  ['cjs', 'bundle.cjs'],
  ['esm', 'bundle.mjs'],
] as const)('as %s', (format, name) => {
  const bundle = project(`out/${name}`);

  beforeAll(() =>
    build({
      entryPoints: [project('app.mjs')],
      bundle: true,
      platform: 'node',
      format,
      outfile: bundle,
    }).then(({ warnings }) => expect(warnings).toEqual([])),
  );

  /** A copy of the bundle, two folders below these files as dist/base is below flitrig's. */
  function moved(files: Record<string, string> = {}) {
    const path = `a/b/${name}`;
    return scratch({ ...USERS, ...files, [path]: readFileSync(bundle) })(path);
  }

  test('on its own, it runs vectors, traffic, suites and sweeps, and writes and reads traces', async () => {
    const result = await run(moved(), 'model');
    expect(result).toMatchObject({ statuses: Array(3).fill('passed'), globalRequire: false });
    expect(result).toEqual(unbundled.model);
  });

  test('it has threads beside the package, and does the same work without them on its own', async () => {
    const { curves } = unbundled.threads;
    expect(await run(bundle, 'threads')).toEqual({ threads: 1, curves });
    expect(await run(moved(), 'threads')).toEqual({ threads: 0, curves });
  });

  test.each(['virtual', 'rtl verilator', 'rtl cxxrtl'])(
    'beside the package, board %s passes',
    async (board) => {
      expect(await run(bundle, 'board', ...board.split(' '))).toEqual({ status: 'passed', exercised: true });
    },
  );

  test('beside the package, it finds the bundled suites', async () => {
    expect(await run(bundle, 'bundledSuites')).toBeGreaterThan(100);
  });

  test.each(['board virtual', 'board rtl', 'board no-such-port', 'bundledSuites'])(
    'on its own, %s says what to install',
    async (job) => {
      expect(await run(moved(), ...job.split(' '))).toEqual(REFUSAL);
    },
  );

  test("it does not use another version's files", async () => {
    const other = { 'node_modules/flitrig/package.json': '{ "name": "flitrig", "version": "0.0.1" }' };
    expect(await run(moved(other), 'bundledSuites')).toEqual(REFUSAL);
  });
});
