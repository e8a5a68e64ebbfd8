import { ESLint, Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { importCycles } from '../scripts/import-cycles.js';
import { scratch } from './support/files.js';

const config = {
  files: ['**/*.ts'],
  languageOptions: { parser: tseslint.parser },
  plugins: { own: { rules: { importCycles } } },
  rules: { 'own/importCycles': 'error' as const },
};

/** Lints a.ts, which imports b.tsx, which imports c.ts, which has this text. */
function objections(last: string) {
  const first = "import 'node:fs';\nimport { b } from './b.js';";
  const path = scratch({ 'a.ts': first, 'b.tsx': "export * from './c.js';", 'c.ts': last });
  const messages = new Linter({ cwd: path() }).verify(first, config, path('a.ts'));
  return messages.map(({ line, message }) => `${line}: ${message}`);
}

test.each([
  "import { a } from './a.js';",
  "import { type A } from './a.js';",
  "import type { A } from './a.js';",
  "import './a.js';",
  "export { a } from './a.js';",
  "export * as a from './a.js';",
  "await import('./a.js');",
  "type A = import('./a.js').A;",
])('a cycle that is closed by %s is reported', (last) => {
  expect(objections(last)).toEqual(['2: import cycle: a.ts → b.tsx → c.ts → a.ts']);
});

test.each([
  ['a comment', "// import './a.js';"],
  ['a package of the same name', "import 'a.js';"],
  ['a cycle among other files', "import './b.js';"],
])('%s is not', (_, last) => {
  expect(objections(last)).toEqual([]);
});

test('the rule is on for src/', async () => {
  const { rules } = await new ESLint().calculateConfigForFile('src/core/any.ts');
  expect(rules['flitrig/import-cycles']).toEqual([2]);
});
