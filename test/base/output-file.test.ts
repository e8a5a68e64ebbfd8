import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { copyOutputFile, OutputFile, writeOutputFile } from '../../src/base/output-file.js';
import { guardOutputs } from '../../src/cli/output-guard.js';
import { scratch } from '../support/files.js';

const read = (file: string) => readFileSync(file, 'utf8');

/** Runs code with the built writer in a process of its own, which a shell starts after `setUp`. */
function inChild(code: string, cwd: string, setUp = ':') {
  const script = `import * as files from ${JSON.stringify(resolve('dist/base/output-file.js'))}; ${code}`;
  const node = [process.execPath, '--input-type=module', '-e', script];
  return spawnSync('sh', ['-c', `${setUp}; exec "$@"`, 'sh', ...node], { cwd, encoding: 'utf8' });
}

test('a write that the system refuses keeps the earlier file, and leaves no part of a new one', () => {
  const path = scratch({ old: 'earlier', copy: 'earlier', big: 'x'.repeat(9000) });
  symlinkSync('old', path('link'));
  const attempts = `[
    ...['old', 'link', 'new'].map((name) => () => files.writeOutputFile(name, ['start', 'x'.repeat(9000)])),
    () => files.copyOutputFile('big', 'copy'),
  ].forEach((attempt) => { try { attempt() } catch (error) { console.log(error.name, error.place.file) } })`;
  const { stdout } = inChild(attempts, path(), 'ulimit -f 4');
  expect(stdout).toBe('InputError old\nInputError link\nInputError new\nInputError copy\n');
  expect([read(path('old')), read(path('copy'))]).toEqual(['earlier', 'earlier']);
  expect(readdirSync(path()).sort()).toEqual(['big', 'copy', 'link', 'old']);
});

test('a kill keeps the earlier file, and only a new trace is left in part under its name', () => {
  const path = scratch({ old: 'earlier', 'old.trace': 'earlier' });
  const code = `for (const name of ['old', 'new', 'old.trace', 'new.trace'])
    new files.OutputFile(name, { usableInPart: name.endsWith('.trace') }).write('half');
  process.kill(process.pid, 'SIGKILL')`;
  expect(inChild(code, path()).signal).toBe('SIGKILL');
  const left = readdirSync(path()).map((name) => [name.replace(/\.\w{8}\./, '.N.'), read(path(name))]);
  expect(Object.fromEntries(left)).toEqual({
    old: 'earlier',
    'old.trace': 'earlier',
    'new.trace': 'half',
    'old.N.partial': 'half',
    'new.N.partial': 'half',
    'old.trace.N.partial': 'half',
  });
});

test.each([
  ['an earlier file', { file: 'earlier' }, {}],
  ['a new file', {}, {}],
  ['a new trace', {}, { usableInPart: true }],
])('two writers of %s do not mix', (_, files, options) => {
  const path = scratch(files);
  const writers = [0, 1].map(() => new OutputFile(path('file'), options));
  for (const round of [0, 1]) writers.forEach((writer, i) => writer.write(`${'ab'[i]}${round}`));
  for (const writer of writers) writer.close();
  expect([read(path('file')), readdirSync(path())]).toEqual(['b0b1', ['file']]);
});

test('links stay links, also to a file that is yet to be made, and a loop of them is refused', () => {
  const path = scratch({ 'a/b/old': 'earlier' });
  const links = { folder: 'a/b', old: 'folder/old', 'a/b/new': '../made', loop: 'loop' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, path(name));
  writeOutputFile(path('old'), ['one']);
  writeOutputFile(path('folder/new'), ['two']);
  expect(() => writeOutputFile(path('loop'), ['three'])).toThrow(/loop: .*links/);
  expect([read(path('a/b/old')), read(path('a/made'))]).toEqual(['one', 'two']);
  expect(Object.keys(links).filter((name) => !lstatSync(path(name)).isSymbolicLink())).toEqual([]);
});

test('no other module writes files, but into a folder of its own', () => {
  const writers = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter(
    (name) =>
      /\.tsx?$/.test(name) &&
      /\b((writeFile|appendFile|copyFile|cp)(Sync)?|createWriteStream)\(/.test(read(`src/${name}`)),
  );
  expect(writers.sort()).toEqual(['base/output-file.ts', 'hdl/tools.ts']);
});

test.each([0o600, 0o666, 0o755])('a replaced file keeps its mode %i', (mode) => {
  const file = scratch({ file: 'earlier' })('file');
  chmodSync(file, mode);
  writeOutputFile(file, ['new']);
  expect(statSync(file).mode & 0o777).toBe(mode);
});

test('a copy of several blocks is exact, under the longest name, and onto itself', () => {
  const content = Buffer.alloc(2_500_000, 'seven..');
  const path = scratch({ source: content });
  const copy = path('n'.repeat(255));
  copyOutputFile(path('source'), copy);
  copyOutputFile(copy, copy);
  expect(readFileSync(copy).equals(content)).toBe(true);
});

test.each([
  ['export run.trace --out run.trace', '--out would replace'],
  ['export run.trace --out link', '--out would replace'],
  ['run net --packets list.csv --channels list.csv', '--channels would replace'],
  ['test folder --junit a.yaml', '--junit would replace the YAML file'],
  ['test folder --junit new --trace new', '--trace and --junit name one file'],
  ['test folder --junit list.csv --trace run.trace', undefined],
  ['test folder --junit /dev/null --trace /dev/null', undefined],
  ['import list.csv --out a.yaml', undefined],
])('flitrig %s', (line, refusal) => {
  const path = scratch({ 'run.trace': '', 'list.csv': '', 'a.yaml': '' });
  symlinkSync('run.trace', path('link'));
  const [name, ...words] = line.split(' ');
  const command = new Command(name).argument('[paths...]');
  for (const flag of ['out', 'trace', 'junit', 'packets', 'channels']) command.option(`--${flag} <file>`);
  command.parse(
    words.map((word) => (/^[-/]/.test(word) ? word : path(word))),
    { from: 'user' },
  );
  if (refusal) expect(() => guardOutputs(command)).toThrow(refusal);
  else expect(() => guardOutputs(command)).not.toThrow();
});
