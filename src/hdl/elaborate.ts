/** Reads a module's ports by elaborating it, so that widths follow from parameters, macros and packages. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, MissingTool } from '../base/errors.js';
import { addTo } from '../base/groups.js';
import { plural } from '../base/text.js';
import { FLAT } from './array-ports.js';
import { isVhdl, userFiles, type Design, type UserFiles } from './preprocess.js';
import { BAD_VERILOG, runVerilator, runYosys } from './simulators.js';
import { inUserFiles, withUserPaths } from './source-place.js';
import { ToolFailure, yosysReads } from './tools.js';
import { moduleFile, parameterList, topInstance } from './verilog.js';

export interface Port {
  readonly name: string;
  readonly direction: 'in' | 'out' | 'inout';
  readonly width: number;
}

export interface Elaboration {
  readonly ports: readonly Port[];
  /** Whether an input reaches an output without passing a register. Only Yosys tells. */
  readonly combinational?: boolean;
  readonly otherClocks?: readonly string[];
  /** The .v files had to be read as SystemVerilog. */
  readonly systemVerilog?: boolean;
  /** Why Yosys cannot read a design that Verilator can. */
  readonly yosysRefusal?: string;
  /** The ports that are unpacked arrays. */
  readonly arrays: readonly string[];
}

/** A net's number, or a constant such as `'0'`. */
type Bit = number | string;

interface Netlist {
  ports: Record<string, { direction: string; bits: Bit[] }>;
  cells: Record<
    string,
    { type: string; port_directions?: Record<string, string>; connections: Record<string, Bit[]> }
  >;
}

/** Follows every cell but a flip-flop forwards from the inputs. A memory's read port counts as logic. */
function hasCombinationalPath({ ports, cells }: Netlist, ignored: readonly string[]): boolean {
  const bitsOf = (wanted: (direction: string) => boolean): Bit[] =>
    Object.entries(ports).flatMap(([name, { direction, bits }]) =>
      wanted(direction) && !ignored.includes(name) ? bits : [],
    );
  const drives = new Map<Bit, Bit[][]>();
  for (const { type, port_directions: directions = {}, connections } of Object.values(cells)) {
    if (/dff|^\$ff$|memwr|meminit/.test(type)) continue;
    const side = (direction: string): Bit[] =>
      Object.entries(connections).flatMap(([pin, bits]) => (directions[pin] === direction ? bits : []));
    const outputs = side('output');
    for (const bit of side('input')) addTo(drives, bit, outputs);
  }
  const reached = new Set(bitsOf((direction) => direction !== 'output'));
  const followed = new Set<unknown>();
  for (const bit of reached) {
    for (const outputs of drives.get(bit) ?? [])
      if (!followed.has(outputs) && followed.add(outputs)) for (const next of outputs) reached.add(next);
  }
  return bitsOf((direction) => direction !== 'input').some(
    (bit) => typeof bit === 'number' && reached.has(bit),
  );
}

/** The inputs besides `clock` that are wired straight to a flip-flop's clock. */
function otherClocks({ ports, cells }: Netlist, clock: string): string[] {
  const clocks = new Set(Object.values(cells).flatMap(({ connections }) => connections.CLK ?? []));
  return Object.entries(ports).flatMap(([name, { direction, bits }]) =>
    direction === 'input' && name !== clock && bits.some((bit) => clocks.has(bit)) ? [name] : [],
  );
}

type Findings = Omit<Elaboration, 'arrays'>;

/** `reset` is left out of the search for a combinational path, since it is steady during a run. */
async function byYosys(hdl: Design, user: UserFiles, folder: string, reset = ''): Promise<Findings> {
  const probe = ['  (* keep *)', topInstance(hdl, user, 'probe', [])];
  const sources = { ...user.sources, ...moduleFile('flitrig_probe', ['input wire unused_i'], probe) };
  // The probe exists only to apply the parameters; the module that it derives is then flattened by itself.
  const script = [
    'hierarchy -check -top flitrig_probe',
    'proc',
    'setattr -set keep_hierarchy 1 flitrig_probe/c:probe',
    'flatten',
    'opt_clean',
    'write_json netlist.json',
  ];
  await runYosys(sources, [...yosysReads(sources), ...script], { folder });
  const { modules } = JSON.parse(readFileSync(join(folder, 'netlist.json'), 'utf8')) as {
    modules: Record<string, Netlist>;
  };
  const netlist = modules[modules.flitrig_probe.cells.probe.type];
  const ports = Object.entries(netlist.ports).map(([name, { direction, bits }]): Port => ({
    name: name.replace(/^\\/, ''),
    direction: direction === 'inout' ? direction : direction === 'input' ? 'in' : 'out',
    width: bits.length,
  }));
  return {
    ports,
    combinational: hasCombinationalPath(netlist, [hdl.clock, reset]),
    otherClocks: otherClocks(netlist, hdl.clock),
  };
}

