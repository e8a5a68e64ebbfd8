/** Running compilers and synthesis tools. */
import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { InputError, MissingTool } from '../base/errors.js';
import type { Sources } from './preprocess.js';

export interface Tool {
  readonly command: string;
  /** How to get it. */
  readonly remedy: string;
}

/** The folder in which tools run, and the signal that stops them. */
export interface Workplace {
  readonly folder?: string;
  readonly signal?: AbortSignal;
}

export class ToolFailure extends InputError {
  constructor(
    reason: string,
    readonly output: string,
  ) {
    super(reason);
  }
}

const MAX_ERROR_LINES = 3;

/** The lines of a tool's output that say what went wrong. */
function errorsIn(output: string): string {
  const lines = output
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const errors = lines.filter(
    (line) => /\berror\b[:-]/i.test(line) && !/Exiting due to|see full log/.test(line),
  );
  return (errors.length > 0 ? errors.slice(0, MAX_ERROR_LINES) : lines.slice(-MAX_ERROR_LINES)).join('; ');
}

/**
 * Resolves to all that the tool printed, less what went to the folder's file `stdout`. If it fails, the error is
 * `failure` and the tool's own words.
 */
export function runTool(
  tool: Tool,
  args: readonly string[],
  failure: string,
  { folder, signal, stdout }: Workplace & { stdout?: string } = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    const file = stdout === undefined ? 'pipe' : openSync(join(folder ?? '.', stdout), 'w');
    const child = spawn(tool.command, args, { cwd: folder, signal, stdio: ['ignore', file, 'pipe'] });
    if (file !== 'pipe') closeSync(file);
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream?.setEncoding('utf8').on('data', (text: string) => (output += text));
    child.on('error', (error) =>
      reject(signal?.aborted ? error : new MissingTool(`cannot run ${tool.command}; ${tool.remedy}`)),
    );
    child.on('close', (code, killedBy) => {
      output = stripVTControlCharacters(output);
      if (code === 0) return resolve(output);
      const cause = errorsIn(output) || `${tool.command} ended with ${killedBy ?? `code ${code}`}`;
      reject(new ToolFailure(`${failure}: ${cause}`, output));
    });
  });
}

export function writeSources(folder: string, sources: Sources): void {
  for (const [name, text] of Object.entries(sources)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** A port of another width would be padded or cut in silence, and the router blamed for the result. */
export const YOSYS_FLAGS = ['-q', '-e', 'Resizing cell port flitrig_router'];

/** Yosys commands that read a build's Verilog. Its other files are included, or loaded, or are VHDL for `runYosys`. */
export function yosysReads(sources: Sources): string[] {
  return verilogOf(sources).map((file) => `read_verilog -defer ${file.endsWith('.sv') ? '-sv ' : ''}${file}`);
}

export function verilogOf(sources: Sources): string[] {
  return Object.keys(sources).filter((file) => /\.s?v$/.test(file));
}
