import { lastValueFrom, tap, toArray, type Observable } from 'rxjs';
import { onTestFinished } from 'vitest';
import { serveOnPseudoTerminal, type BoardLogic } from '../../src/board/virtual/virtual-board.js';
import { flitRow } from '../../src/core/batch.js';
import {
  createNetwork,
  parseVector,
  runSuite,
  type Network,
  type RunBatch,
  type SuiteOptions,
  type TraceBatch,
  type Vector,
} from '../../src/index.js';

export const starpMesh = (x: number, y: number) =>
  createNetwork({ chip: 'starp', topology: 'mesh', size: [x, y] });

/** A vector from its steps, given as data. */
export function vectorOf(network: object, steps: object[], underTest?: number[]): Vector {
  return parseVector(JSON.stringify({ network, 'under-test': underTest, steps }));
}

export const starpVector = (size: number[], steps: object[], underTest?: number[]) =>
  vectorOf({ chip: 'starp', topology: 'mesh', size }, steps, underTest);

export const resultsOf = (vectors: readonly Vector[], options?: SuiteOptions) =>
  lastValueFrom(runSuite(vectors, options).pipe(toArray()));

export const resultOf = async (vector: Vector, options?: SuiteOptions) =>
  (await resultsOf([vector], options))[0];

/** Every batch of a run, and the error that ended it, if any. */
export async function collect(run: Observable<RunBatch>) {
  const batches: RunBatch[] = [];
  const error = await lastValueFrom(run.pipe(tap((batch) => batches.push(batch)))).then(
    () => undefined,
    (thrown) => thrown,
  );
  return { batches, error, boards: batches.at(-1)?.boards ?? [] };
}

/** A run's content, whatever batches it came in. */
export function contentOf(network: Network, batches: Iterable<TraceBatch>) {
  const content = { end: 0, pins: [] as string[], flits: [] as string[], births: [] as string[] };
  for (const batch of batches) {
    content.end = batch.end;
    for (const [key, width] of [
      ['pins', 3],
      ['flits', flitRow(network.design.flitBits)],
      ['births', 3],
    ] as const) {
      const rows = batch[key];
      for (let at = 0; at < rows.length; at += width)
        content[key].push(`${batch.start + rows[at]} ${rows.subarray(at + 1, at + width).join(' ')}`);
    }
  }
  return content;
}

/** Serves a board on a pseudo-terminal until the test ends. */
export function serve(logic: BoardLogic) {
  const board = serveOnPseudoTerminal(logic);
  onTestFinished(() => board.close());
  return board;
}

export const VIRTUAL = { boards: [{ port: 'virtual' }] };

/** Takes the scoreboard from a vector's chip, as in a model of a user's own. A faulty board's run then goes on to its end. */
export function withoutPorts(vector: Vector): Vector {
  Object.assign(vector.network.design, { ports: undefined });
  return vector;
}
