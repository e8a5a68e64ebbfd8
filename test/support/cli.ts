import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';

export const CLI = resolve('dist/cli/main.js');

/** Starts the built CLI. `result` resolves when it has ended. */
export function start(
  args: string[],
  options: { cwd?: string; node?: string[]; env?: NodeJS.ProcessEnv } = {},
) {
  const { cwd, node = [], env } = options;
  const child = spawn(process.execPath, [...node, CLI, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const result = once(child, 'close').then(([code]) => ({ code: code as number | null, ...output }));
  return { child, output, result };
}

export const flitrig = (...args: string[]) => start(args).result;

/** Starts `flitrig board`, and waits for its device path. */
export async function startBoard(...args: string[]) {
  const { child, result } = start(['board', ...args]);
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), result);
  const ended = result.then(({ stderr }) => Promise.reject(new Error(`the board ended: ${stderr}`)));
  ended.catch(() => undefined);
  const [path] = await Promise.race([once(createInterface(child.stdout), 'line'), ended]);
  return { path: path as string, child, stop };
}
