/** What a router holds once it is elaborated, as Verilator lists it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import type { Hdl } from '../../src/core/chip.js';
import { runTool } from '../../src/hdl/tools.js';
import { inScratch } from '../bench/support.js';

/** One copy of a variable. */
export interface Variable {
  readonly name: string;
  /** As a `Mutant` has it. */
  readonly scope: string;
  readonly width: number;
  /** Present for an array. */
  readonly words?: number;
}

interface Element {
  readonly $: Record<string, string>;
  readonly children: Record<string, Element[] | undefined>;
}

const VERILATOR = { command: 'verilator', remedy: 'the mutants need Verilator' };

/** The parser gives attributes and children side by side. */
function elementOf({ $ = {}, ...children }): Element {
  const entries = Object.entries(children).map(([tag, all]) => [tag, (all as object[]).map(elementOf)]);
  return { $, children: Object.fromEntries(entries) };
}

async function netlistOf({ top, files, parameters }: Hdl): Promise<Element> {
  const xml = await inScratch(async (folder) => {
    const settings = Object.entries(parameters).map(([name, value]) => `-G${name}=${value}`);
    const flags = ['--xml-only', '--xml-output', 'netlist.xml', '-Wno-fatal', '+1364-2005ext+v'];
    const args = [...flags, ...settings, '--top-module', top, ...files];
    await runTool(VERILATOR, args, `${top} does not elaborate`, { folder });
    return readFileSync(join(folder, 'netlist.xml'), 'utf8');
  });
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributesGroupName: '$',
    attributeNamePrefix: '',
    processEntities: false,
    isArray: (_tag, _path, _isLeaf, isAttribute) => !isAttribute,
  });
  // The logic is most of the text, and none of it is needed.
  const outline = xml.replace(/<(always|contassign|func|port)\b[^>]*[^/]>[^]*?<\/\1>/g, '');
  return elementOf(parser.parse(outline).verilator_xml[0].netlist[0]);
}

/** The variables of each module that the router uses, in all its instances, by the module's name. */
export async function variablesOf(hdl: Hdl): Promise<Map<string, Variable[]>> {
  const { module: modules = [], typetable = [] } = (await netlistOf(hdl)).children;
  const types = new Map(
    Object.values(typetable[0].children).flatMap((all = []) => all.map((type) => [type.$.id, type] as const)),
  );
  const shapeOf = (id: string): Pick<Variable, 'width' | 'words'> => {
    const { $, children } = types.get(id)!;
    if (!children.range) return { width: Number($.left ?? 0) - Number($.right ?? 0) + 1 };
    const [first, last] = children.range[0].children.const!.map((bound) =>
      parseInt(bound.$.name.split('h')[1], 16),
    );
    return { ...shapeOf($.sub_dtype_id), words: Math.abs(last - first) + 1 };
  };

  const found = new Map<string, Variable[]>();
  const visitScope = ({ children }: Element, path: string[], variables: Variable[]): void => {
    for (const { $ } of children.var ?? [])
      variables.push({ name: $.name, scope: path.join('.'), ...shapeOf($.dtype_id) });
    for (const block of children.begin ?? [])
      visitScope(block, block.$.name ? [...path, block.$.name] : path, variables);
    for (const { $ } of children.instance ?? []) visitModule($.defName, [...path, $.name]);
  };
  const visitModule = (name: string, path: string[]): void => {
    const module = modules.find(({ $ }) => $.name === name)!;
    const { origName } = module.$;
    if (!found.has(origName)) found.set(origName, []);
    visitScope(module, path, found.get(origName)!);
  };
  visitModule(hdl.top, []);
  return found;
}
