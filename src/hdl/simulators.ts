/** The two ways from Verilog to C++. hardware/sim/model.h hides their differences from the harness. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, MissingTool } from '../base/errors.js';
import { requirePackages } from '../base/optional-package.js';
import { packageFile, packageRequire } from '../base/package-files.js';
import { unknown } from '../base/text.js';
import { SIMULATORS, type SimulatorName } from './options.js';
import { findSlang, readWithSlang, SLANG_REMEDY } from './slang.js';
import { refuseFinish, refuseFiredCheck } from './system-tasks.js';
import { refuseMissingTable } from './tables.js';
import {
  runTool,
  ToolFailure,
  verilogOf,
  writeSources,
  YOSYS_FLAGS,
  yosysReads,
  type Tool,
  type Workplace,
} from './tools.js';
import type { Sources } from './verilog.js';
import { withoutVhdl } from './vhdl.js';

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
  /** Leaves model.cpp in the folder. Resolves to all that the simulator printed. */
  translate(verilog: Module, workplace: Workplace & { folder: string }): Promise<string>;
}

export const BAD_VERILOG = 'the Verilog does not compile';
const VERILATOR: Tool = { command: 'verilator', remedy: 'install Verilator, or use --simulator cxxrtl' };
const NODE: Tool = { command: process.execPath, remedy: 'Yosys needs it' };

