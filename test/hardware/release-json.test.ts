/** Every key that a release printed with `--json` must still be printed, with its type. Mend the code, never the keys. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { keysOf, shapesOf, type Shape } from '../releases/json-keys.js';
import { CLI } from '../support/cli.js';

describe.each(readdirSync('fixtures/releases'))('release %s', (version) => {
  const stored: Record<string, Shape> = JSON.parse(
    readFileSync(join('test/releases', version, 'json-keys.json'), 'utf8'),
  );
  const commands = Object.keys(stored);
  let today: Record<string, Shape>;
  beforeAll(async () => void (today = await shapesOf(CLI, join('fixtures/releases', version), commands)));

  test.each(commands)('flitrig %s', (command) => {
    const { exit, keys } = today[command];
    const missing = stored[command].keys.filter((key) => !keys.includes(key));
    expect({ exit, missing }).toEqual({ exit: stored[command].exit, missing: [] });
  });

  test('every command of its interface that has --json is among them', () => {
    const flags = readFileSync(join('fixtures/releases', version, 'interface.txt'), 'utf8');
    const names = [...flags.matchAll(/^flitrig (\S+) --json$/gm)].map(([, name]) => name);
    const covered = commands.filter((line) => line.endsWith('--json')).map((line) => line.split(' ')[0]);
    expect(new Set(covered)).toEqual(new Set(names));
  });
});

test('keys are found within objects and arrays, with their types', () => {
  expect(keysOf({ a: [{ b: 1 }, null], c: { d: '' } })).toEqual([
    'a: array',
    'a[]: object',
    'a[].b: number',
    'a[]: null',
    'c: object',
    'c.d: string',
  ]);
});
