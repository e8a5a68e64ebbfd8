/** Reads a module's ports by elaborating it, so that widths follow from parameters, macros and packages. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Hdl } from '../../core/chip.js';
import { runYosys } from './simulators.js';
import { yosysReads } from './tools.js';
import { identifier, moduleFile, parameterList, userSources } from './verilog.js';

export interface Port {
  readonly name: string;
  readonly direction: 'in' | 'out' | 'inout';
  readonly width: number;
}

export interface Elaboration {
  readonly ports: readonly Port[];
  /** Whether an input reaches an output without passing a register. */
  readonly combinational: boolean;
}

interface Netlist {
  ports: Record<string, { direction: string; bits: (number | string)[] }>;
  cells: Record<
    string,
    {
      type: string;
      port_directions?: Record<string, string>;
      connections: Record<string, (number | string)[]>;
    }
  >;
}

/** Follows every cell but a flip-flop forwards from the inputs. A memory's read port counts as logic. */
function hasCombinationalPath({ ports, cells }: Netlist, ignored: readonly string[]): boolean {
  const bitsOf = (wanted: (direction: string) => boolean): (number | string)[] =>
    Object.entries(ports).flatMap(([name, { direction, bits }]) =>
      wanted(direction) && !ignored.includes(name) ? bits : [],
    );
  const drives = new Map<number | string, (number | string)[][]>();
  for (const { type, port_directions: directions = {}, connections } of Object.values(cells)) {
    if (/dff|^\$ff$|memwr|meminit/.test(type)) continue;
    const side = (direction: string): (number | string)[] =>
      Object.entries(connections).flatMap(([pin, bits]) => (directions[pin] === direction ? bits : []));
    const outputs = side('output');
    for (const bit of side('input')) drives.get(bit)?.push(outputs) ?? drives.set(bit, [outputs]);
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

/** `reset` is left out of the search for a combinational path, since it is steady during a run. */
export async function elaborate(hdl: Omit<Hdl, 'port'>, reset?: string): Promise<Elaboration> {
  const parameters = parameterList(hdl).map(([name, value]) => `.${name}(${value})`);
  const probe = `  (* keep *) ${identifier(hdl.top)} ${parameters.length > 0 ? `#(${parameters.join(', ')}) ` : ''}probe ();`;
  const sources = { ...userSources(hdl), ...moduleFile('flitrig_probe', ['input wire unused_i'], [probe]) };
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-'));
  try {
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
    return { ports, combinational: hasCombinationalPath(netlist, [hdl.clock, reset ?? '']) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
