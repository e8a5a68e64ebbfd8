/** A router's Verilog, Verilated once with all its mutations and loaded into this process. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { packageFile } from '../../src/base/package-files.js';
import type { RouterDesign, Routers } from '../../src/core/chip.js';
import { CachedFile, cacheFolder } from '../../src/hdl/cache.js';
import { chooseSimulator } from '../../src/hdl/simulators.js';
import { runTool, writeSources } from '../../src/hdl/tools.js';
import { routerSources, type Sources } from '../../src/hdl/verilog.js';
import { MUTATIONS } from './mutations.js';

/** One router on `pins`. Mutant 0 is the sound design. It lasts until `SLOTS` more have been made. */
export type Verilog = (pins: Int32Array, mutant: number) => Routers;

const SLOTS = 16;
const TOP = 'flitrig_router';
const COMPILER = { command: process.env.CXX || 'c++', remedy: 'the hunt needs a C++ compiler' };

function mutatedSources(design: RouterDesign): Sources {
  const sources = { ...routerSources(design) };
  MUTATIONS[design.chip].forEach(({ file, assignment, value }, index) => {
    const path = Object.keys(sources).find((each) => basename(each) === file);
    const pieces = path ? sources[path].split(assignment) : [];
    if (!path || pieces.length !== 2) throw new Error(`${file} must hold "${assignment}" exactly once`);
    sources[path] = pieces.join(`${assignment}$c32("mutant") == ${index + 1} ? (${value}) : `);
  });
  return sources;
}

async function build(design: RouterDesign): Promise<string> {
  const simulator = await chooseSimulator('verilator');
  const flags = ['-std=c++17', '-w', '-I.', '-fPIC', '-fvisibility=hidden', ...simulator.compilerFlags];
  const tools = [process.platform, process.arch, simulator.identity, flags];
  const compile = (folder: string, ...args: string[]) =>
    runTool(COMPILER, [...flags, 'main.cpp', ...args], `${design.chip} does not compile`, { folder });

  const runtime = await new CachedFile(cacheFolder(), 'runtime.o', tools).get(async (folder) => {
    writeSources(folder, { 'main.cpp': simulator.runtime! });
    await compile(folder, '-c', '-o', 'runtime.o');
  });
  const sources = mutatedSources(design);
  const harness = {
    'main.cpp': readFileSync(new URL('verilog.cpp', import.meta.url), 'utf8'),
    'model.h': readFileSync(packageFile('hardware/sim/model.h'), 'utf8'),
  };
  return new CachedFile(cacheFolder(), 'hunt.node', [tools, sources, harness]).get(async (folder) => {
    writeSources(folder, { ...sources, ...harness });
    await simulator.translate({ top: TOP, sources }, { folder });
    const { inputs, outputs } = design.layout;
    const defines = [`INPUT_BYTES=${inputs.bytes}`, `OUTPUT_BYTES=${outputs.bytes}`, `MODEL=V${TOP}`];
    await compile(
      folder,
      ...defines.map((each) => `-D${each}`),
      runtime,
      '-Og',
      '-shared',
      '-o',
      'hunt.node',
    );
  });
}

async function load(design: RouterDesign): Promise<Verilog> {
  const addon = { exports: {} };
  process.dlopen(addon, await build(design));
  const tick = addon.exports as (call: Uint8Array) => void;
  const { inputs, outputs } = design.layout;
  let made = 0;
  return (pins, mutant) => {
    // This is the `Call` of verilog.cpp.
    const call = Buffer.alloc(3 + inputs.bytes + outputs.bytes);
    const [image, words] = [call.subarray(3 + inputs.bytes), pins.subarray(inputs.words)];
    const clock = (): boolean => {
      inputs.pack(pins, call, 3);
      tick(call);
      outputs.unpack(image, words);
      return true;
    };
    call.set([made++ % SLOTS, mutant, 1]);
    clock();
    call[2] = 0;
    return { clock };
  };
}

const loaded = new Map<string, Promise<Verilog>>();

/** Each chip is built for the first design that is asked for, so all of its Verilog runs must share their options. */
export function verilogOf(design: RouterDesign): Promise<Verilog> {
  if (!loaded.has(design.chip)) loaded.set(design.chip, load(design));
  return loaded.get(design.chip)!;
}
