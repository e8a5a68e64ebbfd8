/** Every chip's speed: in a network, with a trace, and one router against its own Verilog. */
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { busyInputs } from '../../dist/board/conformance/stimulus.js';
import { CHIPS } from '../../dist/chips/registry.js';
import { verilogOf, writeSources } from '../../dist/hdl/tools.js';
import { routerSources } from '../../dist/hdl/verilog.js';
import { State } from '../../dist/index.js';
import type { RouterDesign } from '../../src/core/chip.js';
import { resetPins } from '../../src/core/reset.js';
import { goal, inScratch, measure, measureTogether, median, report } from './support.js';

const LOAD = '0.05';
/** Each run is sized from a short one to make about this many flit-hops. */
const FLIT_HOPS = 6e6;
const ROUNDS = 3;

export const chipSpeeds = () =>
  inScratch(async (folder) => {
    console.log(`Million flit-hops a CPU second, whole process: 8×8 nodes, uniform traffic at load ${LOAD}`);
    for (const chip of CHIPS) {
      const { sampleNetwork } = chip.router({});
      const file = join(folder, 'network.yaml');
      // A torus only where the chip has no mesh: some cannot keep a torus free of deadlock.
      const config = (topology: 'mesh' | 'torus') => ({ ...sampleNetwork, topology, size: [8, 8] });
      writeFileSync(file, JSON.stringify(config('mesh')));
      const args = (cycles: number) => ['run', file, '--load', LOAD, '--cycles', String(cycles), '--json'];
      const run = (cycles: number) => measure(...args(cycles));
      const trial = await run(2000).catch(
        () => (writeFileSync(file, JSON.stringify(config('torus'))), run(2000)),
      );
      const cycles = Math.round((2000 * FLIT_HOPS) / trial.json.flitHops);
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++) {
        const alone = await run(cycles);
        const [bare, traced] = await measureTogether(args(cycles), [
          ...args(cycles),
          '--trace',
          join(folder, 'run.trace'),
        ]);
        rmSync(join(folder, 'run.trace'));
        rounds.push({
          speed: alone.json.flitHops / alone.cpuSeconds,
          cost: traced.cpuSeconds / bare.cpuSeconds - 1,
        });
      }
      report(
        `${chip.name} ${trial.json.network.topology}`,
        (median(rounds.map(({ speed }) => speed)) / 1e6).toFixed(2),
      );
      const costs = rounds.map(({ cost }) => Math.round(100 * cost));
      const range = `${Math.min(...costs)} to ${Math.max(...costs)}`;
      goal('  time added by recording', `${median(costs)}% (${range})`, '30%', median(costs) <= 30);
    }
  });

export function modelSpeed(design, images: Uint8Array[]) {
  const { layout } = design;
  const pins = new Int32Array(layout.words);
  const router = design.model(1, pins, new State());
  const inputs = images.map((image) => {
    const words = new Int32Array(layout.inputs.words);
    layout.inputs.unpack(image, words);
    return words;
  });
  const seconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
  const playFor = (span: number) => {
    const start = seconds();
    let ticks = 0;
    for (; seconds() - start < span; ticks += inputs.length) {
      for (const words of inputs) {
        for (let word = 0; word < words.length; word++) pins[word] = words[word];
        router.clock(0);
      }
    }
    return ticks / (seconds() - start);
  };
  playFor(0.5);
  return playFor(1);
}

/** The input images of a reset, and then of a router in a busy network. */
export function busyImages(design: RouterDesign): Uint8Array[] {
  const reset = new Uint8Array(design.layout.inputs.bytes);
  design.layout.inputs.pack(resetPins(design), reset);
  return [...Array(design.reset.ticks).fill(reset), ...busyInputs(design, 5000)];
}

/** Ticks a CPU second of one bare router with those inputs. */
export const verilatorSpeed = (design: RouterDesign) =>
  inScratch(async (cwd) => {
    const sources = routerSources(design);
    writeSources(cwd, sources);
    const flags =
      '--cc --exe --build -O3 -Wno-fatal -Wno-lint -Wno-style --x-assign 0 --x-initial 0 +1364-2005ext+v --top-module flitrig_router'.split(
        ' ',
      );
    const files = [...verilogOf(sources), resolve('test/bench/replay.cpp')];
    execFileSync('verilator', [...flags, '-MAKEFLAGS', 'OPT_FAST=-O2 OPT_GLOBAL=-O0', ...files], {
      cwd,
      stdio: 'pipe',
    });
    const input = Buffer.concat(busyImages(design));
    return Number(
      execFileSync(join(cwd, 'obj_dir/Vflitrig_router'), [String(design.layout.inputs.bytes)], { input }),
    );
  });

export async function modelsAndVerilog() {
  console.log('One busy router, million ticks a CPU second: the model, and its Verilog under Verilator -O2');
  for (const chip of CHIPS) {
    const design = chip.router({});
    const [verilog, model] = [await verilatorSpeed(design), modelSpeed(design, busyImages(design))];
    report(
      chip.name,
      `${(model / 1e6).toFixed(2)}, ${(verilog / 1e6).toFixed(2)}: ${(model / verilog).toFixed(1)}×`,
    );
  }
}
