/** The file lists that simulators take with -f. docs/verilog.md gives the syntax. */
import { dirname, resolve } from 'node:path';
import { InputError, type Place } from '../base/errors.js';
import { lineAt, pathFrom, readText } from '../base/text-file.js';
import { lookalikeIn } from '../base/text.js';
import { kindOf } from './tables.js';

export interface FileList {
  readonly files: string[];
  readonly includes: string[];
  /** Each is `NAME` or `NAME=VALUE`. */
  readonly defines: string[];
  readonly libraries: { readonly folders: string[]; readonly extensions: string[]; readonly files: string[] };
}

interface Word {
  readonly text: string;
  readonly place: Place;
}

const WORD = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|#).*|\\(?=[ \t]*\n)|((?:"[^"\n]*"|\S)+)/g;
/** Options that mean nothing here. A .v file is tried as SystemVerilog anyway. */
const IGNORED = /^(-sv|-sverilog|\+v2k|\+librescan|\+notimingchecks?|\+nospecify|--?timescale=.*|-W[\w-]+)$/;

function withVariables(text: string, place: Place): string {
  return text.replace(/\$(?:\{(\w+)\}|\((\w+)\)|([A-Za-z_]\w*))/g, (_, ...names: (string | undefined)[]) => {
    const name = names[0] ?? names[1] ?? names[2] ?? '';
    const value = process.env[name];
    if (value === undefined) throw new InputError(`the environment variable ${name} is not set`, place);
    return value;
  });
}

function wordsOf(file: string): Word[] {
  const source = readText(file);
  let [line, counted] = [1, 0];
  return [...source.matchAll(WORD)].flatMap(({ 0: whole, 1: word, index }) => {
    line += lineAt(source.slice(counted, index), index) - 1;
    counted = index;
    const place = { file, line };
    if (whole.startsWith('/*') && !whole.endsWith('*/'))
      throw new InputError('this comment never ends', place);
    if (!word) return [];
    // A macro's value keeps its quotes, since they make it a string.
    const text = /^(\+define\+|-D)|^\w+=/.test(word) ? word.replaceAll('\\"', '"') : word.replaceAll('"', '');
    return { text: withVariables(text, place), place };
  });
}

/** Paths start at the first of `bases` under which they exist. */
function read(file: string, bases: readonly string[], list: FileList, within: readonly string[]): void {
  const words = wordsOf(file);
  for (let word; (word = words.shift());) {
    const { text, place } = word;
    const path = (name: string, kind: 'file' | 'folder'): string => {
      if (/\p{Cc}/u.test(name)) throw new InputError('this line holds a control character', place);
      const found = bases.map((base) => pathFrom(base, name)).find((each) => kindOf(each) === kind);
      if (found !== undefined) return found;
      throw new InputError(`there is no ${kind} "${name}"${lookalikeIn(name)}`, place);
    };
    const value = (): string => {
      const given = text.slice(2) || words.shift()?.text;
      if (given === undefined) throw new InputError(`${text} needs a value`, place);
      return given;
    };
    const define = (macro: string): void => {
      if (!/^[A-Za-z_]\w*(=|$)/.test(macro))
        throw new InputError(`"${macro}" must be NAME or NAME=VALUE`, place);
      list.defines.push(macro);
    };
    const values = (text.match(/(?:"[^"]*"|[^+])+/g) ?? []).slice(1);

    if (IGNORED.test(text)) continue;
    if (text.startsWith('+incdir+')) list.includes.push(...values.map((name) => path(name, 'folder')));
    else if (text.startsWith('+define+')) values.forEach(define);
    else if (text.startsWith('+libext+')) list.libraries.extensions.push(...values);
    else if (text.startsWith('-I')) list.includes.push(path(value(), 'folder'));
    else if (text.startsWith('-D')) define(value());
    else if (text === '-y') list.libraries.folders.push(path(value(), 'folder'));
    else if (text === '-v') list.libraries.files.push(path(value(), 'file'));
    else if (text === '-f' || text === '-F') {
      const inner = path(value(), 'file');
      const chain = [...within, resolve(file)];
      if (chain.includes(resolve(inner))) throw new InputError(`${inner} includes itself`, place);
      read(
        inner,
        text === '-F' ? [dirname(inner)] : [...new Set(['.', ...bases, dirname(inner)])],
        list,
        chain,
      );
    } else if (/^[-+]/.test(text)) {
      const known = '+incdir+, +define+, +libext+, -I, -D, -y, -v, -f and -F';
      throw new InputError(`unknown option "${text}"; a file list takes ${known}`, place);
    } else list.files.push(path(text, 'file'));
  }
}

/** Joins lists. The paths of a `plain` one start at the working directory or else beside it; the others', beside it. */
export function readFileLists(plain: readonly string[], relative: readonly string[] = []): FileList {
  const list: FileList = {
    files: [],
    includes: [],
    defines: [],
    libraries: { folders: [], extensions: [], files: [] },
  };
  for (const file of plain) read(file, ['.', dirname(file)], list, []);
  for (const file of relative) read(file, [dirname(file)], list, []);
  return list;
}
