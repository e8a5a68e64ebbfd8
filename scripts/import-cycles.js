import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The source files that a text imports in any way, each with the offset of its name in the text. */
function importsIn(text, file) {
  const imports = [];
  const visit = (node) => {
    const dynamic = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    const name = dynamic ? node.arguments[0] : (node.moduleSpecifier ?? node.argument?.literal);
    if (name?.text?.startsWith('.')) {
      const stem = resolve(dirname(file), name.text).replace(/\.js$/, '');
      const target = [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
      if (target) imports.push({ target, pos: name.pos });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  return imports;
}

/** An editor keeps ESLint running, so an entry holds only until its file changes. */
const known = new Map();

function importsOf(file) {
  const modified = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (modified === undefined) return [];
  if (known.get(file)?.modified !== modified)
    known.set(file, { modified, imports: importsIn(readFileSync(file, 'utf8'), file) });
  return known.get(file).imports;
}

/** A chain of imports that leads from one file to another by way of none in `seen`, if there is one. */
function chain(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const { target } of importsOf(from)) {
    const rest = chain(target, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/**
 * Forbids cycles of imports, which the build's copying of constants (local-bindings.ts) cannot load. Imports of types
 * count too: `import { type A }` still loads its module under `verbatimModuleSyntax`.
 *
 * @type {import('eslint').Rule.RuleModule}
 */
export const importCycles = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    Program() {
      const { cwd, sourceCode } = context;
      const file = resolve(cwd, context.filename);
      const seen = new Set();
      for (const { target, pos } of importsIn(sourceCode.text, file)) {
        const cycle = chain(target, file, seen);
        if (!cycle) continue;
        const names = [file, ...cycle].map((path) => relative(cwd, path));
        context.report({
          loc: sourceCode.getLocFromIndex(pos),
          message: `import cycle: ${names.join(' → ')}`,
        });
      }
    },
  }),
};
