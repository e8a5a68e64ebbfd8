/** SystemVerilog beyond Yosys's own reader. A second Yosys, which has slang, elaborates it for the first. */
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, MissingTool } from '../base/errors.js';
import { packageFile } from '../base/package-files.js';
import { kindOf } from './tables.js';
import { runTool, ToolFailure, writeSources, type Workplace } from './tools.js';

export const SLANG_REMEDY =
  'for all of SystemVerilog, run `npm install --prefix DIR node@24 @yowasp/yosys@0.70.62-dev.1236` and set FLITRIG_SLANG=DIR, or set it to a yosys program that has read_slang';

/** A command, and its first arguments. */
type Command = readonly string[];

const FLAGS = [
  '-j 1 --single-unit -I . --best-effort-hierarchy --ignore-assertions --ignore-timing --unroll-limit 100000',
  '--allow-use-before-declare --relax-enum-conversions --allow-dup-initial-drivers --timescale 1ns/1ps',
].join(' ');

/** Read before and after a .v file, so that slang takes it for Verilog-2005, as the other tools do. */
const KEYWORDS = { 'verilog.vh': '`begin_keywords "1364-2005"\n', 'end.vh': '`end_keywords\n' };

/** The same mistake that YOSYS_FLAGS catches. */
const WRONG_WIDTH = /^flitrig_router\w*\.v:\S+ warning: (.*port connection.*)/m;

const run = ([command, ...first]: Command, args: readonly string[], workplace?: Workplace): Promise<string> =>
  runTool({ command, remedy: SLANG_REMEDY }, [...first, ...args], 'slang', workplace);

/** The npm package in `folder`, run by the Node that was installed with it, or else by this one. */
function npmYosys(folder: string): Command {
  const [node, bundle] = ['.bin/node', '@yowasp/yosys/gen/bundle.js'].map((path) =>
    join(folder, 'node_modules', path),
  );
  if (!existsSync(bundle))
    throw new MissingTool(`FLITRIG_SLANG names ${folder}, which has no @yowasp/yosys; ${SLANG_REMEDY}`);
  const program = packageFile('hardware/sim/yosys.mjs');
  return [existsSync(node) ? node : process.execPath, '--liftoff-only', program, `--package=${bundle}`];
}

/** The Yosys that FLITRIG_SLANG names, or else the one on the PATH if it has slang, built in or as a plugin. */
export async function findSlang(): Promise<Command | undefined> {
  const named = process.env.FLITRIG_SLANG;
  if (named && kindOf(named) === 'folder') return npmYosys(resolve(named));
  const program = named ? (kindOf(named) ? resolve(named) : named) : 'yosys';
  for (const command of [[program], [program, '-m', 'slang']]) {
    try {
      if ((await run(command, ['-p', 'help read_slang'])).includes('read_slang [options]')) return command;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  if (named)
    throw new MissingTool(`FLITRIG_SLANG names ${named}, which is no Yosys with slang; ${SLANG_REMEDY}`);
  return undefined;
}

/**
 * Verilator lets a procedure assign to an output that has no type, and slang does not. This gives each output of which
 * slang's log complains the type `logic`, in the folder's copy of its file. Returns whether there was one.
 */
function declareVariables(folder: string, log: string): boolean {
  let changed = false;
  for (const [, file, line, column] of log.matchAll(
    /^([\w./-]+):(\d+):(\d+): error: cannot assign to a net/gm,
  )) {
    const lines = readFileSync(join(folder, file), 'utf8').split('\n');
    const name = /^\w+/.exec(lines[Number(line) - 1].slice(Number(column) - 1))?.[0];
    const untyped = new RegExp(`\\boutput(?=\\s*(signed\\s*)?(\\[[^\\]]*\\]\\s*)*\\b${name}\\b)`);
    const start = lines.findLastIndex((text, i) => i < Number(line) && /^\s*module\b/.test(text));
    const at = lines.findIndex((text, i) => i >= start && i < Number(line) && untyped.test(text));
    if (at < 0) continue;
    writeSources(folder, { [file]: lines.with(at, lines[at].replace(untyped, 'output logic')).join('\n') });
    changed = true;
  }
  return changed;
}

/** Elaborates files of the folder. Resolves to the command by which another Yosys reads the result. */
export async function readWithSlang(
  slang: Command,
  files: readonly string[],
  top: string,
  workplace: Workplace & { folder: string },
): Promise<string> {
  const [before, behind] = Object.keys(KEYWORDS);
  const units = files.flatMap((file) => (file.endsWith('.v') ? [before, file, behind] : file));
  // Cleaning removes the buffer cells that an older Yosys has no use for.
  const script = [`read_slang ${FLAGS} --top ${top} ${units.join(' ')}`, 'opt_clean', 'write_rtlil slang.il'];
  writeSources(workplace.folder, { ...KEYWORDS, 'slang.ys': script.join('\n') });
  // slang's errors are part of the log, so it cannot be quiet.
  const read = (): Promise<string> =>
    run(slang, ['slang.ys'], workplace).catch((error: unknown) => {
      if (error instanceof ToolFailure && declareVariables(workplace.folder, error.output)) return read();
      throw error;
    });
  const misfit = WRONG_WIDTH.exec(await read());
  if (misfit) throw new InputError(`a port is not as wide as its pin: ${misfit[1]}; wrap the design again`);
  return 'read_rtlil slang.il';
}
