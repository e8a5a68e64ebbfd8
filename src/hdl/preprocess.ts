/** A user's Verilog, made independent of include paths and command-line defines, so that every tool reads it alike. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, withFile } from '../base/errors.js';
import type { Hdl } from '../core/chip.js';

const INCLUDE = /^[ \t]*`include[ \t]+"([^"\n]+)"(.*)$/gm;

/** The file with its includes put in place. One that is not found is left, as it may lie in a dead `ifdef. */
export function withIncludes(
  file: string,
  folders: readonly string[],
  within: readonly string[] = [],
): string {
  const text = withFile(file, () => readFileSync(file, 'utf8')).replace(/^\ufeff/, '');
  return text.replace(INCLUDE, (line: string, name: string, rest: string, offset: number) => {
    const found = [dirname(file), ...folders]
      .map((folder) => resolve(folder, name))
      .find((path) => existsSync(path));
    if (found === undefined) return line;
    if (found === resolve(file) || within.includes(found)) return rest;
    const here = `\`line ${text.slice(0, offset).split('\n').length} "${file.replace(/[^\w./-]/g, '_')}" 0`;
    return `${withIncludes(found, folders, [...within, resolve(file)])}\n${here}\n${rest}`;
  });
}

export function defineLines(defines: Hdl['defines'] = {}): string {
  return Object.entries(defines)
    .map(([name, value]) => {
      if (!/^[A-Za-z_]\w*$/.test(name) || /[\r\n]|\\$/.test(String(value)))
        throw new InputError(`the define "${name}" must be a name with a value of one line`);
      return `\`define ${name} ${value}\n`;
    })
    .join('');
}
