/**
 * The files that `$readmemh` and `$readmemb` load. A name can reach them through any parameter or macro, so in a
 * design that calls either, every string that names a file counts as a table's name.
 */
import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, posix, resolve } from 'node:path';
import { unlessBadInput } from '../base/errors.js';
import { readText } from '../base/text-file.js';
import { DesignFault } from './system-tasks.js';
import { after, stringIn, wordAt, type Token } from './tokens.js';

export const READMEM = /^\$readmem[bh]$/;
/** The strings in these are messages, or files that the design writes. */
const OTHER_TASK = /^\$(?!readmem|s?formatf?$|swrite$|psprintf$)/;

export function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    const status = statSync(path);
    return status.isFile() ? 'file' : status.isDirectory() ? 'folder' : undefined;
  } catch {
    return undefined;
  }
}

const above = (folder: string): string[] =>
  dirname(folder) === folder ? [] : [dirname(folder), ...above(dirname(folder))];

/** Whether a file can keep this name within a build's folder, where no tool may take it for a source. */
const canKeep = (name: string): boolean => !/^\/|^\w:|(^|\/)\.\.(\/|$)|\.(s?v|vhdl?|cpp|h|ys)$/i.test(name);

const shortHash = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);

/** The string literals that may name a table. */
export function stringsOf(tokens: readonly Token[]): Token[] {
  const strings: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const { word } = tokens[at];
    if (OTHER_TASK.test(word) && wordAt(tokens, at + 1) === '(') at = after(tokens, at + 1) - 1;
    else if (stringIn(word) && wordAt(tokens, at - 1) !== '`include') strings.push(tokens[at]);
  }
  return strings;
}

export class Tables {
  /** The texts, by their names in the build. */
  readonly texts = new Map<string, string>();
  private readonly roots: readonly string[];
  /** Pairs of a folder's name in the build and its path. */
  private readonly folders: [string, string][];
  private readonly endings: RegExp[] = [];

  /** `folders` are the design's own. Those above them are searched too, since simulations are run from there. */
  constructor(folders: readonly string[]) {
    this.roots = [...new Set([...folders, ...folders.flatMap(above)])];
    this.folders = [...new Set(folders)].map((folder) => ['.', folder]);
  }

  /** Takes in what a string names, looking in `near` first. Returns the string that the build must have for it. */
  add(name: string, near?: string): string {
    if (!/[^./]/.test(name) && !name.includes('..')) return name;
    const paths = [...(near ? [near] : []), ...this.roots].map((root) => resolve(root, name));
    const file = paths.find((path) => kindOf(path) === 'file');
    const text = file && unlessBadInput(() => readText(file));
    if (text !== undefined) {
      const own = posix.normalize(name);
      const keep = canKeep(name) && (this.texts.get(own) ?? text) === text;
      const renamed = `${shortHash(text)}.mem`;
      this.texts.set(keep ? own : renamed, text);
      return keep ? name : renamed;
    }
    // The design may put a name together, as {DIR, "/routes.hex"} and $sformatf("node%0d.hex", ID) do.
    if (/\.[A-Za-z]\w*$/.test(name) && /^[/._-]|%/.test(name) && canKeep(basename(name))) {
      const parts = basename(name).split(/%\d*[a-z]/i);
      this.endings.push(new RegExp(`${parts.map((part) => part.replace(/\W/g, '\\$&')).join('.+')}$`));
    }
    const [, start, rest] = /^(.*)(\/[^/]*)$/s.exec(name) ?? [];
    return this.addFolder(name, near) ?? (start ? (this.addFolder(start, near) ?? start) + rest : name);
  }

  private addFolder(name: string, near?: string): string | undefined {
    const paths = [...(near ? [near] : []), ...this.roots].map((root) => resolve(root, name));
    const folder = paths.find((path) => kindOf(path) === 'folder');
    if (!folder) return undefined;
    const staged = canKeep(name) ? name : shortHash(name) + (name.endsWith('/') ? '/' : '');
    this.folders.push([staged, folder]);
    return staged;
  }

  /** Takes in the files that the strings so far could name if they were joined. */
  addComposed(): void {
    for (const [staged, folder] of this.endings.length > 0 ? this.folders : []) {
      for (const name of readdirSync(folder).sort()) {
        const [path, key] = [resolve(folder, name), posix.join(staged, name)];
        if (this.texts.has(key) || !this.endings.some((ending) => ending.test(name))) continue;
        const text = kindOf(path) === 'file' ? unlessBadInput(() => readText(path)) : undefined;
        if (text !== undefined) this.texts.set(key, text);
      }
    }
  }
}

/** The words of Yosys, slang and Verilator for it, each with the table's name and perhaps the place of the call. */
const MISSING = [
  /(?<file>\S+):(?<line>\d+): ERROR: Can not open file `(?<name>.*)` for/,
  /(?<file>\S+):(?<line>\d+):\d+: error: failed to open file '(?<name>.*)'/,
  /%Warning: (?<name>.*):\d+: \$readmem file not found/,
];

/** Throws if a tool's output shows that a table was not there. */
export function refuseMissingTable(output: string): void {
  const found = MISSING.map((pattern) => pattern.exec(output)?.groups).find(Boolean);
  if (!found) return;
  throw new DesignFault(
    `cannot find the table "${found.name}" as a text file beside the sources, above them or in an include folder; give wrap its folder with -I`,
    found.file ? { file: found.file, line: Number(found.line) || undefined } : undefined,
  );
}
