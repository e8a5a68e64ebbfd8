/** Reads a module's ports by elaborating it, so that widths follow from parameters, macros and packages. */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, MissingTool } from '../base/errors.js';
import { addTo } from '../base/groups.js';
import type { Hdl } from '../core/chip.js';
import { BAD_VERILOG, runVerilator, runYosys } from './simulators.js';
import { ToolFailure, writeSources, yosysReads } from './tools.js';
import { identifier, moduleFile, parameterList, userSources } from './verilog.js';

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

type Design = Omit<Hdl, 'port'>;

/** `reset` is left out of the search for a combinational path, since it is steady during a run. */
async function byYosys(hdl: Design, folder: string, reset = ''): Promise<Elaboration> {
  const parameters = parameterList(hdl).map(([name, value]) => `.${name}(${value})`);
  const probe = `  (* keep *) ${identifier(hdl.top)} ${parameters.length > 0 ? `#(${parameters.join(', ')}) ` : ''}probe ();`;
  const sources = { ...userSources(hdl), ...moduleFile('flitrig_probe', ['input wire unused_i'], [probe]) };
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
        `the port ${name} is an unpacked array; put a module around the design whose ports are vectors or packed types`,
      );
    }
    const width = Math.abs(Number(high) - Number(low)) + 1;
    return { name, direction: direction.toLowerCase() as Port['direction'], width };
  });
  return ports.sort((a, b) => (a.name < b.name ? -1 : 1));
}

async function byVerilator(hdl: Design, folder: string): Promise<Elaboration> {
  const sources = userSources(hdl);
  // On its command line, a string has no escapes.
  const values = Object.values(hdl.parameters);
  const parameters = parameterList(hdl).map(
    ([name, value], i) => `-G${name.slice(1, -1)}=${value.startsWith('"') ? `"${values[i]}"` : value}`,
  );
  writeSources(folder, sources);
  await runVerilator({ top: hdl.top, sources }, { folder }, ['--prefix', 'Vtop', ...parameters]);
  return { ports: portsOfHeader(readFileSync(join(folder, 'model/Vtop.h'), 'utf8')) };
}

type Reader = typeof byYosys;

/** Matches the messages of Yosys and Verilator for a missing module. */
const MISSING_MODULE = /Module `\\(\w+)' referenced|Cannot find file containing module: '(\w+)'/g;

/** Adds the file of each missing module, if an include folder has one of its name, and reads again. */
async function withModules(
  read: Reader,
  hdl: Design,
  reset?: string,
): Promise<Elaboration & Pick<Hdl, 'files'>> {
  const { files, includes = [] } = hdl;
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-'));
  try {
    return { ...(await read(hdl, folder, reset)), files };
  } catch (error) {
    const missing = error instanceof ToolFailure ? [...error.output.matchAll(MISSING_MODULE)] : [];
    const found = missing.flatMap(
      ([, yosys, name = yosys]) =>
        includes.flatMap((path) => [join(path, `${name}.sv`), join(path, `${name}.v`)]).find(existsSync) ??
        [],
    );
    const added = [...new Set(found)].filter((file) => !files.includes(file));
    if (added.length === 0) throw error;
    return await withModules(read, { ...hdl, files: [...files, ...added] }, reset);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Tries Yosys and then Verilator, each also with .v files as SystemVerilog, which plenty of them hold. */
export async function elaborate(hdl: Design, reset?: string): Promise<Elaboration & Pick<Hdl, 'files'>> {
  const languages = hdl.files.some((file) => file.endsWith('.v')) ? [undefined, true] : [undefined];
  const refusals: string[] = [];
  for (const [tool, read] of [['Yosys', byYosys] as const, ['Verilator', byVerilator] as const]) {
    const failures: InputError[] = [];
    for (const systemVerilog of languages) {
      try {
        const elaboration = await withModules(read, { ...hdl, systemVerilog }, reset);
        return { ...elaboration, systemVerilog, yosysRefusal: refusals.at(0) };
      } catch (error) {
        if (!(error instanceof ToolFailure || error instanceof MissingTool)) throw error;
        failures.push(error);
      }
    }
    // If only one language gives a syntax error, the other one got further, and its error is more useful.
    const failure = failures.find(({ reason }) => !reason.includes('syntax error')) ?? failures[0];
    refusals.push(`${tool}: ${failure.reason.replace(`${BAD_VERILOG}: `, '')}`);
  }
  throw new InputError(`${BAD_VERILOG}. ${refusals.join(' | ')}`);
}
