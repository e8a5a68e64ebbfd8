import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI } from './cli.js';

export const KEYS = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  tab: '\t',
  enter: '\r',
  ctrlC: '\x03',
};

interface Options {
  columns?: number;
  rows?: number;
  env?: Record<string, string>;
  cwd?: string;
  /** Arguments for node itself. */
  node?: string[];
  /** A shell script that runs the CLI as "$@". With `exec`, the last of the output may be lost. */
  script?: string;
}

/** node-pty drops what is unread when its process ends, so the shell waits until the screen has had it all. */
const END_MARK = 777;
const AWAIT_SCREEN = `trap 'printf "\\033]${END_MARK};\\007"; read -r _' EXIT`;

/** The built CLI in a real pseudo-terminal, whose output xterm.js interprets. */
export function inTerminal(
  args: string[],
  { columns = 80, rows = 24, env, cwd, node = [], script = 'exec "$@"' }: Options = {},
) {
  const terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(NO_COLOR|FORCE_COLOR|NODE_ENV|LC_.*)$/.test(name),
  );
  const pty = spawn(
    'sh',
    ['-c', `${AWAIT_SCREEN}; ${script}`, 'sh', process.execPath, ...node, CLI, ...args],
    {
      cols: columns,
      rows,
      cwd,
      env: { ...Object.fromEntries(inherited), TERM: 'xterm-256color', LANG: 'C.UTF-8', ...env },
    },
  );
  terminal.parser.registerOscHandler(END_MARK, () => (pty.write('\n'), true));
  const state = { raw: '', ended: false };
  pty.onData((data) => {
    state.raw += data;
    terminal.write(data);
  });
  const exited = new Promise<number>((resolve) =>
    pty.onExit(({ exitCode }) => {
      state.ended = true;
      terminal.write('', () => resolve(exitCode));
    }),
  );
  const linesOf = (buffer = terminal.buffer.active) =>
    Array.from({ length: buffer.length }, (_, row) => buffer.getLine(row)!.translateToString(true));
  const text = () => linesOf().join('\n');
  return {
    terminal,
    pty,
    state,
    exited,
    linesOf,
    text,
    /** Waits until the screen shows this, and returns the screen. */
    async sees(wanted: string | RegExp, seconds = 40) {
      for (const deadline = Date.now() + 1000 * seconds; ; await sleep(20)) {
        if (typeof wanted === 'string' ? text().includes(wanted) : wanted.test(text())) return text();
        if (Date.now() > deadline) throw new Error(`the screen never showed ${wanted}:\n${text()}`);
      }
    },
    press: (keys: string) => pty.write(keys),
    resize(newColumns: number, newRows: number) {
      terminal.resize(newColumns, newRows);
      pty.resize(newColumns, newRows);
    },
    kill: () => state.ended || pty.kill('SIGKILL'),
  };
}
