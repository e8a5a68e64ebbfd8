/** From a router to an iCE40 bitstream, with the system's Yosys, nextpnr and icepack. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import { printable } from '../base/text.js';
import { DEFAULT_BAUD } from '../board/ports/transport.js';
import type { RouterDesign } from '../core/chip.js';
import { loadFpgaBoard, type FpgaBoard } from './fpga-board.js';
import type { PackageWiring } from './options.js';
import { runYosys } from './simulators.js';
import { inUserFiles } from './source-place.js';
import { assignPads, countPads, systemWithPads, systemWithRouter, type Pads } from './system.js';
import {
  bridgeTiming,
  checkTiming,
  describeCheck,
  reportSchema,
  type PlaceAndRouteReport,
  type TimingCheck,
} from './timing.js';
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
import type { BridgeTiming, Sources } from './verilog.js';
import { withoutVhdl } from './vhdl.js';

export interface BitstreamOptions {
  /** A bundled board's name, or a folder. Default: icebreaker. */
  readonly board?: string;
  readonly baud?: number;
  /** Leaves the router out, and takes its pins to the FPGA's. */
  readonly packagePins?: PackageWiring;
  /** The time that the router's logic gets, and the width of its clock pulse. */
  readonly settleNs?: number;
  readonly onStatus?: (message: string) => void;
  readonly signal?: AbortSignal;
}

export interface Bitstream {
  readonly bytes: Buffer;
  readonly use: readonly { readonly name: string; readonly used: number; readonly available: number }[];
  /** All are met. One is absent if the design has no such path. */
  readonly timing: readonly TimingCheck[];
  /** Empty without `packagePins`. */
  readonly pads: readonly Pads[];
}

/** All that synthesis starts from. */
export interface BitstreamPlan {
  readonly board: FpgaBoard;
  readonly timing: BridgeTiming;
  readonly pads: readonly Pads[];
  readonly sources: Sources;
  /** Macros, as arguments of Yosys or Verilator. */
  readonly defines: readonly string[];
}

const SETTLE_NS = 250;
const PACKAGE_SETTLE_NS = 1000;
const RESOURCES = { ICESTORM_LC: 'logic cells', ICESTORM_RAM: 'block RAMs', ICESTORM_SPRAM: 'SPRAMs' };

const tool = (command: string): Tool => ({
  command,
  remedy:
    'a bitstream needs Yosys, nextpnr and IceStorm; on Debian, apt install yosys nextpnr-ice40 fpga-icestorm',
});

export function planBitstream(design: RouterDesign, options: BitstreamOptions = {}): BitstreamPlan {
  const {
    packagePins,
    baud = DEFAULT_BAUD,
    settleNs = packagePins ? PACKAGE_SETTLE_NS : SETTLE_NS,
  } = options;
  const board = loadFpgaBoard(options.board ?? 'icebreaker');
  const timing = bridgeTiming(board['clock-mhz'], baud, settleNs);
  const pads = packagePins ? assignPads(design.layout, packagePins) : [];
  if (countPads(pads) > board.pads)
    throw new InputError(
      `${design.chip} needs ${countPads(pads)} package pins, and the board ${board.name} has ${board.pads}`,
    );
  const system = packagePins ? systemWithPads(design, timing, pads) : systemWithRouter(design, timing);
  const defines = [
    ...(board.device.startsWith('up') ? ['-DFLITRIG_SPRAM'] : []),
    ...(packagePins ? [`-DFLITRIG_PADS=${countPads(pads)}`] : []),
  ];
  return { board, timing, pads, defines, sources: { ...system, ...board.sources } };
}

