/** From a router's Verilog to the programs that simulate it in this process. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { formatPlace, InputError, NoNetlistError, type Place } from '../base/errors.js';
import { requireVerilog } from '../board/variant.js';
import type { RouterDesign } from '../core/chip.js';
import { circuitOf } from '../netlist/circuit.js';
import { compile } from '../netlist/compile.js';
import { Hierarchy, type YosysModules } from '../netlist/hierarchy.js';
import { netlistOf, REGISTER_MARK, STORAGE_CELLS } from '../netlist/netlist.js';
import { OPERATORS } from '../netlist/operators.js';
import type { CompiledRouter } from '../netlist/twin.js';
import type { BuildOptions } from './build-simulation.js';
import { CachedFile, cacheFolder } from './cache.js';
import { withParameterPorts } from './parameter-ports.js';
import { runYosys } from './simulators.js';
import { inUserFiles, sourcePlace } from './source-place.js';
import { yosysReads } from './tools.js';
import { moduleFile, routerSources, type Sources } from './verilog.js';

export interface RouterNetlist extends CompiledRouter {
  /** Turns Yosys's `src` attribute into the user's file and line. */
  readonly placeOf: (src: string) => Place | undefined;
}

const ROUTER = 'flitrig_router';
const NETLIST_FILE = 'netlist.json';

/** No pass depends on a constant's value, so routers that differ in a parameter keep one shape. */
const PASSES = [
  'hierarchy -check -top flitrig_routers',
  'proc -noopt -norom',
  'tribuf; chformal -remove; delete t:$print t:$scopeinfo; memory_nordff; memory_unpack; dffunmap; bmuxmap; demuxmap',
  `setattr -set ${REGISTER_MARK} 1 t:$*dff* t:$*dlatch %u %co:+[Q] w:* %i`,
  `techmap t:* ${[...Object.keys(OPERATORS), ...STORAGE_CELLS].map((type) => `t:${type} %d`).join(' ')}`,
  `write_json ${NETLIST_FILE}`,
];

/** The latest results, by their cached file, since each vector of a suite asks again. Refusals are kept too. */
const recent = new Map<string, Promise<RouterNetlist[]>>();
const RECENT = 16;

/** All the routers under one top, which is there only to have Yosys elaborate them. */
function sourcesOf(routers: readonly RouterDesign[]): Sources {
  const file = `${ROUTER}.v`;
  const all = routers.map(routerSources);
  const own = all.map((sources, i) => [
    `${ROUTER}_${i}.v`,
    sources[file].replace(`module ${ROUTER}`, `module ${ROUTER}_${i}`),
  ]);
  const { inputs, outputs } = routers[0].layout;
  const ports = [
    'input wire clk_i',
    `input wire [${8 * inputs.bytes - 1}:0] inputs_i`,
    ...all.map((_, i) => `output wire [${8 * outputs.bytes - 1}:0] outputs_${i}`),
  ];
  const instances = all.map((_, i) => `  ${ROUTER}_${i} copy_${i} (clk_i, inputs_i, outputs_${i});`);
  return {
    ...Object.fromEntries([
      ...all.flatMap((sources) => Object.entries(sources)).filter(([name]) => name !== file),
      ...own,
    ]),
    ...moduleFile('flitrig_routers', ports, instances),
  } as Sources;
}

function compileAll(
  modules: YosysModules,
  routers: readonly RouterDesign[],
  placeOf: RouterNetlist['placeOf'],
): RouterNetlist[] {
  const { layout } = routers[0];
  const hierarchy = new Hierarchy(modules);
  const tops = routers.map((_, i) => modules.flitrig_routers.cells[`copy_${i}`].type);
  const compiled: RouterNetlist[] = [];
  for (const variants of hierarchy.alike(tops)) {
    const program = compile(circuitOf(netlistOf(hierarchy.flatten(variants), layout)), layout);
    variants.forEach((top, variant) => (compiled[tops.indexOf(top)] = { program, variant, placeOf }));
  }
  return compiled;
}

const modulesIn = (path: string): YosysModules =>
  (JSON.parse(readFileSync(path, 'utf8')) as { modules: YosysModules }).modules;

/**
 * Takes routers of one chip that differ in their parameters. Yosys runs once for all of them, and those that differ
 * only in constants share one program. Rejects with a `NoNetlistError` that says why, if there can be none.
 */
export async function netlistsOf(
  routers: readonly RouterDesign[],
  options: BuildOptions = {},
): Promise<RouterNetlist[]> {
  const { cache = cacheFolder(), onStatus, signal } = options;
  const [{ chip, layout }] = routers;
  routers.forEach(requireVerilog);
  const hdl = routers[0].hdl();
  const placeOf = (src: string): Place | undefined => sourcePlace(hdl, src);
  try {
    const sources = sourcesOf(routers);
    const script = [...yosysReads(sources), ...PASSES];
    const ported = routers.length > 1 ? withParameterPorts(sources, hdl.top) : undefined;
    const file = new CachedFile(cache, NETLIST_FILE, [sources, script, ported]);
    const build = async (): Promise<RouterNetlist[]> => {
      let compiled: RouterNetlist[] | undefined;
      // The cache keeps the netlist of whichever sources worked, so a failed attempt is not made again.
      const path = await file.get(async (folder) => {
        onStatus?.(`making a netlist of ${chip}; later runs will reuse it`);
        if (ported) {
          try {
            await runYosys(ported, script, { folder, signal, withoutSlang: true });
            return (compiled = compileAll(modulesIn(join(folder, NETLIST_FILE)), routers, placeOf));
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
            rmSync(join(folder, NETLIST_FILE), { force: true });
          }
        }
        return inUserFiles(hdl, () => runYosys(sources, script, { folder, signal }));
      });
      return compiled ?? compileAll(modulesIn(path), routers, placeOf);
    };
    const key = JSON.stringify([file.path, layout.hash, hdl.files]);
    const result = recent.get(key) ?? build();
    recent.set(key, result);
    if (recent.size > RECENT) recent.delete(recent.keys().next().value!);
    result.catch((error) => error instanceof InputError || recent.delete(key));
    return await result;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [, parameter] = /flitrig_router_\d+\.v.*defparam `(.*?)`/.exec(error.message) ?? [];
    if (parameter)
      throw new InputError(
        `${chip}'s chip.yaml names the parameter ${parameter}, which ${hdl.top} does not have`,
      );
    const place = error instanceof NoNetlistError && error.src !== undefined ? placeOf(error.src) : undefined;
    throw new NoNetlistError(
      `${chip} cannot be a netlist: ${error.message}${place ? ` (${formatPlace(place)})` : ''}`,
    );
  }
}
