/** The keys of what commands print with `--json`, which users' scripts rely on. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';

/** A command's exit code, and a line such as `vectors[].name: string` for each path in its output. */
export type Shape = { exit: number; keys: string[] };

const EXAMPLE = 'hardware/examples/mesh-router';
const FIRST = 'starp/vectors/first.yaml';
const RUN = 'starp/network.yaml --cycles 200';
const FAULTY = '--fault drop-flit:nth=1';
const STUCK = '--fault stuck-bit:port=x+,bit=1,value=1';
const JAM = 'ring.yaml --cycles 2000 --traffic tornado --length 12';

/**
 * What the next release stores. They run in order, in a copy of the release's fixtures with INPUTS added, and BOARD
 * stands for a virtual STARP's port. Those without `--json` make files for later ones.
 */
export const COMMANDS = [
  `test ${FIRST} --json`,
  `test ${FIRST} --shard 1/1 --board virtual --json`,
  `test mway/vectors/first.yaml --board virtual --json`,
  `test ${FIRST} --board virtual ${FAULTY} --json`,
  `test ${FIRST} --board virtual ${STUCK} --compare cycle --json`,
  `test ${FIRST} trc/vectors/first.yaml --board BOARD --json`,
  `test ${FIRST} --board no-port --timeout 0.1 --json`,
  'test wrong.yaml --json',
  `coverage ${FIRST} --json`,
  `coverage ${FIRST} trc/vectors/first.yaml --board BOARD --json`,
  'grade trc/vectors/first.yaml --shard 1/1 --json',
  `grade ${FIRST} --shard 1/4 --json`,
  'generate trc/network.yaml --out made --patience 1 --faults --json',
  'generate design/mesh-3x3.yaml --out made-on-board --patience 10 --board rtl --json',
  'generate miswired/mesh-3x3.yaml --out made-failing --patience 10 --board rtl --json',
  `shrink ${FIRST} --board virtual ${FAULTY} --json`,
  `run ${RUN} --trace good.trace --json`,
  `run ${RUN} --board 1,1=virtual --trace board.trace --json`,
  `run ${RUN} --board 1,1=virtual ${STUCK} --trace bad.trace --json`,
  `run ${RUN} --board 1,1=no-port --timeout 0.1 --json`,
  `run ${JAM} --load 1 --trace jam.trace --json`,
  `monitor ${RUN} --board 1,1=virtual --json`,
  'monitor board.trace --json',
  'monitor bad.trace --json',
  'monitor jam.trace --json',
  `run ${RUN} --seed 2 --trace other.trace`,
  'diff good.trace good.trace --json',
  'diff good.trace other.trace --json',
  'diff good.trace bad.trace --json',
  'diff bad.trace good.trace --compare cycle --json',
  'export good.trace --node 1,1 --out good.vcd',
  'diff one.vcd one.vcd --json',
  'diff one.vcd other.vcd --json',
  'import good.vcd --chip starp --out imported.yaml --json',
  'probe --json',
  'probe BOARD --conformance --json',
  'probe no-port --timeout 0.1 --json',
  'bitstream --chip tiny.yaml --package-pins plain --out tiny.bin --json',
  'sweep trc/network.yaml --loads 0.02,0.9 --cycles 500 --warm-up 50 --seeds 2 --json',
  'sweep vc/network.yaml --loads 0.1 --cycles 100 --seeds 1 --vary vcs=2,4 --shard 1/1 --json',
  `sweep ${JAM} --loads 1 --seeds 1 --json`,
  'deadlock starp/network.yaml --json',
  'deadlock ring.yaml --json',
  'deadlock derouting.yaml --json',
  'bus --size 12 --permutations 1 --json',
];

const vcd = (signals: string, values: string) =>
  `$timescale 1ns $end\n$scope module top $end\n${signals}\n$upscope $end\n$enddefinitions $end\n#0\n${values}\n`;
const wires = (last: string, width: number) =>
  `$var wire 2 a a $end $var wire 2 b b $end $var wire ${width} c c $end $var wire 1 d ${last} $end`;

