import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { importDirection } from '../scripts/import-direction.js';

const config = {
  files: ['**/*.ts'],
  plugins: { own: { rules: { importDirection } } },
  rules: { 'own/importDirection': 'error' as const },
};

test.each([
  ['src/trace/a.ts', "import '../core/pins.js'", 0],
  ['src/chips/starp/a.ts', "import '../arbiter.js'", 0],
  ['src/chips/mrc/a.ts', "import '../automata/shape.js'", 0],
  ['src/chips/registry.ts', "import './starp/index.js'", 0],
  ['src/core/a.ts', "import '../trace/reader.js'", 1],
  ['src/board/sync/a.ts', "await import('../../cli/main.js')", 1],
  ['src/vectors/a.ts', "export * from '../index.js'", 1],
  ['src/chips/trc/a.ts', "import '../starp/flit.js'", 1],
  ['src/chips/trc/a.ts', "import '../registry.js'", 1],
  ['src/chips/automata/a.ts', "import '../mrc/router.js'", 1],
  ['src/cli/a.ts', "import '../chips/starp/flit.js'", 1],
  ['src/base/a.ts', "import './text.js'", 0],
  ['src/core/a.ts', "import '../base/errors.js'", 0],
  ['src/base/a.ts', "import '../core/pins.js'", 1],
  ['src/waveforms/a.ts', "import '../trace/reader.js'", 0],
  ['src/trace/a.ts', "import '../waveforms/export.js'", 1],
  ['src/waveforms/a.ts', "import '../board/board.js'", 1],
  ['src/hdl/a.ts', "import '../board/board.js'", 0],
  ['src/board/a.ts', "import '../hdl/verilog.js'", 1],
  ['src/run/a.ts', "import '../hdl/verilog.js'", 0],
  ['src/hdl/a.ts', "import '../run/run.js'", 1],
  ['src/farm/a.ts', "import '../run/run.js'", 0],
  ['src/run/a.ts', "import '../farm/job.js'", 1],
  ['src/assurance/a.ts', "import '../vectors/vector.js'", 0],
  ['src/vectors/a.ts', "import '../assurance/grade.js'", 1],
  ['src/studies/a.ts', "import '../assurance/grade.js'", 0],
  ['src/assurance/a.ts', "import '../studies/statistics.js'", 1],
  ['src/elsewhere/a.ts', "import '../base/errors.js'", 1],
])('in %s, %s draws %i objections', (file, code, count) => {
  expect(new Linter().verify(code, config, file).map(({ ruleId }) => ruleId)).toEqual(
    Array(count).fill('own/importDirection'),
  );
});
