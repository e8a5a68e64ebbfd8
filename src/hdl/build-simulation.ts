/** Builds the program that simulates a bridge and a router. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { manifest, packageFile } from '../base/package-files.js';
import type { RouterDesign } from '../core/chip.js';
import { cacheFolder, CachedFile } from './cache.js';
import type { SimulatorName } from './options.js';
import { chooseSimulator, type Module, type Simulator } from './simulators.js';
import { inUserFiles, withUserPaths } from './source-place.js';
import { refuseFiredCheck } from './system-tasks.js';
import { refuseMissingTable } from './tables.js';
import { runTool, writeSources, type Tool, type Workplace } from './tools.js';
import { bridgeSources, routerSources, type BridgeTiming } from './verilog.js';
import { warningsIn } from './warnings.js';

export interface BuildOptions {
  /** Default: FLITRIG_SIMULATOR, or else Verilator if it is installed. */
  readonly simulator?: SimulatorName;
  /** The cache's folder. Default: FLITRIG_CACHE, or else the user's. */
  readonly cache?: string;
  readonly onStatus?: (message: string) => void;
  readonly signal?: AbortSignal;
}

export interface Simulation {
  readonly program: string;
  /** The program runs here, where its tables are. */
  readonly folder: string;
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

/** The router comes first. */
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

const simulationIn = (board: string): Simulation => ({
  program: join(board, 'run'),
  folder: join(board, 'files'),
});

/** Runs the design's initial blocks. A table that is missing, or a check that fails, would let the board run on. */
async function tryStarting({ program, folder }: Simulation, { signal }: Workplace): Promise<void> {
  const board = { command: program, remedy: 'the cache must be in a folder from which programs may run' };
  const output = await runTool(board, [], 'the design does not start', { folder, signal });
  refuseMissingTable(output);
  refuseFiredCheck(output);
}

/**
 * Each part is cached, so a changed router does not rebuild the bridge. The simulator's warnings are cached too, and
 * go to `onStatus` every time.
 */
export async function buildSimulation(design: RouterDesign, options: BuildOptions): Promise<Simulation> {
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
  const platform = [manifest.version, process.platform, process.arch, compilerVersion];
  const tools = [platform, simulator.identity, flags, header];
  const parts = partsOf(design, simulator);

  const compile = async ({ what, main, verilog, ...part }: Part, folder: string): Promise<void> => {
    const output = verilog ? await simulator.translate(verilog, { folder, signal }) : '';
    writeSources(folder, {
      'main.cpp': main,
      'model.h': header,
      'part/warnings': warningsIn(output).join('\n'),
    });
    onStatus?.(`compiling ${what}`);
    const model = verilog ? [`-DMODEL=${simulator.className(verilog.top)}`] : [];
    const args = [...flags, ...part.flags, ...model, '-c', 'main.cpp', '-o', 'part/part.o'];
    await runTool(compiler, args, `the C++ of ${what} does not compile`, { folder, signal });
  };

  const link = async (folder: string): Promise<void> => {
    onStatus?.(`building the RTL board for ${design.chip} with ${simulator.name}; later runs will reuse it`);
    const building = parts.map((part) =>
      new CachedFile(cache, 'part', [tools, part]).get((work) => compile(part, work)),
    );
    // If one part fails, the others still reach the cache, and no compiler is left running.
    await Promise.allSettled(building);
    const built = await Promise.all(building);
    const simulation = simulationIn(join(folder, 'rtl-board'));
    writeSources(simulation.folder, parts[0].verilog?.sources ?? {});
    writeSources(folder, { 'rtl-board/warnings': readFileSync(join(built[0], 'warnings'), 'utf8') });
    const args = [...built.map((part) => join(part, 'part.o')), '-pthread', '-o', simulation.program];
    await runTool(compiler, args, 'the RTL board does not link', { folder, signal });
    await tryStarting(simulation, { signal });
  };

  const hdl = design.hdl();
  const board = await inUserFiles(hdl, () => new CachedFile(cache, 'rtl-board', [tools, parts]).get(link));
  for (const warning of readFileSync(join(board, 'warnings'), 'utf8').split('\n').filter(Boolean))
    onStatus?.(`${simulator.name} warns: ${withUserPaths(hdl, warning)}`);
  return simulationIn(board);
}
