/** Finds the files of the modules, interfaces and packages that a design uses and does not hold. */
import { dirname, join, resolve } from 'node:path';
import { includedAt, isVhdl, readTokens, type Design } from './preprocess.js';
import { kindOf } from './tables.js';
import { CONDITIONAL, isName, wordAt, type Token } from './tokens.js';

export interface Libraries {
  /** Folders with a file for each module, under the module's name. */
  readonly folders: readonly string[];
  /** What those names end in, besides .sv and .v. */
  readonly extensions: readonly string[];
  /** Files that count only if they hold a module that is missing. */
  readonly files: readonly string[];
}

const DECLARATION = /^(module|macromodule|interface|package|primitive)$/;
/** Some tools define these and others do not, so both branches count. */
const TOOL_MACRO = /^(SYNTHESIS|YOSYS|VERILATOR|verilator)$/;

/** Follows `ifdef's, so that a file which only a dead branch needs is left alone. */
class Conditions {
  private readonly open: { live: boolean; taken: boolean }[] = [];

  constructor(readonly macros: Set<string>) {}

  get live(): boolean {
    return this.open.every(({ live }) => live);
  }

  follow(directive: string, name: string): void {
    const taken = !directive.startsWith('`if') && (this.open.pop()?.taken ?? false);
    if (directive === '`endif') return;
    const unsure = directive !== '`else' && TOOL_MACRO.test(name) && !this.macros.has(name);
    const holds = directive === '`else' || this.macros.has(name) !== (directive === '`ifndef');
    this.open.push({ live: !taken && (holds || unsure), taken: taken || (holds && !unsure) });
  }
}

interface Contents {
  readonly declared: Set<string>;
  /** Names that stand where a module's or an interface's can. */
  readonly used: Set<string>;
  readonly packages: Set<string>;
}

function mayNameModule(tokens: readonly Token[], at: number): boolean {
  const following = wordAt(tokens, at + 1);
  if (tokens[at].macro !== undefined || following === '#' || following.startsWith('`')) return true;
  return isName(following) || (following === '.' && isName(wordAt(tokens, at + 3)));
}

function contentsOf(file: string, includes: readonly string[], macros: Set<string>): Contents {
  const contents: Contents = { declared: new Set(), used: new Set(), packages: new Set() };
  const seen = new Set<string>();
  const read = (path: string): void => {
    const [tokens, conditions] = [readTokens(path), new Conditions(macros)];
    seen.add(path);
    tokens.forEach(({ word }, at) => {
      const following = wordAt(tokens, /^(automatic|static)$/.test(wordAt(tokens, at + 1)) ? at + 2 : at + 1);
      if (CONDITIONAL.test(word)) return conditions.follow(word, following);
      if (!conditions.live) return;
      if (word === '`include') {
        const included = includedAt(tokens, at, [dirname(path), ...includes]);
        if (included && !seen.has(included)) read(included);
      } else if (word === '`define') macros.add(following);
      else if (word === '`undef') macros.delete(following);
      else if (DECLARATION.test(word)) contents.declared.add(following);
      else if (following === '::') contents.packages.add(word);
      else if (/^[A-Za-z_]/.test(word) && mayNameModule(tokens, at)) contents.used.add(word);
    });
  };
  read(file);
  return contents;
}

/** The design's files and those that it needs from the libraries. A package comes before its first user. */
export function withLibraries(
  { top, files, includes = [], defines = {} }: Design,
  libraries: Libraries,
): string[] {
  if (files.some(isVhdl)) return [...files];
  const macros = new Set(Object.keys(defines));
  const declared = new Set<string>();
  const scanned = new Map<string, Contents>();
  const scan = (file: string): Contents => {
    const contents = scanned.get(resolve(file)) ?? contentsOf(file, includes, macros);
    scanned.set(resolve(file), contents);
    for (const name of contents.declared) declared.add(name);
    return contents;
  };
  const given = files.map(scan);
  const shelved = libraries.files.map((file) => ({ file, ...contentsOf(file, includes, new Set(macros)) }));
  const find = (name: string): string | undefined =>
    shelved.find((each) => each.declared.has(name))?.file ??
    [...libraries.folders, ...includes]
      .flatMap((folder) => [...libraries.extensions, '.sv', '.v'].map((end) => join(folder, name + end)))
      .find(
        (file) => kindOf(file) === 'file' && contentsOf(file, includes, new Set(macros)).declared.has(name),
      );

  const ordered: string[] = [];
  const wanted = new Set([top, ...Object.values(defines).map(String).filter(isName)]);
  const need = (name: string): void => {
    const file = declared.has(name) ? undefined : find(name);
    if (file !== undefined && !scanned.has(resolve(file))) add(file, scan(file));
  };
  const add = (file: string, { packages, used }: Contents): void => {
    packages.forEach(need);
    ordered.push(file);
    for (const name of used) wanted.add(name);
  };
  files.forEach((file, index) => add(file, given[index]));
  // A set's loop also visits what is added while it runs.
  wanted.forEach(need);
  return ordered;
}