const YOSYS_STYLES = {
  /** Suits any Verilog. Only `-formal` turns into logic the tri-state drivers that reach an output. */
  netlist: {
    flags: ['-W', '^Latch inferred'],
    passes: [
      'proc; tribuf; flatten; simplemap t:$tribuf; tribuf -formal; chformal -remove',
      // Until it is collected, a memory's read enable is undefined, and must not become 0.
      'memory_collect; setundef -zero',
      'opt_expr; opt_clean -purge; check; write_cxxrtl -g0 -print-output std::cerr model.cpp',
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

/** Throws if a tool failed because of a check of the design's own, or a table that is missing. */
function refuseDesignFault(error: unknown, files: Sources): asserts error is ToolFailure {
  if (!(error instanceof ToolFailure)) throw error;
  refuseMissingTable(error.output);
  refuseFinish(error.output, files);
}

const NO_MATTER_OF_LANGUAGE = /ERROR: (Resizing cell port|Module .* is not part of the design)/;
const READ = /^read_verilog -defer (?:-sv )?(\S+)$/;

/**
 * Runs a script in the npm package's Yosys, on the folder's files and these. Resolves to its warnings.
 *
 * The script starts with `yosysReads(files)`, and names its top with `-top`. VHDL goes through GHDL first. If Yosys
 * cannot read the Verilog, and slang is to be had, slang elaborates it for the rest of the script, with a module
 * for each instance.
 */
export async function runYosys(
  files: Sources,
  script: readonly string[],
  workplace: Workplace & { folder: string; withoutSlang?: boolean },
  flags: readonly string[] = [],
): Promise<string> {
  requireYosys();
  writeSources(workplace.folder, await withoutVhdl(files, workplace));
  const run = (commands: readonly string[]): Promise<string> => {
    writeSources(workplace.folder, { 'build.ys': commands.join('\n') });
    // Optimising the WebAssembly would take longer than the run.
    const program = ['--liftoff-only', packageFile('hardware/sim/yosys.mjs')];
    const args = [...program, ...YOSYS_FLAGS, ...flags, 'build.ys'];
    return runTool(NODE, args, BAD_VERILOG, workplace);
  };
  try {
    return await run(script);
  } catch (refusal) {
    refuseDesignFault(refusal, files);
    if (workplace.withoutSlang) throw refusal;
    const top = /-top (\w+)/.exec(script.join('\n'))?.[1];
    const reads = script.flatMap((command) => READ.exec(command)?.[1] ?? []);
    if (!top || !reads.some((file) => file.endsWith('.sv')) || NO_MATTER_OF_LANGUAGE.test(refusal.output))
      throw refusal;
    const slang = await findSlang();
    if (!slang) throw new ToolFailure(`${refusal.reason} (${SLANG_REMEDY})`, refusal.output);
    const read = await readWithSlang(slang, reads, top, workplace).catch((error: unknown) => {
      refuseDesignFault(error, files);
      throw new ToolFailure(`${refusal.reason} | ${error.reason}`, error.output);
    });
    return await run([read, ...script.filter((command) => !READ.test(command))]);
  }
}

function cxxrtl(): Simulator {
  requireYosys();
  const entry = packageRequire().resolve(YOSYS_PACKAGE);
  return {
    name: 'cxxrtl',
    identity: [readFileSync(join(entry, '../../package.json'), 'utf8'), YOSYS_FLAGS, YOSYS_STYLES],
    compilerFlags: ['-DFLITRIG_CXXRTL', '-DNDEBUG'],
    className: (top) => `cxxrtl_design::p_${top.replaceAll('_', '__')}`,
    translate({ top, sources, onePass }, workplace) {
      const style = onePass ? YOSYS_STYLES.onePass : YOSYS_STYLES.netlist;
      const script = [
        ...yosysReads(sources),
        `hierarchy -check -top ${top}`,
        style.passes,
        ...CXXRTL_HEADERS.map((file) => `write_file ${file} /share/include/backends/cxxrtl/runtime/${file}`),
      ];
      const headers = Object.fromEntries(CXXRTL_HEADERS.map((file) => [file, '']));
      return runYosys({ ...sources, ...headers }, script, workplace, style.flags);
    },
  };
}

/**
 * Verilator 5.006's data-flow optimiser gets some shifts wrong, and the router would be blamed. `--x-initial unique`
 * leaves it to the program what registers start with, which is 0 unless it says otherwise.
 */
const VERILATOR_FLAGS =
  '--cc -O3 -fno-dfg --no-timing --x-assign 0 --x-initial unique -Wno-fatal -Wno-style -Wno-ENUMVALUE +1364-2005ext+v'.split(
    ' ',
  );

/** The same mistake that YOSYS_FLAGS catches. */
const WRONG_WIDTH = /^%Warning-WIDTH\w*: flitrig_router\.v\S* (\w+ port connection .*)/m;

/**
 * Verilator 5.006 runs logic in a false loop (UNOPTFLAT) when a signal differs from a remembered value, and its
 * `ico` and `act` regions share that memory. So `ico` uses up a change that only logic in `act` waits for, and that
 * logic keeps a stale result. This gives `ico` a memory of its own. Later versions name it otherwise, and keep it apart.
 */
function withOwnTriggers(cpp: string): string {
  return cpp.replace(
    /^(void \w+___eval_triggers__ico\(.*\{\n)([^]*?^\})/m,
    (_, head: string, body: string) => {
      const remembered = new Set(body.match(/(?<=vlSelf->)__Vtrigrprev__\w+/g));
      const own = [...remembered].map((name) => `    static auto ${name} = vlSelf->${name};\n`);
      return head + own.join('') + body.replaceAll('vlSelf->__Vtrigrprev__', '__Vtrigrprev__');
    },
  );
}

/** Translates the sources into C++ in the folder's `model`, which model.cpp gathers. Resolves to the warnings. */
export async function runVerilator(
  { top, sources }: Module,
  workplace: Workplace & { folder: string; withoutSlang?: boolean },
  flags: readonly string[] = [],
): Promise<string> {
  const { folder } = workplace;
  writeSources(folder, await withoutVhdl(sources, workplace));
  const args = [...VERILATOR_FLAGS, ...flags, '--relative-includes', '--top-module', top, '--Mdir', 'model'];
  const output = await runTool(VERILATOR, [...args, ...verilogOf(sources)], BAD_VERILOG, workplace);
  const parts = readdirSync(join(folder, 'model')).flatMap((name) =>
    name.endsWith('.cpp') ? `model/${name}` : [],
  );
  for (const part of parts) {
    const cpp = readFileSync(join(folder, part), 'utf8');
    // A message under no condition, in the start-up code, is that of a check which Verilator has found to fire.
    const certain = part.endsWith('Slow.cpp') ? cpp.matchAll(/^ {4}VL_WRITEF\w*\("(.*?)\\n"/gm) : [];
    for (const [, message] of certain) refuseFiredCheck(message);
    writeSources(folder, { [part]: withOwnTriggers(cpp) });
  }
  writeSources(folder, { 'model.cpp': parts.map((part) => `#include "${part}"\n`).join('') });
  return output;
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
      const output = await runVerilator(verilog, workplace);
      const misfit = WRONG_WIDTH.exec(output);
      if (misfit) throw new InputError(`${BAD_VERILOG}: ${misfit[1]}`);
      return output;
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
