/** A schema's Verilog, loaded into this process. A long soak then spares the RTL board's UART, which is slow. */
import { readFileSync } from 'node:fs';
import { packageFile } from '../../src/base/package-files.js';
import type { RouterDesign } from '../../src/core/chip.js';
import { CachedFile, cacheFolder } from '../../src/hdl/cache.js';
import { chooseSimulator } from '../../src/hdl/simulators.js';
import { runTool, writeSources } from '../../src/hdl/tools.js';
import { routerSources } from '../../src/hdl/verilog.js';
import { select } from './schema.js';

const TOP = 'flitrig_router';
const COMPILER = { command: process.env.CXX || 'c++', remedy: 'the mutants need a C++ compiler' };
/** The `Action` of addon.cpp. */
const [POWER_UP, SAMPLE, CLOCK] = [0, 1, 2];

async function build(schema: RouterDesign): Promise<string> {
  const simulator = await chooseSimulator('verilator');
  const flags = [
    '-std=c++17',
    '-w',
    '-I.',
    '-fPIC',
    '-fvisibility=hidden',
    '-DVL_USER_FATAL',
    ...simulator.compilerFlags,
  ];
  const tools = [process.platform, process.arch, simulator.identity, flags];
  const compile = (folder: string, ...args: string[]) =>
    runTool(COMPILER, [...flags, 'main.cpp', ...args], `${schema.chip} does not compile`, { folder });

  const runtime = await new CachedFile(cacheFolder(), 'runtime.o', tools).get(async (folder) => {
    writeSources(folder, { 'main.cpp': simulator.runtime! });
    await compile(folder, '-c', '-o', 'runtime.o');
  });
  const sources = routerSources(schema);
  const harness = {
    'main.cpp': readFileSync(new URL('addon.cpp', import.meta.url), 'utf8'),
    'model.h': readFileSync(packageFile('hardware/sim/model.h'), 'utf8'),
  };
  const { inputs, outputs } = schema.layout;
  const own = ['-O1', `-DINPUT_BYTES=${inputs.bytes}`, `-DOUTPUT_BYTES=${outputs.bytes}`, `-DMODEL=V${TOP}`];
  return new CachedFile(cacheFolder(), 'mutants.node', [tools, own, sources, harness]).get(async (folder) => {
    writeSources(folder, harness);
    await simulator.translate({ top: TOP, sources }, { folder });
    await compile(folder, ...own, runtime, '-shared', '-o', 'mutants.node');
  });
}

/** One router at a time, with its pins as the board protocol's images. */
export class LoadedRouter {
  readonly inputs: Buffer;
  readonly outputs: Buffer;
  /** The logic has failed to settle since the last power-up, which would have ended an RTL board. */
  oscillated = false;
  private readonly call: Buffer;

  private constructor(
    readonly design: RouterDesign,
    private readonly addon: (call: Buffer) => void,
  ) {
    const { inputs, outputs } = design.layout;
    this.call = Buffer.alloc(1 + inputs.bytes + outputs.bytes);
    this.inputs = this.call.subarray(1, 1 + inputs.bytes);
    this.outputs = this.call.subarray(1 + inputs.bytes);
  }

  static async of(schema: RouterDesign): Promise<LoadedRouter> {
    const addon = { exports: {} };
    process.dlopen(addon, await build(schema));
    return new LoadedRouter(schema, addon.exports as (call: Buffer) => void);
  }

  /** Replaces the router by a new one with this mutant, and every register at 0. */
  powerUp(mutant: number): void {
    select(mutant);
    this.oscillated = false;
    this.inputs.fill(0);
    this.perform(POWER_UP);
  }

  /** Applies the inputs with the clock low. It must come before each `clock`. */
  sample(): void {
    this.perform(SAMPLE);
  }

  clock(): void {
    this.perform(CLOCK);
  }

  /** The design with a newly powered router as its model, for a virtual board. `onEdge` is called before each edge. */
  asModel(mutant: number, onEdge: () => void): RouterDesign {
    const { inputs, outputs } = this.design.layout;
    const model: RouterDesign['model'] = (_, pins) => {
      const outputWords = pins.subarray(inputs.words);
      this.powerUp(mutant);
      return {
        settle: () => {
          inputs.pack(pins, this.inputs);
          this.sample();
          outputs.unpack(this.outputs, outputWords);
          return true;
        },
        clock: () => {
          onEdge();
          this.clock();
          return true;
        },
      };
    };
    return { ...this.design, model };
  }

  private perform(action: number): void {
    if (this.oscillated) return;
    this.call[0] = action;
    try {
      this.addon(this.call);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'OSCILLATES') throw error;
      this.oscillated = true;
    }
  }
}
