/** A program written for each release must compile against today's declarations. Mend the code, never the program. */
import { cpSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compileErrors, emitDeclarations, namesIn } from '../releases/declarations.js';
import { scratch } from '../support/files.js';
import { installIn } from '../support/installed.js';

const project = realpathSync(scratch({}, afterAll)());

beforeAll(() => emitDeclarations(join(installIn(project, '@types/node'), 'dist')));

describe.each(readdirSync('fixtures/releases'))("release %s's program", (version) => {
  const stored = (name: string) => join('test/releases', version, name);
  const file = `${version}.mts`;
  beforeAll(() => cpSync(stored('program.mts'), join(project, file)));

  // An import that it did not use would be a compile error.
  test('imports everything that the release exported', () => {
    expect(namesIn(readFileSync(stored('program.mts'), 'utf8'), 'flitrig')).toEqual(
      readFileSync(stored('exports.txt'), 'utf8').trim().split('\n'),
    );
  });

  test('compiles', () => {
    expect(compileErrors(project, file)).toEqual([]);
  });

  test.each([
    ['a type', 'Shard'],
    ['an option', 'tracesPins'],
    ['a method', 'wideFlit'],
  ])('does not compile if %s, %s, is gone', (_, name) => {
    const rename = (text: string) =>
      text.includes("from 'flitrig'")
        ? text
        : text.replace(new RegExp(`\\b${name}\\b`, 'g'), `${name}Renamed`);
    expect(compileErrors(project, file, rename)).toContainEqual(expect.stringMatching(`^${file}.*'${name}'`));
  });
});
