import { InputError } from '../base/errors.js';
import type { CompareLevel } from '../core/chip.js';
import type { Network } from '../core/network.js';

/** Refuses a run whose pass would say nothing about a user's design, or that could not be kept in step. */
export function checkBoards(
  network: Network,
  boards: ReadonlyMap<number, unknown>,
  compare?: CompareLevel,
): void {
  const { topology, design, lanes } = network;
  const { chip, wrapped } = design.router;
  if (wrapped && compare === 'cycle')
    throw new InputError(`${chip} has no model to compare a board with, cycle by cycle`);
  if (wrapped && boards.size === 0) {
    throw new InputError(`${chip} has no model, so it needs a board: --board rtl simulates its Verilog`);
  }
  const combinational = (node: number): boolean =>
    boards.has(node) && network.routerAt(node).wrapped?.combinational === true;
  for (const node of [...boards.keys()].filter(combinational)) {
    const other = lanes
      .map((_, lane) => network.neighbour(node * lanes.length + lane))
      .find((far) => far !== node && combinational(far));
    if (other === undefined) continue;
    throw new InputError(
      `the boards at ${topology.name(node)} and ${topology.name(other)} are neighbours, and the outputs of each depend on its inputs within a cycle; that combinational path is refused`,
    );
  }
}
