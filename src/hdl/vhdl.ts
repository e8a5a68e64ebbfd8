/** VHDL becomes Verilog through GHDL's synthesis, once for each set of generics, before any other tool reads it. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import { repairedVerilog } from './ghdl-verilog.js';
import { isVhdl, type Design, type Sources } from './preprocess.js';
import { runTool, ToolFailure, writeSources, type Tool, type Workplace } from './tools.js';

const GHDL: Tool = { command: 'ghdl', remedy: 'VHDL needs GHDL; on Debian, apt install ghdl' };
const BAD_VHDL = 'the VHDL does not compile';
const STANDARDS = ['--std=08', '--std=93c'];

/** What `vhdlInstance` writes. */
const MARKED = /^ {2}\/\/ VHDL: (.*)\n[^]*?\n {2}\/\/ End of VHDL\.\n/gm;

/** An entity's name and generics, in comments around `head`, which is the Verilog that they stand for. */
export function vhdlInstance({ top, parameters }: Design, head: string): string {
  if (!/^[a-z]\w*$/i.test(top)) throw new InputError(`"${top}" cannot be the name of an entity`);
  const generics = Object.entries(parameters).map(([name, value]) => `-g${name}=${value}`);
  return `  // VHDL: ${JSON.stringify([top, ...generics])}\n${head}\n  // End of VHDL.\n`;
}

/** Tries VHDL-2008 and then VHDL-93, whose programs may use the later keywords as names. */
async function synthesise(
  files: readonly string[],
  [top, ...generics]: readonly string[],
  workplace: Workplace & { folder: string },
): Promise<string> {
  const failures: ToolFailure[] = [];
  for (const standard of STANDARDS) {
    const written = async (format: string): Promise<string> => {
      const flags = ['--synth', standard, '-fsynopsys', '-frelaxed', '-fno-caret-diagnostics', '--no-formal'];
      const args = [...flags, `--out=${format}`, ...generics, ...files, '-e', top];
      await runTool(GHDL, args, BAD_VHDL, { ...workplace, stdout: `ghdl.${format}` });
      return readFileSync(join(workplace.folder, `ghdl.${format}`), 'utf8');
    };
    try {
      return repairedVerilog(await written('verilog'), await written('raw-vhdl'));
    } catch (error) {
      if (!(error instanceof ToolFailure)) throw error;
      failures.push(error);
    }
  }
  const lines = failures[0].output.split('\n').filter((line) => line && !/:(note|warning):/.test(line));
  throw new InputError(`${BAD_VHDL}: ${lines.slice(0, 3).join('; ')}`);
}

/**
 * The sources with no VHDL left to read. A file that instantiates an entity gets the entity's Verilog at its end,
 * under module names that no other file has, so the list of Verilog files stays as it was.
 */
export async function withoutVhdl(
  sources: Sources,
  workplace: Workplace & { folder: string },
): Promise<Sources> {
  const files = Object.keys(sources).filter(isVhdl);
  if (files.length === 0) return sources;
  writeSources(workplace.folder, sources);
  const translated = { ...sources };
  for (const [name, text] of Object.entries(sources)) {
    if (name.startsWith('router/')) continue;
    for (const { 0: marked, 1: entity, index } of text.matchAll(MARKED)) {
      const suffix = `__${createHash('sha256').update(`${name}:${index}`).digest('hex').slice(0, 6)}`;
      const verilog = await synthesise(files, JSON.parse(entity) as string[], workplace);
      const modules = Array.from(verilog.matchAll(/^module (\w+)/gm), (match) => match[1]);
      const renamed = verilog.replace(/^(module | {2})(\w+)(?=$| \S+ \($)/gm, (whole, _, module: string) =>
        modules.includes(module) ? whole + suffix : whole,
      );
      // GHDL writes the top last.
      translated[name] = translated[name].replace(marked, `  ${modules.at(-1) ?? ''}${suffix}`) + renamed;
    }
  }
  return translated;
}
