import { dirname, relative, resolve, sep } from 'node:path';

/** A folder of src/ imports only from itself and those before it. */
const LAYERS = [
  'base',
  'core',
  'netlist',
  'chips',
  'traffic',
  'trace',
  'waveforms',
  'board',
  'hdl',
  'run',
  'farm',
  'vectors',
  'assurance',
  'studies',
  'worker',
  'ui',
  'cli',
  'index.ts',
];

/** The folder of src/chips that is no chip, but parts that chips share. */
const SHARED = 'automata';

/** @type {(from: string[], to: string[]) => string | undefined} Both are paths within src/. */
function objection(from, to) {
  const [own, other] = [from, to].map((path) => LAYERS.indexOf(path[0].replace(/\.js$/, '.ts')));
  if (own < 0 || other < 0) return `${own < 0 ? from[0] : to[0]} is no layer of src/`;
  if (other > own) return `${from[0]} may not import ${to[0]}, which lies above it`;
  const entersChip =
    to[0] === 'chips' && to.length > 2 && !(from[0] === 'chips' && [from[1], SHARED].includes(to[1]));
  if (entersChip && from[0] !== 'index.ts' && from.join('/') !== 'chips/registry.ts') {
    return `only the registry may import the chip ${to[1]}`;
  }
  if (from[0] === 'chips' && from.length > 2 && to.join('/') === 'chips/registry.js')
    return 'no chip may import another';
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const importDirection = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const within = (path) => relative(resolve(context.cwd, 'src'), path).split(sep);
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const message = objection(
        within(context.filename),
        within(resolve(dirname(context.filename), source.value)),
      );
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
