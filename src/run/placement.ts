import { InputError } from '../base/errors.js';
import { holdsAnotherChip, unfitFor, type Board } from '../board/board.js';
import { wrongOptions } from '../board/variant.js';
import { checkOptions, CHIPS } from '../chips/registry.js';
import type { ChipOptions, Variant } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { describeChoice, type Bench, type ModelOrigin } from './bench.js';
import { routerNodes } from './netlist-nodes.js';
import type { BoardChoice, RunOptions } from './options.js';

/** Why some boards cannot take part in a run. */
export interface Misfit {
  /** The network lacks the `node`, or a board holds another `chip`, or the same one with other `pins` or `options`. */
  readonly misfit: 'node' | 'chip' | 'pins' | 'options';
  readonly reason: string;
}

/** A `Misfit`, for callers that cannot skip the run. */
export class MisfitError extends InputError {}

/** The node that each board replaces. `fallback` is for a choice that names none. */
export function chooseNodes(
  { topology }: Network,
  choices: readonly BoardChoice[],
  fallback: number,
): { readonly nodes: readonly number[] } | Misfit {
  try {
    const nodes = choices.map(({ node }) =>
      topology.routerFor(node === undefined ? fallback : topology.locate(node)),
    );
    const twice = nodes.find((node, i) => nodes.indexOf(node) < i);
    return twice === undefined
      ? { nodes }
      : { misfit: 'node', reason: `two boards for node ${topology.name(twice)}` };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { misfit: 'node', reason: error.reason };
  }
}

/** As `chooseNodes`, but throws a `MisfitError`. */
export function requireNodes(
  network: Network,
  choices: readonly BoardChoice[],
  fallback: number,
): readonly number[] {
  const chosen = chooseNodes(network, choices, fallback);
  if ('misfit' in chosen) throw new MisfitError(chosen.reason);
  return chosen.nodes;
}

/** The router that `--board-option` describes. */
function assumedVariant({ chip }: Network, options: ChipOptions): Variant | undefined {
  try {
    return chip.router(checkOptions(chip, options)).variant;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--board-option: ${error.message}`) : error;
  }
}

/** Where a node's model comes from, unless its design says all about it, as a bundled or a wrapped one does. */
function originOf(network: Network, node: number): ModelOrigin | undefined {
  const { chip, config, topology, adapters } = network;
  if (network.routerAt(node).wrapped) return undefined;
  if (adapters.has(node)) return { maker: adapters.get(node)?.design };
  if (CHIPS.includes(chip)) return undefined;
  // Each load of a module gives a new `Chip`, with the same functions.
  const maker = Reflect.get(chip, 'router');
  return { maker, options: [config.options, chip.nodeOptions?.(node, topology.coordinates(node))] };
}

/** Opens the bench's boards, and puts them at the nodes that `boards` name. Throws a `LinkError` if one fails. */
export async function placeBoards(
  bench: Bench,
  network: Network,
  { boards: choices = [], boardOptions, compare = network.design.defaultCompare }: RunOptions,
  fallback: number,
): Promise<{ readonly boards: ReadonlyMap<number, Board> } | Misfit> {
  const chosen = chooseNodes(network, choices, fallback);
  if ('misfit' in chosen) return chosen;
  const { nodes } = chosen;
  const routers = nodes.map((node) => network.routerAt(node));
  const boards = await Promise.all(
    routers.map((router, i) => bench.board(i, router, originOf(network, nodes[i]))),
  );
  const greetings = boards.map(({ connection }) => connection.greeting);
  const misfit = greetings.some((greeting, i) => holdsAnotherChip(greeting, routers[i])) ? 'chip' : 'pins';
  for (const [i, greeting] of greetings.entries()) {
    const reason = unfitFor(greeting, routers[i]);
    if (reason) return { misfit, reason: `${describeChoice(bench.choices[i])}: ${reason}` };
  }
  for (const [i, greeting] of greetings.entries()) {
    const { variant } = routers[i];
    const assumed =
      boardOptions && !network.adapters.has(nodes[i]) ? assumedVariant(network, boardOptions) : undefined;
    const reason = variant && wrongOptions(greeting, variant, compare, assumed);
    if (reason) return { misfit: 'options', reason: `${describeChoice(bench.choices[i])}: ${reason}` };
  }
  return { boards: new Map(boards.map((board, i) => [nodes[i], board])) };
}

/** Refuses boards that could not be kept in step while they drive the network. */
export function checkBoards(network: Network, boards: ReadonlyMap<number, unknown>): void {
  const { topology, lanes } = network;
  const combinational = (node: number): boolean =>
    boards.has(node) && network.routerAt(node).wrapped?.combinational === true;
  for (const node of [...boards.keys()].filter(combinational)) {
    const other = lanes
      .map((_, lane) => network.neighbour(node * lanes.length + lane))
      .find((far) => far !== node && combinational(far));
    if (other === undefined) continue;
    throw new InputError(
      `the boards at ${topology.name(node)} and ${topology.name(other)} are neighbours, and the outputs of each depend on its inputs within a cycle; that combinational path is refused, except at --compare cycle`,
    );
  }
}

/** The node under test: that of the bench's first board, or else `fallback`. Throws a `MisfitError`. */
export function nodeUnderTest(bench: Bench, network: Network, fallback: number): number {
  return requireNodes(network, bench.choices, fallback).at(0) ?? network.topology.routerFor(fallback);
}

/** Whether the network has a model that was written apart from any Verilog. */
export function hasModel({ design, adapters }: Network): boolean {
  return !design.router.wrapped && adapters.size === 0;
}

/** The routers that `--scoreboard` names. */
export function watchedNodes(network: Network, names: readonly string[] = []): number[] {
  const { topology } = network;
  return names.flatMap((name) =>
    name === 'all' ? routerNodes(network) : topology.routerFor(topology.locate(name)),
  );
}
