/** A tour of the built CLI. It stops if any command ends otherwise than it should. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, rmSync } from 'node:fs';
import { createInterface } from 'node:readline';

const CLI = 'dist/cli/main.js';
const SUITE = 'firmware-vectors/starp';
const OUT = 'flitrig-out';
const OWN = `${OUT}/mesh-router`;

function heading(text: string): void {
  console.log(`\n━━ ${text}`);
}

function flitrig(expectedExit: number, ...args: string[]): void {
  console.log(`\n$ flitrig ${args.join(' ')}`);
  // Without a keyboard, commands print text and do not open their views.
  const { status } = spawnSync(process.execPath, [CLI, ...args], { stdio: ['ignore', 'inherit', 'inherit'] });
  if (status !== expectedExit)
    throw new Error(`that command should have exited ${expectedExit}, not ${status}`);
}

async function withBoard(args: string[], use: (path: string) => void): Promise<void> {
  const command = ['board', '--chip', 'starp', '--baud', '1000000', ...args];
  console.log(`\n$ flitrig ${command.join(' ')} &`);
  const board = spawn(process.execPath, [CLI, ...command], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(board, 'exit');
  try {
    for await (const path of createInterface(board.stdout)) {
      console.log(path);
      return use(path);
    }
    throw new Error('the virtual board did not start');
  } finally {
    board.kill();
    await exited;
  }
}

try {
  heading("1. The STARP thesis's loop-back program and multicast, on the emulator");
  flitrig(
    0,
    'test',
    `${SUITE}/thesis-loop-back.yaml`,
    `${SUITE}/thesis-multicast.yaml`,
    '--trace',
    `${OUT}/demo.trace`,
  );
  console.log(
    '\nThe multicast leaves node 0,0 as these flits. Its own SrIn takes a copy, and x+ carries the rest:',
  );
  flitrig(0, 'export', `${OUT}/demo.thesis-multicast.trace`, '--format', 'csv', '--node', '0,0');

  heading('2. Some of the suite, with a node swapped for a virtual board on a pseudo-terminal');
  await withBoard([], (path) => flitrig(0, 'test', SUITE, '--filter', 'packet', '--board', path));

  heading('3. The board gets a stuck bit');
  await withBoard(['--fault', 'stuck-bit:port=x+,bit=4,value=0'], (path) =>
    flitrig(1, 'test', `${SUITE}/walking-bits.yaml`, '--board', path),
  );
  flitrig(1, 'diff', `${OUT}/walking-bits.model.trace`, `${OUT}/walking-bits.board.trace`);

  console.log('\nAnother board has a stuck bit in one word of one FIFO:');
  await withBoard(['--fault', 'stuck-net:net=inputs[2].fifo.entries_q[1][7],value=1'], (path) =>
    flitrig(1, 'diagnose', `${SUITE}/walking-bits.yaml`, '--board', path),
  );

  heading('4. A router of your own: its Verilog is the model, with no board and no compiler');
  rmSync(OWN, { recursive: true, force: true });
  cpSync('hardware/examples/mesh-router', OWN, { recursive: true });
  flitrig(
    0,
    'wrap',
    `${OWN}/mesh_router.v`,
    '--top',
    'mesh_router',
    '--clock',
    'clk_i',
    '--reset',
    'rst_ni',
    '--out',
    OWN,
  );
  flitrig(0, 'run', `${OWN}/network.yaml`, '--cycles', '2000');
  flitrig(
    1,
    'run',
    `${OWN}/network.yaml`,
    '--board',
    '1,1=virtual',
    '--fault',
    'stuck-bit:pin=out_flit_o,bit=12',
  );
  console.log('\nThose failures were planted, and the reports found them. README.md shows what to try next.');
} catch (error) {
  console.error(`demo: ${(error as Error).message}`);
  process.exitCode = 1;
}
