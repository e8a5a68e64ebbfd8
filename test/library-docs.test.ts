import ts from 'typescript';
import { expect, test } from 'vitest';

test('every export of the library has a doc comment, and the main ones an example', () => {
  const program = ts.createProgram(['src/index.ts'], {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
    jsx: ts.JsxEmit.Preserve,
  });
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile('src/index.ts')!)!)
    .map((alias) => checker.getAliasedSymbol(alias));
  const names = (symbols: ts.Symbol[]) => symbols.map(({ name }) => name);
  expect(names(exported.filter((symbol) => symbol.getDocumentationComment(checker).length === 0))).toEqual(
    [],
  );
  expect(
    names(exported.filter((symbol) => symbol.getJsDocTags().some(({ name }) => name === 'example'))),
  ).toEqual(
    expect.arrayContaining([
      'checkVector',
      'createNetwork',
      'replayVector',
      'runSuite',
      'runTraffic',
      'sweep',
    ]),
  );
});
