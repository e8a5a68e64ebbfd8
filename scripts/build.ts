/**
 * Compiles the files of src/ that have changed to dist/, with source maps. It checks no types, and `prepare` adds the
 * declarations.
 */
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

/** What runs in every tick. */
const HOT = /^src[\\/](core|netlist|chips|traffic)[\\/]/;
const EMITTED = /\.(js|js\.map|d\.ts)$/;
const RECIPE = ['tsconfig.json', 'scripts/build.ts', 'scripts/local-bindings.ts'];

const modified = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
const outputOf = (source: string): string => join('dist', source.replace(/\.tsx?$/, '.js'));

/** TypeScript compiles each file as if its output stood beside it, so the map's path to the source is put right. */
function writeMap(source: string, text: string): void {
  const output = outputOf(source);
  const path = relative(dirname(output), join('src', source)).replaceAll(sep, '/');
  writeFileSync(`${output}.map`, JSON.stringify({ ...(JSON.parse(text) as object), sources: [path] }));
}

async function compile(sources: readonly string[]): Promise<void> {
  const [{ default: ts }, { localBindings }] = await Promise.all([
    import('typescript'),
    import('./local-bindings.js'),
  ]);
  const { compilerOptions } = JSON.parse(readFileSync('tsconfig.json', 'utf8')) as {
    compilerOptions: unknown;
  };
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, '.');
  for (const source of sources) {
    const fileName = join('src', source);
    const {
      outputText,
      sourceMapText = '',
      diagnostics = [],
    } = ts.transpileModule(readFileSync(fileName, 'utf8'), {
      fileName,
      // The maps hold the sources, since src/ is not published.
      compilerOptions: { ...options, module: ts.ModuleKind.ESNext, sourceMap: true, inlineSources: true },
      reportDiagnostics: true,
      transformers: { after: HOT.test(fileName) ? [localBindings] : [] },
    });
    for (const { messageText } of diagnostics) {
      console.error(`${fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
      process.exitCode = 1;
    }
    if (diagnostics.length > 0) continue;
    mkdirSync(dirname(outputOf(source)), { recursive: true });
    writeFileSync(outputOf(source), outputText);
    writeMap(source, sourceMapText);
  }
}

const sources = filesIn('src').filter((file) => /(?<!\.d)\.tsx?$/.test(file));
const outputs = new Set(sources.map(outputOf));
for (const file of filesIn('dist').map((name) => join('dist', name)))
  if (EMITTED.test(file) && !outputs.has(file.replace(EMITTED, '.js'))) rmSync(file);

const recipe = Math.max(...RECIPE.map(modified));
const built = (file: string): number => Math.min(modified(outputOf(file)), modified(`${outputOf(file)}.map`));
const stale = sources.filter((file) => Math.max(recipe, modified(join('src', file))) >= built(file));
if (stale.length > 0) await compile(stale);
chmodSync('dist/cli/main.js', 0o755);