/** Leaves top.json. A router that the system's Yosys cannot read is made plain Verilog by `runYosys` first. */
async function synthesise(
  sources: Sources,
  defines: readonly string[],
  workplace: Workplace & { folder: string },
): Promise<void> {
  const run = async (files: Sources): Promise<void> => {
    const script = [...yosysReads(files), 'synth_ice40 -top board_top -json top.json'];
    writeSources(workplace.folder, { ...files, 'build.ys': script.join('\n') });
    await runTool(tool('yosys'), [...YOSYS_FLAGS, ...defines, 'build.ys'], 'synthesis failed', workplace);
  };
  try {
    await run(await withoutVhdl(sources, workplace));
  } catch (error) {
    if (!(error instanceof ToolFailure && 'flitrig_router.v' in sources)) throw error;
    const isRouters = (file: string): boolean => file.startsWith('router/') || file === 'flitrig_router.v';
    const part = (wanted: boolean): Sources =>
      Object.fromEntries(Object.entries(sources).filter(([file]) => isRouters(file) === wanted));
    const passes =
      'proc; chformal -remove; delete t:$print; opt_clean; memory_collect; write_verilog -noattr plain.v';
    await runYosys(
      part(true),
      [...yosysReads(part(true)), 'hierarchy -check -top flitrig_router', passes],
      workplace,
    );
    await run({ ...part(false), 'plain.v': readFileSync(join(workplace.folder, 'plain.v'), 'utf8') });
  }
}

/** What nextpnr's log shows to be used beyond what the FPGA has. */
function shortages(log: string): string[] {
  return Object.entries(RESOURCES).flatMap(([cell, name]) => {
    const [, used, available] = new RegExp(`${cell}: *(\\d+)/ *(\\d+)`).exec(log) ?? [];
    return Number(used) > Number(available) ? [`${used} ${name} of ${available}`] : [];
  });
}

async function placeAndRoute(
  board: FpgaBoard,
  workplace: Workplace & { folder: string },
): Promise<PlaceAndRouteReport> {
  const args = [
    ...[`--${board.device}`, '--package', board.package, '--freq', String(board['clock-mhz'])],
    ...'--json top.json --pcf board/pins.pcf --asc top.asc --report report.json --seed 1 --timing-allow-fail'.split(
      ' ',
    ),
  ];
  try {
    await runTool(tool('nextpnr-ice40'), args, 'place and route failed', workplace);
  } catch (error) {
    const lacking = error instanceof ToolFailure ? shortages(error.output) : [];
    throw lacking.length > 0
      ? new InputError(`the design does not fit the ${board.device}: it needs ${lacking.join(', and ')}`)
      : error;
  }
  return reportSchema.parse(JSON.parse(readFileSync(join(workplace.folder, 'report.json'), 'utf8')));
}

function requireTiming(checks: readonly TimingCheck[]): void {
  const failed = checks.filter(({ ns, allowedNs }) => ns > allowedNs);
  if (failed.length === 0) return;
  const remedy = failed.some(({ name }) => name === 'bridge clock')
    ? 'The board needs a slower clock'
    : 'Raise --settle';
  throw new InputError(
    `timing is not met: ${failed.map((check) => `${check.name} (${describeCheck(check)})`).join(', ')}. ${remedy}`,
  );
}

/** Throws an `InputError` if a tool is missing, or if the design does not fit or does not meet timing. */
export async function buildBitstream(
  design: RouterDesign,
  options: BitstreamOptions = {},
): Promise<Bitstream> {
  const { onStatus, signal } = options;
  const { board, timing, pads, sources, defines } = planBitstream(design, options);
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-'));
  const workplace = { folder, signal };
  try {
    onStatus?.('synthesising');
    const synthesis = (): Promise<void> => synthesise(sources, defines, workplace);
    await (options.packagePins ? synthesis() : inUserFiles(design.hdl(), synthesis));
    onStatus?.('placing and routing');
    const report = await placeAndRoute(board, workplace);
    const checks = checkTiming(report, board['clock-mhz'], timing);
    requireTiming(checks);
    await runTool(tool('icepack'), ['top.asc', 'top.bin'], 'icepack failed', workplace);
    const use = Object.entries(RESOURCES)
      .filter(([cell]) => cell in report.utilization)
      .map(([cell, name]) => ({ name, ...report.utilization[cell] }));
    return { bytes: readFileSync(join(folder, 'top.bin')), use, timing: checks, pads };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** All the Verilog of a bitstream but the router's own files, as one text, for a flow of the user's own. */
export function boardTop(design: RouterDesign): string {
  const { board, sources } = planBitstream(design);
  const ours = verilogOf(sources).filter((file) => !file.startsWith('router/'));
  const header = `// Generated by flitrig, for the board ${printable(board.name)}. board_top is the top; flitrig_system within it is portable.\n`;
  return [header, ...ours.map((file) => sources[file])].join('\n');
}
