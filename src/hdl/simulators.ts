/** The two ways from Verilog to C++. hardware/sim/model.h hides their differences from the harness. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, MissingTool } from '../base/errors.js';
import { requirePackages } from '../base/optional-package.js';
import { packageFile, packageRequire } from '../base/package-files.js';
import { unknown } from '../base/text.js';
import { SIMULATORS, type SimulatorName } from './options.js';
import {
  runTool,
  verilogOf,
  writeSources,
  YOSYS_FLAGS,
  yosysReads,
  type Tool,
  type Workplace,
} from './tools.js';
import type { Sources } from './verilog.js';

export interface Module {
  readonly top: string;
  readonly sources: Sources;
  /** It is run by `pulse` of model.h. */
  readonly onePass?: boolean;
}

export interface Simulator {
  readonly name: SimulatorName;
  /** All that decides what `translate` makes of given sources. */
  readonly identity: unknown;
  readonly compilerFlags: readonly string[];
  /** C++ that every program needs once. */
  readonly runtime?: string;
  className(top: string): string;
  /** Leaves model.cpp in the folder, which holds the sources. */
  translate(verilog: Module, workplace: Workplace & { folder: string }): Promise<void>;
}

export const BAD_VERILOG = 'the Verilog does not compile';
const VERILATOR: Tool = { command: 'verilator', remedy: 'install Verilator, or use --simulator cxxrtl' };
const NODE: Tool = { command: process.execPath, remedy: 'Yosys needs it' };

const YOSYS_STYLES = {
  /** Suits any Verilog. Only `-formal` turns into logic the tri-state drivers that reach an output. */
  netlist: {
    flags: [],
    passes: [
      'proc; tribuf; flatten; simplemap t:$tribuf; tribuf -formal; chformal -remove',
      // Until it is collected, a memory's read enable is undefined, and must not become 0.
      'memory_collect; setundef -zero',
      'opt_expr; opt_clean -purge; write_cxxrtl -g0 -print-output std::cerr model.cpp',
    ].join('; '),
  },
  /** Keeps `if` and `case` as branches, so idle logic costs little. One pass a clock is right only without feedback. */
  onePass: {
    flags: ['-e', 'feedback wires'],
    passes:
      'proc_clean; proc_prune; proc_init; proc_memwr; proc_clean; flatten; write_cxxrtl -noproc -g0 model.cpp',
  },
};
const CXXRTL_HEADERS = ['cxxrtl/cxxrtl.h', 'cxxrtl/capi/cxxrtl_capi.h'];

const YOSYS_PACKAGE = '@yowasp/yosys';
const requireYosys = (): void => requirePackages('reading Verilog without Verilator', YOSYS_PACKAGE);

/** Runs a script in the npm package's Yosys, on the folder's files and these. */
export async function runYosys(
  files: Sources,
  script: readonly string[],
  workplace: Workplace & { folder: string },
  flags: readonly string[] = [],
): Promise<void> {
  requireYosys();
  writeSources(workplace.folder, { ...files, 'build.ys': script.join('\n') });
  const program = packageFile('hardware/sim/yosys.mjs');
  // Optimising the WebAssembly would take longer than the run.
  const args = ['--liftoff-only', program, ...YOSYS_FLAGS, ...flags, 'build.ys'];
  await runTool(NODE, args, BAD_VERILOG, workplace);
}

function cxxrtl(): Simulator {
  requireYosys();
  const entry = packageRequire().resolve(YOSYS_PACKAGE);
  return {
    name: 'cxxrtl',
    identity: [readFileSync(join(entry, '../../package.json'), 'utf8'), YOSYS_FLAGS, YOSYS_STYLES],
    compilerFlags: ['-DFLITRIG_CXXRTL', '-DNDEBUG'],
    className: (top) => `cxxrtl_design::p_${top.replaceAll('_', '__')}`,
    async translate({ top, sources, onePass }, workplace) {
      const style = onePass ? YOSYS_STYLES.onePass : YOSYS_STYLES.netlist;
      const script = [
        ...yosysReads(sources),
        `hierarchy -check -top ${top}`,
        style.passes,
        ...CXXRTL_HEADERS.map((file) => `write_file ${file} /share/include/backends/cxxrtl/runtime/${file}`),
      ];
      await runYosys(
        Object.fromEntries(CXXRTL_HEADERS.map((file) => [file, ''])),
        script,
        workplace,
        style.flags,
      );
    },
  };
}

/**
 * Verilator 5.006's data-flow optimiser gets some shifts wrong, and the router would be blamed. `--x-initial unique`
 * leaves it to the program what registers start with, which is 0 unless it says otherwise.
 */
const VERILATOR_FLAGS =
  '--cc -O3 -fno-dfg --no-timing --x-assign 0 --x-initial unique -Wno-fatal -Wno-style +1364-2005ext+v'.split(
    ' ',
  );

/** The same mistake that YOSYS_FLAGS catches. */
const WRONG_WIDTH = /^%Warning-WIDTH\w*: flitrig_router\.v\S* (\w+ port connection .*)/m;

/** Translates the sources, which are in the folder, into C++ in its `model`. Resolves to the warnings. */
export function runVerilator(
  { top, sources }: Module,
  workplace: Workplace,
  flags: readonly string[] = [],
): Promise<string> {
  const args = [...VERILATOR_FLAGS, ...flags, '--relative-includes', '--top-module', top, '--Mdir', 'model'];
  return runTool(VERILATOR, [...args, ...verilogOf(sources)], BAD_VERILOG, workplace);
}

async function verilator(): Promise<Simulator> {
  const about = await runTool(VERILATOR, ['-V'], 'Verilator does not work');
  const root = [...about.matchAll(/VERILATOR_ROOT *= *(\S.*)/g)].at(-1)?.[1] ?? '';
  const version = about.split('\n')[0];
  if (!(Number(/\d+/.exec(version)?.[0]) >= 5))
    throw new MissingTool(`flitrig needs Verilator 5, not "${version}"; use --simulator cxxrtl`);
  return {
    name: 'verilator',
    identity: [version, VERILATOR_FLAGS],
    compilerFlags: [`-I${root}/include`, `-I${root}/include/vltstd`, '-pthread'],
    runtime:
      '#include "verilated.cpp"\n#include "verilated_threads.cpp"\ndouble sc_time_stamp() { return 0; }\n',
    className: (top) => `V${top}`,
    async translate(verilog, workplace) {
      const misfit = WRONG_WIDTH.exec(await runVerilator(verilog, workplace));
      if (misfit) throw new InputError(`${BAD_VERILOG}: ${misfit[1]}`);
      const parts = readdirSync(join(workplace.folder, 'model')).filter((name) => name.endsWith('.cpp'));
      writeSources(workplace.folder, {
        'model.cpp': parts.map((name) => `#include "model/${name}"\n`).join(''),
      });
    },
  };
}

/** The one asked for, or that of FLITRIG_SIMULATOR, or else Verilator if it is installed. */
export async function chooseSimulator(
  wanted: string | undefined = process.env.FLITRIG_SIMULATOR,
): Promise<Simulator> {
  if (wanted === 'cxxrtl') return cxxrtl();
  if (wanted && wanted !== 'verilator') throw new InputError(unknown('simulator', wanted, SIMULATORS));
  try {
    return await verilator();
  } catch (error) {
    if (wanted || !(error instanceof InputError)) throw error;
    return cxxrtl();
  }
}
