import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { XMLParser } from 'fast-xml-parser';
import { NEVER, tap } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { junitReport, uniqueNames } from '../../src/vectors/junit.js';
import { outcomeOf } from '../../src/vectors/vector-test.js';
import { start } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { serve } from '../support/runs.js';

const vector = (name: string, expectation = 'received: [[1]]') => `name: ${name}
network: { chip: starp, topology: mesh, size: [1, 1] }
steps:
  - send: { from: [0, 0], to: [0, 0], data: [1] }
  - run: idle
  - expect: { node: [0, 0], ${expectation} }
`;
const passed = (name: string, file: string) => ({ name, file, ...outcomeOf({ status: 'passed' }) });
const GREEN = junitReport([passed('earlier', 'a.yaml')]);

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '',
  isArray: (tag) => tag === 'testsuite' || tag === 'testcase',
});
const casesOf = (xml: string) => parser.parse(xml).testsuites.testsuite.flatMap(({ testcase }) => testcase);

function project(files: Record<string, string> = {}) {
  const path = scratch({
    'a.yaml': vector('a', 'received: [[1]], recorded: true'),
    'r.xml': GREEN,
    ...files,
  });
  return {
    path,
    run: (line: string) => start(['test', ...line.split(' ')], { cwd: path() }),
    cases: () => casesOf(readFileSync(path('r.xml'), 'utf8')),
  };
}

describe('an earlier report', () => {
  test.each([
    ['a.yaml --update --board ./missing --timeout 0.1 --junit r.xml', 3, /did not finish: .*missing/],
    ['--update --junit r.xml', 2, /did not finish: --update needs/],
    ['a.yaml --baud fast --junit=r.xml', 2, /did not finish: .*--baud/],
    ['a.yaml --junit r.xml --trace r.xml', 2, /did not finish: .*name one file/],
    ['a.yaml --junit r.xml --queu=redis://me:secret@lab', 2, /did not finish: .*redis:\/\/\*\*\*@lab/],
  ])('gives way to the error of `test %s`', async (line, code, message) => {
    const { run, cases } = project();
    expect((await run(line).result).code).toBe(code);
    expect(cases()).toMatchObject([{ error: { message: expect.stringMatching(message) } }]);
  });

  test.each(['r.xml', 'new/r.xml'])('or a new one, %s, holds an error after a kill', async (file) => {
    const { run, path } = project();
    const board = serve((bytes) => (bytes.pipe(tap(() => child.kill('SIGKILL'))).subscribe(), NEVER));
    const { child, result } = run(`a.yaml --board ${board.path} --junit ${file}`);
    expect((await result).code).toBeNull();
    expect(casesOf(readFileSync(path(file), 'utf8'))).toMatchObject([
      { error: { message: 'the run did not finish' } },
    ]);
  });

  test('is all that a usage error replaces, and --help leaves it', async () => {
    const { run, path } = project();
    const before = readFileSync(path('a.yaml'), 'utf8');
    for (const line of ['--junit a.yaml --bad', '--junit new.yaml --bad', '--junit r.xml --help'])
      await run(line).result;
    expect([readFileSync(path('a.yaml'), 'utf8'), readFileSync(path('r.xml'), 'utf8')]).toEqual([
      before,
      GREEN,
    ]);
    expect(existsSync(path('new.yaml'))).toBe(false);
  });
});

test('a pipe gets the final report alone', async () => {
  const { path, run } = project();
  execFileSync('mkfifo', [path('pipe')]);
  const [{ code }, report] = await Promise.all([
    run('a.yaml --junit pipe').result,
    readFile(path('pipe'), 'utf8'),
  ]);
  expect([code, casesOf(report)]).toMatchObject([0, [{ name: 'a [1 recorded]' }]]);
});

describe('names of cases', () => {
  test('change only where they are shared, and never into one that is taken', () => {
    const cases = [
      ['x', 'v/a.yaml'],
      ['x', 'v/b.yaml'],
      ['x', 'v/b.yaml'],
      ['x (a.yaml)', 'v/c.yaml'],
      ['x', 'w/a.yaml'],
    ];
    expect(uniqueNames(cases.map(([name, file]) => ({ name, file })))).toEqual([
      'x (a.yaml, 2)',
      'x (b.yaml)',
      'x (b.yaml, 2)',
      'x (a.yaml)',
      'x',
    ]);
  });

  test("differ after escaping, and from the report's own", () => {
    const results = [
      passed('\u001b', 'v/a.yaml'),
      passed('\\u001b', 'v/b.yaml'),
      passed('set-up 1', 'flitrig/a.yaml'),
    ];
    const keys = casesOf(junitReport(results, ['bad'])).map(({ classname, name }) => `${classname} ${name}`);
    expect(new Set(keys).size).toBe(4);
  });

  test('are the same in a shard and under a filter', async () => {
    const { run, cases } = project({ 'v/b.yaml': vector('twin'), 'v/c.yaml': vector('twin') });
    for (const [flags, names] of [
      ['--workers 1', ['twin (b.yaml)', 'twin (c.yaml)']],
      ['--shard 2/2', ['twin (c.yaml)']],
      ['--filter c.yaml', ['twin (c.yaml)']],
    ]) {
      expect((await run(`v --junit r.xml ${flags}`).result).code).toBe(0);
      expect(cases().map(({ name }) => name)).toEqual(names);
    }
  });
});