/** The ports of a class that Verilator wrote, by name. Unlike its dumps, this header is alike in every version. */
function portsOfHeader(header: string): Port[] {
  const declarations = header.matchAll(
    /^\s*VL_(INOUT|IN|OUT)(?:8|16|64|W)?\((\(?)&(\w+)[^,]*,(-?\d+),(-?\d+)/gm,
  );
  const ports = [...declarations].map(([, direction, array, encoded, high, low]): Port => {
    const name = encoded
      .replace(/^__SYM__/, '')
      .replace(/__0([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    if (array) {
      throw new InputError(
        `the port ${name} is an unpacked array that its declaration does not show; put a module around the design whose ports are vectors or packed types`,
      );
    }
    const width = Math.abs(Number(high) - Number(low)) + 1;
    return { name, direction: direction.toLowerCase() as Port['direction'], width };
  });
  return ports.sort((a, b) => (a.name < b.name ? -1 : 1));
}

async function byVerilator(hdl: Design, user: UserFiles, folder: string): Promise<Findings> {
  const { sources } = user;
  // On its command line, a string has no escapes.
  const values = Object.values(user.parameters);
  const parameters = parameterList(user).map(
    ([name, value], i) => `-G${name.slice(1, -1)}=${value.startsWith('"') ? `"${values[i]}"` : value}`,
  );
  await runVerilator({ top: hdl.top, sources }, { folder }, ['--prefix', 'Vtop', ...parameters]);
  return { ports: portsOfHeader(readFileSync(join(folder, 'model/Vtop.h'), 'utf8')) };
}

async function readWith(read: typeof byYosys, hdl: Design, reset?: string): Promise<Elaboration> {
  const user = userFiles(hdl);
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-'));
  try {
    const findings = await read(hdl, user, folder, reset);
    const ports = findings.ports.map((port) => ({
      ...port,
      name: user.arrays.find((array) => array + FLAT === port.name) ?? port.name,
    }));
    return {
      ...findings,
      ports,
      arrays: user.arrays.filter((array) => ports.some(({ name }) => name === array)),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Tries Yosys and then Verilator, each also with .v files as SystemVerilog, which plenty of them hold. */
export async function elaborate(
  hdl: Design,
  reset?: string,
  onStatus?: (message: string) => void,
): Promise<Elaboration> {
  if (hdl.files.some(isVhdl)) {
    onStatus?.(`reading ${plural(hdl.files.length, 'file')} with GHDL`);
    return inUserFiles(hdl, () => readWith(byYosys, hdl, reset));
  }
  const languages = hdl.files.some((file) => file.endsWith('.v')) ? [undefined, true] : [undefined];
  const refusals: string[] = [];
  for (const [tool, read] of [['Yosys', byYosys] as const, ['Verilator', byVerilator] as const]) {
    const failures: string[] = [];
    for (const systemVerilog of languages) {
      const design = { ...hdl, systemVerilog };
      onStatus?.(
        `reading ${plural(hdl.files.length, 'file')} with ${tool}${systemVerilog ? ', as SystemVerilog' : ''}`,
      );
      const elaboration = await inUserFiles(design, () =>
        readWith(read, design, reset).catch((error: unknown) => {
          if (!(error instanceof ToolFailure || error instanceof MissingTool)) throw error;
          failures.push(withUserPaths(design, error.reason));
        }),
      );
      if (elaboration) return { ...elaboration, systemVerilog, yosysRefusal: refusals.at(0) };
    }
    // If only one language gives a syntax error, the other one got further, and its error is more useful.
    const failure =
      failures.find((reason) => !reason.includes('syntax error')) ?? failures[failures.length - 1];
    refusals.push(`${tool}: ${failure.replace(`${BAD_VERILOG}: `, '')}`);
  }
  throw new InputError(`${BAD_VERILOG}. ${refusals.join(' | ')}`);
}
