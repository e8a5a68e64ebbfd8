import { defer, finalize, type Observable } from 'rxjs';
import { InputError } from '../base/errors.js';
import { unfitFor, type Board } from '../board/board.js';
import type { Network } from '../core/network.js';
import { Bench, describeChoice, type BenchOptions, type BoardChoice } from './bench.js';
import type { RigOptions, RunBatch, Stretch } from './rig.js';

export interface RunOptions extends RigOptions, BenchOptions {}

/** A cold run on a bench of its own. The ports are released before it ends, and when it is unsubscribed from. */
export function onOwnBench(options: BenchOptions, script: (bench: Bench) => Stretch): Observable<RunBatch> {
  return defer(() => {
    const bench = new Bench(options);
    async function* run(): Stretch {
      try {
        yield* script(bench);
      } finally {
        await bench.close();
      }
    }
    return defer(run).pipe(finalize(() => void bench.close()));
  });
}

/** The node that each board replaces. `fallback` is for a choice that names none. */
export function chosenNodes(network: Network, choices: readonly BoardChoice[], fallback: number): number[] {
  const { topology } = network;
  const nodes = choices.map(({ node }) =>
    topology.routerFor(node === undefined ? fallback : topology.locate(node)),
  );
  nodes.forEach((node, i) => {
    if (nodes.indexOf(node) < i) throw new InputError(`two boards for node ${topology.name(node)}`);
  });
  return nodes;
}

/** The bench's boards at their nodes, or why one of them does not fit this network. */
export async function placeBoards(
  bench: Bench,
  network: Network,
  nodes: readonly number[],
): Promise<Map<number, Board> | string> {
  for (const [node, { design }] of network.adapters) {
    if (!nodes.includes(node))
      throw new InputError(`node ${network.topology.name(node)} is a ${design.chip}, and so needs a --board`);
  }
  const routers = nodes.map((node) => network.routerAt(node));
  const boards = await bench.boardsFor(...routers);
  for (const [i, board] of boards.entries()) {
    const reason = unfitFor(board.connection.greeting, routers[i]);
    if (reason) return `${describeChoice(bench.choices[i])}: ${reason}`;
  }
  return new Map(boards.map((board, i) => [nodes[i], board]));
}
