/** Builds the program that simulates a bridge and a router. */
import { readFileSync } from 'node:fs';
import { packageFile } from '../base/package-files.js';
import type { RouterDesign } from '../core/chip.js';
import { cacheFolder, CachedFile } from './cache.js';
import type { SimulatorName } from './options.js';
import { chooseSimulator, type Module, type Simulator } from './simulators.js';
import { runTool, writeSources, type Tool } from './tools.js';
import { bridgeSources, routerSources, type BridgeTiming } from './verilog.js';

export interface BuildOptions {
  /** Default: FLITRIG_SIMULATOR, or else Verilator if it is installed. */
  readonly simulator?: SimulatorName;
  /** The cache's folder. Default: FLITRIG_CACHE, or else the user's. */
  readonly cache?: string;
  readonly onStatus?: (message: string) => void;
  readonly signal?: AbortSignal;
}

/** As few clocks as will do, since a simulation spends its time on them. `pulse` of model.h needs two to settle. */
const TIMING: BridgeTiming = { clocksPerBit: 3, settleClocks: 2, pulseClocks: 1 };

/** One object file: `main`, around the C++ that a Verilog module becomes. */
interface Part {
  readonly what: string;
  readonly main: string;
  readonly flags: readonly string[];
  readonly verilog?: Module;
}

const simFile = (name: string): string => readFileSync(packageFile(`hardware/sim/${name}`), 'utf8');

function partsOf(design: RouterDesign, simulator: Simulator): Part[] {
  const { inputs, outputs } = design.layout;
  const parts: Part[] = [
    {
      what: 'the router',
      main: simFile('router.cpp'),
      flags: ['-O1', `-DINPUT_BYTES=${inputs.bytes}`, `-DOUTPUT_BYTES=${outputs.bytes}`],
      verilog: { top: 'flitrig_router', sources: routerSources(design) },
    },
    {
      what: 'the bridge',
      main: simFile('harness.cpp'),
      flags: ['-O2', `-DCLOCKS_PER_BIT=${TIMING.clocksPerBit}`],
      verilog: { top: 'flitrig_bridge', sources: bridgeSources(design, TIMING), onePass: true },
    },
  ];
  if (simulator.runtime)
    parts.push({ what: "the simulator's library", main: simulator.runtime, flags: ['-O0'] });
  return parts;
}

/** Resolves to the program's path. Each part is cached, so a changed router does not rebuild the bridge. */
export async function buildSimulation(design: RouterDesign, options: BuildOptions): Promise<string> {
  const { cache = cacheFolder(), onStatus, signal } = options;
  const compiler: Tool = {
    command: process.env.CXX || 'c++',
    remedy: 'an RTL board needs a C++ compiler: install g++ or clang, or name one in CXX',
  };
  const [simulator, compilerVersion] = await Promise.all([
    chooseSimulator(options.simulator),
    runTool(compiler, ['--version'], 'the C++ compiler does not work'),
  ]);
  const header = simFile('model.h');
  const flags = ['-std=c++17', '-w', '-I.', ...simulator.compilerFlags];
  const tools = [process.platform, process.arch, compilerVersion, simulator.identity, flags, header];
  const parts = partsOf(design, simulator);

  const compile = async ({ what, main, verilog, ...part }: Part, folder: string): Promise<void> => {
    writeSources(folder, { ...verilog?.sources, 'main.cpp': main, 'model.h': header });
    if (verilog) await simulator.translate(verilog, { folder, signal });
    onStatus?.(`compiling ${what}`);
    const model = verilog ? [`-DMODEL=${simulator.className(verilog.top)}`] : [];
    const args = [...flags, ...part.flags, ...model, '-c', 'main.cpp', '-o', 'part.o'];
    await runTool(compiler, args, `the C++ of ${what} does not compile`, { folder, signal });
  };

  return new CachedFile(cache, 'board', [tools, parts]).get(async (folder) => {
    onStatus?.(`building the RTL board for ${design.chip} with ${simulator.name}; later runs will reuse it`);
    const building = parts.map((part) =>
      new CachedFile(cache, 'part.o', [tools, part]).get((work) => compile(part, work)),
    );
    // If one part fails, the others still reach the cache, and no compiler is left running.
    await Promise.allSettled(building);
    const objects = await Promise.all(building);
    await runTool(compiler, [...objects, '-pthread', '-o', 'board'], 'the RTL board does not link', {
      folder,
      signal,
    });
  });
}