/** Stored commands name these, so add to them but change none. */
const INPUTS = {
  'wrong.yaml':
    'network: starp/network.yaml\nsteps:\n  - run: idle\n  - expect: { node: [2, 2], received: [[1]] }\n',
  'ring.yaml': '{ chip: starp, topology: torus, size: [8, 2] }',
  'derouting.yaml':
    '{ chip: vc, topology: mesh, size: [3, 3], options: { routing: derouting, switching: cut-through } }',
  'tiny.v': 'module tiny(input clk, input rst, output reg q); always @(posedge clk) q <= !rst; endmodule',
  'tiny.yaml': `{ name: tiny, top: tiny, files: [tiny.v], clock: clk, reset: { pin: rst, level: 1, ticks: 1 },
    pins: [{ name: rst, direction: in, width: 1 }, { name: q, direction: out, width: 1 }] }`,
  'one.vcd': vcd(wires('d', 2), 'b00 a\nb00 b\nb00 c\n0d'),
  'other.vcd': vcd(wires('e', 3), 'b01 a\nb01 b\nb000 c\n0d'),
  // A USB adapter, as Linux shows it.
  'system/dev/ttyUSB0': '',
  'system/sys/class/tty/ttyUSB0/device/bInterfaceNumber': '00',
  'system/sys/class/tty/ttyUSB0/serial': 'a1',
  'system/sys/class/tty/ttyUSB0/product': 'FPGA board',
};

/** A folder for the commands. `design` is the example of a user's Verilog, and `miswired` has its x and y swapped. */
function workplace(release: string) {
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-json-'));
  cpSync(release, folder, { recursive: true });
  for (const name of ['design', 'miswired']) cpSync(EXAMPLE, join(folder, name), { recursive: true });
  const chip = readFileSync(join(EXAMPLE, 'chip.yaml'), 'utf8');
  const miswired = chip.replace(/y: \[7, 4\], x: \[3, 0\].*/s, 'x: [7, 4], y: [3, 0] }');
  for (const [name, text] of Object.entries({ ...INPUTS, 'miswired/chip.yaml': miswired })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Whether `probe` has advice depends on how busy the machine is. */
const UNSTEADY = 'advice[]: string';

export function keysOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => keysOf(item, `${path}[]`))];
  if (value === null) return [`${path}: null`];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  const inner = Object.entries(value).flatMap(([key, part]) => keysOf(part, path ? `${path}.${key}` : key));
  return path ? [`${path}: object`, ...inner] : inner;
}

/** Runs commands with the program `cli`, on the fixtures of a release. */
export async function shapesOf(cli: string, release: string, commands: string[]) {
  const cwd = workplace(release);
  const env = { ...process.env, FLITRIG_SYSTEM_ROOT: join(cwd, 'system') };
  const board = spawn(process.execPath, [cli, 'board', '--chip', 'starp']);
  const ended = once(board, 'exit');
  try {
    const [port] = await Promise.race([once(createInterface(board.stdout), 'line'), ended]);
    const shapes: Record<string, Shape> = {};
    for (const command of commands) {
      const args = command.replace('BOARD', port).split(' ');
      const [exit, stdout, stderr] = await new Promise<[number, string, string]>((resolve) =>
        execFile(process.execPath, [cli, ...args], { cwd, env }, (error, stdout, stderr) =>
          resolve([error ? Number(error.code ?? NaN) : 0, stdout, stderr]),
        ),
      );
      const json = args.includes('--json');
      if (json && !stdout) throw new Error(`flitrig ${command} printed no JSON:\n${stderr}`);
      const keys = new Set(json ? keysOf(JSON.parse(stdout)) : []);
      keys.delete(UNSTEADY);
      shapes[command] = { exit, keys: [...keys].sort() };
    }
    return shapes;
  } finally {
    board.kill();
    await ended;
    rmSync(cwd, { recursive: true });
  }
}
