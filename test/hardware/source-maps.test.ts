import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratch } from '../support/files.js';
import { installIn } from '../support/installed.js';

const project = scratch({}, afterAll);
let root: string;
beforeAll(() => void (root = installIn(project())));

// The build rewrites the imports and constants of core/ and chips/, and leaves those of the other folders.
test.each([
  ['core', "new flitrig.Topology('mesh', [2, 2]).locate('9,9')"],
  ['chips', "flitrig.assembleStarp('nonsense')"],
  ['base', "new flitrig.TraceReader('missing.trace')"],
])(
  "an installed package's stack trace names the line in src/%s that threw, and quotes it",
  (folder, call) => {
    const script = `import * as flitrig from 'flitrig'; ${call}`;
    const args = ['--enable-source-maps', '--input-type=module', '--eval', script];
    const { stderr } = spawnSync(process.execPath, args, { cwd: project(), encoding: 'utf8' });
    const [, file, line, column] = /^ +at .*?(\/[^(\n]*):(\d+):(\d+)\)?$/m.exec(stderr)!;
    const source = relative(root, file);
    expect(source).toMatch(new RegExp(`^src/${folder}/.*\\.ts$`));
    const text = readFileSync(source, 'utf8').split('\n')[Number(line) - 1];
    expect(text.slice(Number(column) - 1)).toMatch(/^new \w+Error\(/);
    expect(stderr).toContain(text);
  },
);

test('the build removes the map of a source that is gone, and writes one that is missing', () => {
  const path = scratch({
    'tsconfig.json': readFileSync('tsconfig.json'),
    'src/cli/main.ts': 'export {};',
    'dist/cli/main.js': '',
    'dist/cli/gone.js': '',
    'dist/cli/gone.js.map': '',
  });
  execFileSync(resolve('node_modules/.bin/tsx'), [resolve('scripts/build.ts')], { cwd: path() });
  expect(readdirSync(path('dist/cli')).sort()).toEqual(['main.js', 'main.js.map']);
});
