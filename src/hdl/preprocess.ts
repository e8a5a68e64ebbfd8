/**
 * A user's files as a build holds them: independent of include paths, command-line defines and the working
 * directory, and respelt so that every tool reads them alike. Each keeps its line numbers.
 */
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError, withFile } from '../base/errors.js';
import type { Hdl } from '../core/chip.js';
import { flattenArrayPorts } from './array-ports.js';
import { respellChecks } from './system-tasks.js';
import { kindOf, READMEM, stringsOf, Tables } from './tables.js';
import { render, respell, stringIn, tokenise, wordAt, type Token } from './tokens.js';

export type Design = Omit<Hdl, 'port'>;

/** Files by their paths within a build's folder. */
export type Sources = Readonly<Record<string, string>>;

export interface UserFiles {
  readonly sources: Sources;
  /** The user's path of each source that is Verilog or VHDL. */
  readonly origins: ReadonlyMap<string, string>;
  /** The design's, with each table under its name in the build. */
  readonly parameters: Hdl['parameters'];
  /** The top module's ports that were unpacked arrays. */
  readonly arrays: readonly string[];
}

export const isVhdl = (file: string): boolean => /\.vhdl?$/i.test(file);

const safeName = (file: string): string => basename(file).replace(/[^\w.-]/g, '_');

/** Where files go within one folder of a build. Each gets a folder of its own if two share a name. */
export function namesIn(folder: string, files: readonly string[]): string[] {
  const clash = new Set(files.map(safeName)).size < files.length;
  return files.map((file, index) => `${folder}/${clash ? `${index}/` : ''}${safeName(file)}`);
}

const readSource = (file: string): string =>
  withFile(file, () => readFileSync(file, 'utf8')).replace(/^\ufeff/, '');

export const readTokens = (file: string): Token[] => tokenise(readSource(file));

/** The file that the token at `at` includes. One that is not found is no error, as it may lie in a dead `ifdef. */
export function includedAt(
  tokens: readonly Token[],
  at: number,
  folders: readonly string[],
): string | undefined {
  const name = tokens[at].word === '`include' ? stringIn(wordAt(tokens, at + 1)) : undefined;
  if (name === undefined) return undefined;
  return folders.map((folder) => resolve(folder, name)).find((path) => kindOf(path) === 'file');
}

function defineLines(defines: Hdl['defines'] = {}): string {
  return Object.entries(defines)
    .map(([name, value]) => {
      if (!/^[A-Za-z_]\w*$/.test(name) || /[\r\n]|\\$/.test(String(value)))
        throw new InputError(`the define "${name}" must be a name with a value of one line`);
      return `\`define ${name} ${value}\n`;
    })
    .join('');
}

/** The design's Verilog and all that it includes, by their names in the build. */
class VerilogFiles {
  readonly tokens = new Map<string, Token[]>();
  readonly origins = new Map<string, string>();
  private readonly included = new Map<string, string>();

  constructor(private readonly folders: readonly string[]) {}

  add(name: string, file: string, within: readonly string[] = []): void {
    const tokens = readTokens(file);
    this.tokens.set(name, tokens);
    this.origins.set(name, file);
    const chain = [...within, resolve(file)];
    for (let at = 0; at < tokens.length; at++) {
      if (tokens[at].word !== '`include') continue;
      const path = includedAt(tokens, at, [dirname(file), ...this.folders]);
      if (path === undefined) continue;
      // A file that includes itself, and has no guard, would never end.
      const endless = chain.includes(path) && !/`ifn?def/.test(readSource(path));
      if (endless) respell(tokens.slice(at, at + 2));
      else tokens[at + 1].text = `"${this.include(path, chain)}"`;
    }
  }

  private include(path: string, within: readonly string[]): string {
    let name = this.included.get(path);
    if (name === undefined) {
      name = `router/include/${this.included.size}-${safeName(path)}.vh`;
      this.included.set(path, name);
      this.add(name, path, within);
    }
    return name;
  }
}

/** Finds the tables that the sources and the parameters name. The sources' own text never depends on a parameter. */
function gatherTables(design: Design, verilog: VerilogFiles): Pick<UserFiles, 'sources' | 'parameters'> {
  const { includes = [], parameters } = design;
  if (![...verilog.tokens.values()].some((tokens) => tokens.some(({ word }) => READMEM.test(word))))
    return { sources: {}, parameters };
  const folders = [...includes, ...[...verilog.origins.values()].map((file) => dirname(file))];
  const tables = new Tables(folders.map((folder) => resolve(folder)));
  for (const [name, tokens] of verilog.tokens) {
    const file = verilog.origins.get(name);
    for (const token of stringsOf(tokens))
      token.text = `"${tables.add(token.word.slice(1, -1), file && dirname(file))}"`;
  }
  const staged = Object.entries(parameters).map(
    ([name, value]) => [name, typeof value === 'string' ? tables.add(value) : value] as const,
  );
  tables.addComposed();
  return { sources: Object.fromEntries(tables.texts), parameters: Object.fromEntries(staged) };
}

export function userFiles(design: Design): UserFiles {
  const { top, files, includes = [], defines, systemVerilog } = design;
  if (files.some(isVhdl) && !files.every(isVhdl))
    throw new InputError('a design must be all VHDL or all Verilog', { file: files.find(isVhdl) ?? top });
  const verilog = new VerilogFiles(includes);
  const vhdl: Record<string, string> = {};
  const origins = new Map<string, string>();
  const preamble = defineLines(defines);
  if (preamble) verilog.tokens.set('router/flitrig_defines.v', tokenise(preamble));
  namesIn('router', files).forEach((name, index) => {
    if (isVhdl(name)) {
      vhdl[name] = readSource(files[index]);
      origins.set(name, files[index]);
    } else {
      const known = name.endsWith('.sv') || (!systemVerilog && name.endsWith('.v'));
      verilog.add(known ? name : `${name}.sv`, files[index]);
    }
  });
  const tables = gatherTables(design, verilog);
  respellChecks(verilog.tokens);
  const arrays = [...verilog.tokens].flatMap(([name, tokens]) =>
    flattenArrayPorts(verilog.origins.get(name) ?? name, tokens, top),
  );
  const texts = Object.fromEntries([...verilog.tokens].map(([name, tokens]) => [name, render(tokens)]));
  return {
    sources: { ...tables.sources, ...texts, ...vhdl },
    origins: new Map([...origins, ...verilog.origins]),
    parameters: tables.parameters,
    arrays,
  };
}
