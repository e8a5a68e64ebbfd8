/** Which nodes of a run are the Verilog's netlist. */
import { NoNetlistError, NoVerilogError } from '../base/errors.js';
import { groupBy } from '../base/groups.js';
import type { RouterDesign } from '../core/chip.js';
import type { Network } from '../core/network.js';
import type { BuildOptions } from '../hdl/build-simulation.js';
import type { NetlistNode } from '../netlist/node-twin.js';

/** With no board, a user's design is searched for a missing reset at every node of a network of up to so many. */
const ALL_TWINS = 16;

/** The router nearest the middle, where packets can pass in every direction. */
export function middleRouter({ topology }: Network): number {
  return topology.routerFor(topology.nodeAt(topology.size.map((side) => (side - 1) >> 1)));
}

export function routerNodes({ topology }: Network): number[] {
  return Array.from({ length: topology.nodes - topology.firstRouter }, (_, i) => topology.firstRouter + i);
}

/** Whether a run without boards needs Verilog that is not bundled. */
export function needsOwnVerilog({ design, adapters }: Network): boolean {
  return [design.router, ...[...adapters.values()].map((adapter) => adapter.design)].some(
    ({ wrapped }) => wrapped,
  );
}

function wantedNodes(network: Network, boards: readonly number[]): readonly number[] {
  const { wrapped } = network.design.router;
  if (network.config.routers === 'rtl' || (wrapped && (boards.length === 0 || !network.design.hasStandIns)))
    return routerNodes(network);
  // Among bundled chips, their model is the twin of a board, whatever that holds.
  const unboarded = [...network.adapters.keys()].filter((node) => !boards.includes(node));
  return wrapped ? [...boards, ...unboarded] : unboarded;
}

async function compileNodes(
  network: Network,
  nodes: readonly number[],
  twins: readonly number[],
  options: BuildOptions,
): Promise<NetlistNode[]> {
  const { netlistsOf } = await import('../hdl/netlists.js');
  const compiled: NetlistNode[] = [];
  // A node of the `nodes` list has pins of its own, and so shares nothing.
  for (const group of groupBy(nodes, (node) => network.adapters.get(node)).values()) {
    const routers: RouterDesign[] = [...new Set(group.map((node) => network.routerAt(node)))];
    const netlists = await netlistsOf(routers, options);
    for (const node of group) {
      const isTwin = twins.includes(node) || network.adapters.has(node);
      compiled.push({ ...netlists[routers.indexOf(network.routerAt(node))], node, isTwin });
    }
  }
  return compiled;
}

export interface NetlistNeeds extends BuildOptions {
  /** The nodes that have a board, or would have if this run did not leave the boards out. */
  readonly boards: readonly number[];
  /** Whether boards drive the network from those nodes, and so can do without twins. */
  readonly driving: boolean;
  readonly underTest: number;
  /** Is told why they have none. */
  readonly onNoTwin: (message: string) => void;
}

/** Throws a `NoNetlistError` if the run needs a netlist that there cannot be. */
export async function netlistNodes(network: Network, needs: NetlistNeeds): Promise<NetlistNode[]> {
  const { boards, driving, underTest } = needs;
  const nodes = wantedNodes(network, boards);
  if (nodes.length === 0) return [];
  const searched = nodes.length <= ALL_TWINS ? nodes : [underTest, middleRouter(network)];
  const twins = boards.length > 0 || !network.design.router.wrapped ? boards : searched;
  try {
    return await compileNodes(network, nodes, twins, needs);
  } catch (error) {
    if (!(error instanceof NoNetlistError || error instanceof NoVerilogError)) throw error;
    const canDoWithout = driving && nodes.every((node) => boards.includes(node));
    if (!canDoWithout && error instanceof NoVerilogError) throw error;
    if (!canDoWithout)
      throw new NoNetlistError(
        `${error.reason}. Without a netlist it needs a board, such as --board rtl, with --compare flit, and ${network.design.hasStandIns ? 'stand-ins for neighbours' : 'must be alone'}`,
      );
    needs.onNoTwin(`${error.reason}. The board has no twin, so it runs slowly`);
    return [];
  }
}
