/** Virtual boards that are a netlist: those of a user's design, and those with a fault inside the router. */
import { InputError } from '../base/errors.js';
import { parseNetFault } from '../board/virtual/faults.js';
import type { RouterDesign } from '../core/chip.js';
import { resetPins } from '../core/reset.js';
import type { Program } from '../netlist/compile.js';
import { FaultList } from '../netlist/faults/fault-list.js';
import { FaultyRouter, type FaultTarget } from '../netlist/faults/inject.js';
import type { ResetInput } from '../netlist/faults/resets.js';
import { twinModel } from '../netlist/twin.js';
import type { BuildOptions } from './build-simulation.js';
import { netlistsOf, type RouterNetlist } from './netlists.js';

export interface RouterFaults {
  readonly netlist: RouterNetlist;
  readonly list: FaultList;
  readonly target: FaultTarget;
  readonly reset: ResetInput;
}

/** A router with no more faults than this is compiled once with all of them, since grading makes a board of each. */
const FEW_FAULTS = 10_000;

const lists = new WeakMap<Program, FaultList>();
const withAllFaults = new WeakMap<FaultList, FaultyRouter>();

/** Rejects with a `NoNetlistError` or a `NoVerilogError` if the router cannot be a netlist. */
export async function faultsOf(design: RouterDesign, options?: BuildOptions): Promise<RouterFaults> {
  const [netlist] = await netlistsOf([design], options);
  const { program } = netlist;
  const { layout } = design;
  const pin = layout.named('in').get(design.reset.pin);
  const reset = { ...design.reset, bit: pin ? 32 * pin.word + pin.shift : -1 };
  const list = lists.get(program) ?? new FaultList(program.circuit.netlist, layout, reset);
  lists.set(program, list);
  return {
    netlist,
    list,
    reset,
    target: { logic: list.logic, layout, resetPins: resetPins(design), resetTicks: reset.ticks },
  };
}

async function faultyModel(
  design: RouterDesign,
  wanted: readonly { net: string; value?: number }[],
  options?: BuildOptions,
): Promise<RouterDesign['model']> {
  const { list, target } = await faultsOf(design, options);
  const faults = wanted.map(({ net, value }) => list.find(net, value));
  if (list.faults.length <= FEW_FAULTS && !withAllFaults.has(list))
    withAllFaults.set(list, new FaultyRouter(target, list.faults));
  const router = withAllFaults.get(list) ?? new FaultyRouter(target, [...new Set(faults)]);
  return (count, pins, state) => router.model(faults, count, pins, state);
}

/** The router with the model that a virtual board with these faults needs, and the faults that remain to be added to it. */
export async function withModel(
  design: RouterDesign,
  given: readonly string[] = [],
  options?: BuildOptions,
): Promise<{ design: RouterDesign; faults: readonly string[] }> {
  const inside = given.flatMap((text) => parseNetFault(text) ?? []);
  const faults = given.filter((text) => !parseNetFault(text));
  if (!design.wrapped && inside.length === 0) return { design, faults };
  const own = faults.map((text) => text.split(':')[0]).find((name) => name in design.faults);
  if (own && !design.wrapped)
    throw new InputError(
      `the fault ${own} needs the model, and one on a net the Verilog, so they cannot be combined`,
    );
  let model: RouterDesign['model'];
  if (inside.length > 0) model = await faultyModel(design, inside, options);
  else {
    const [netlist] = await netlistsOf([design], options);
    model = (count, pins, state) => twinModel(netlist, count, pins, state);
  }
  return { design: { ...design, model, faults: design.wrapped?.faults?.(model) ?? {} }, faults };
}
