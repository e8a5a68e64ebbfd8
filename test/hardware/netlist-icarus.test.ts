/** The netlist simulator against Icarus Verilog, which shares nothing with it and has four states. */
import { execFileSync } from 'node:child_process';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { wrappedChip } from '../../src/chips/registry.js';
import { mix } from '../../src/core/random.js';
import { joinWords } from '../../src/core/words.js';
import { netlistsOf } from '../../src/hdl/netlists.js';
import { Lanes } from '../../src/netlist/lanes.js';
import { Twin, type CompiledRouter } from '../../src/netlist/twin.js';
import { scratch } from '../support/files.js';
import { randomDesign } from './random-design.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const [DESIGNS, TICKS] = [80, 120];
const names = Array.from({ length: DESIGNS }, (_, i) => `d${i}`);
const sources = names.map((name, i) => randomDesign(name, mix(SEED, i)));

/** Reset is held at the start, and comes once more. A node's words are `a`, then `rst`. */
const inputsAt = (tick: number, stream = 0) =>
  Int32Array.of(mix(mix(SEED, tick), stream), Number(tick < 4 || tick === 70));

const BENCH = `module bench;
reg clk = 0, rst; reg [31:0] a;
${names.map((name) => `wire [63:0] y${name}; ${name} u${name} (clk, rst, a, y${name});`).join('\n')}
task tick(input [32:0] inputs); begin
  #1 {rst, a} = inputs;
  #1 $display("${names.map(() => '%b').join(' ')}", ${names.map((name) => `y${name}`).join(', ')});
  #1 clk = 1; #1 clk = 0;
end endtask
initial begin ${Array.from({ length: TICKS }, (_, tick) => `tick(33'd${joinWords(inputsAt(tick), 0, 2)});`).join(' ')} end
endmodule
`;
const path = scratch({ 'designs.v': sources.join(''), 'bench.v': BENCH }, afterAll);
const PINS = [
  { name: 'a', direction: 'in', width: 32 },
  { name: 'rst', direction: 'in', width: 1 },
  { name: 'y', direction: 'out', width: 64 },
];
let netlists: CompiledRouter[];
/** By tick, then by design. */
let icarus: string[][];

beforeAll(async () => {
  execFileSync('iverilog', ['-o', 'bench', 'designs.v', 'bench.v'], { cwd: path() });
  const printed = execFileSync('vvp', ['bench'], { cwd: path(), encoding: 'utf8', maxBuffer: 1 << 26 });
  icarus = printed
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
  const routers = names.map((top) =>
    wrappedChip({ name: top, top, files: ['designs.v'], clock: 'clk', pins: PINS }, path()).router({}),
  );
  netlists = await netlistsOf(routers);
});

/** The first tick after reset in which Icarus knows a bit of design `index` that this netlist does not give. */
function firstDifference(netlist: CompiledRouter, index: number, counts = { known: 0, unknown: 0 }) {
  const twin = new Twin(netlist);
  for (let tick = 0; tick < TICKS; tick++) {
    twin.apply(inputsAt(tick));
    const own = Array.from({ length: 64 }, (_, i) => 63 - i)
      .map((bit) => ((twin.unknown[bit >> 5] >> bit) & 1 ? 'x' : (twin.outputs[bit >> 5] >> bit) & 1))
      .join('');
    const theirs = icarus[tick][index];
    if (tick >= 4 && !new RegExp(theirs.replace(/[xz]/g, '.')).test(own))
      return `tick ${tick}\n${theirs}\n${own}`;
    counts.known += theirs.replace(/[xz]/g, '').length;
    counts.unknown += own.replace(/[01]/g, '').length;
    twin.pulse();
  }
  return undefined;
}

test('every bit that Icarus knows, the twin knows and has the same', () => {
  const counts = { known: 0, unknown: 0 };
  netlists.forEach((netlist, i) => expect(firstDifference(netlist, i, counts), sources[i]).toBeUndefined());
  expect(counts.known).toBeGreaterThan(0.75 * DESIGNS * TICKS * 64);
  expect(counts.unknown).toBeGreaterThan(0.01 * DESIGNS * TICKS * 64);
  expect(new Set(netlists.map(({ program }) => program.circuit.edges.length))).toEqual(new Set([1, 2, 3]));
});

test('the comparison tells one design from another', () => {
  expect(firstDifference(netlists[1], 0)).toBeDefined();
});

test('each of 128 lanes with inputs of its own does what a twin does with them', () => {
  for (const netlist of netlists.slice(0, 20)) {
    const lanes = new Lanes(netlist.program);
    lanes.powerUp(() => 0);
    const twins = [0, 1, 37, 66, 127].map((node) => ({ node, twin: new Twin(netlist) }));
    for (let tick = 0; tick < TICKS; tick++) {
      for (let node = 0; node < 128; node++) lanes.words.set(inputsAt(tick, node), 4 * node);
      lanes.gather();
      lanes.respond();
      lanes.scatter();
      for (const { node, twin } of twins) {
        twin.apply(inputsAt(tick, node));
        expect([...lanes.words.subarray(4 * node + 2, 4 * node + 4)]).toEqual([...twin.outputs]);
        twin.pulse();
      }
      lanes.clock();
    }
  }
});
