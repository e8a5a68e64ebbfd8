import { join } from 'node:path';
import ts from 'typescript';

/** A strict user's. `skipLibCheck` would hide a declaration that does not resolve, whose types become `any`. */
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  noUnusedLocals: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
};

/** Writes the declarations of src/ as `npm run prepare` does, but into `folder`. */
export function emitDeclarations(folder: string) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const emitting = { ...options, noCheck: true, emitDeclarationOnly: true, outDir: folder };
  ts.createProgram([join(process.cwd(), 'src/index.ts')], emitting).emit();
}

/** The errors in a user's program and in flitrig's declarations. `edit` changes each file's text as it is read. */
export function compileErrors(project: string, file: string, edit = (text: string) => text) {
  const host = ts.createCompilerHost(OPTIONS);
  const isOwn = (name: string) => name.startsWith(project);
  host.getCurrentDirectory = () => project;
  host.readFile = (name) => (isOwn(name) ? edit(ts.sys.readFile(name) ?? '') : ts.sys.readFile(name));
  const program = ts.createProgram([join(project, file)], OPTIONS, host);
  return program
    .getSourceFiles()
    .filter(({ fileName }) => isOwn(fileName))
    .flatMap((own) => [...program.getSyntacticDiagnostics(own), ...program.getSemanticDiagnostics(own)])
    .map((error) => ts.formatDiagnostic(error, host).trim());
}

/** The names in a module's export clauses, or in its imports from `from`. */
export function namesIn(text: string, from?: string) {
  const { statements } = ts.createSourceFile('module.ts', text, ts.ScriptTarget.Latest);
  return statements
    .flatMap((statement) => {
      if (!from && ts.isExportDeclaration(statement)) {
        if (!statement.exportClause || !ts.isNamedExports(statement.exportClause))
          throw new Error('`export *` hides its names');
        return statement.exportClause.elements.map(({ name }) => name.text);
      }
      if (!ts.isImportDeclaration(statement) || (statement.moduleSpecifier as ts.StringLiteral).text !== from)
        return [];
      return (statement.importClause!.namedBindings as ts.NamedImports).elements.map(({ name }) => name.text);
    })
    .sort();
}
