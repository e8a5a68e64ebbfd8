import ts from 'typescript';

const { factory } = ts;

const constant = (name: string, value: string): ts.Statement =>
  factory.createVariableStatement(
    undefined,
    factory.createVariableDeclarationList(
      [factory.createVariableDeclaration(name, undefined, undefined, factory.createIdentifier(value))],
      ts.NodeFlags.Const,
    ),
  );

/** `import { A } from './a.js'` becomes `import { A as A$ } from './a.js'; const A = A$`. */
function localImport(statement: ts.ImportDeclaration): ts.Statement[] {
  const { importClause: clause, moduleSpecifier: from } = statement;
  const bindings = clause?.namedBindings;
  if (!clause || !bindings || !ts.isNamedImports(bindings)) return [statement];
  const renamed = bindings.elements.map(({ propertyName, name }) =>
    factory.createImportSpecifier(false, propertyName ?? name, factory.createIdentifier(`${name.text}$`)),
  );
  return [
    factory.createImportDeclaration(
      undefined,
      factory.createImportClause(undefined, clause.name, factory.createNamedImports(renamed)),
      from,
    ),
    ...bindings.elements.map(({ name }) => constant(name.text, `${name.text}$`)),
  ];
}

/** `export const A = 1` becomes `const A = 1; const A$ = A; export { A$ as A }`. */
function localExport(statement: ts.VariableStatement): ts.Statement[] {
  const { modifiers, declarationList: list } = statement;
  const names = list.declarations.flatMap(({ name }) => (ts.isIdentifier(name) ? [name.text] : []));
  const exported = modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
  if (!exported || !(list.flags & ts.NodeFlags.Const) || names.length < list.declarations.length)
    return [statement];
  return [
    factory.updateVariableStatement(statement, undefined, list),
    ...names.map((name) => constant(`${name}$`, name)),
    factory.createExportDeclaration(
      undefined,
      false,
      factory.createNamedExports(names.map((name) => factory.createExportSpecifier(false, `${name}$`, name))),
    ),
  ];
}

/**
 * V8 folds a module's private constants into the code that uses them, but loads and checks an imported or exported
 * one at every use, which costs a chip up to a third of its time. This gives each a private twin. The modules that
 * it is applied to must not import one another in a cycle, or they fail as they load; import-cycles.js sees to that.
 */
export const localBindings: ts.TransformerFactory<ts.SourceFile> = () => (file) =>
  factory.updateSourceFile(
    file,
    file.statements.flatMap((statement) => {
      if (ts.isImportDeclaration(statement)) return localImport(statement);
      return ts.isVariableStatement(statement) ? localExport(statement) : [statement];
    }),
  );
