import { InputError, RouterFailure, type Failure } from '../base/errors.js';
import type { Board } from '../board/board.js';
import type { Network } from '../core/network.js';
import { Bench } from '../run/bench.js';
import type { RunBatch } from '../run/rig.js';
import { chosenNodes, placeBoards, type RunOptions } from '../run/run.js';
import { Replay } from '../vectors/replay.js';
import type { Vector } from '../vectors/vector.js';

export type BatchListener = (batch: RunBatch) => void;

/** Runs to the end, and returns what the router did wrong, if anything. A `LinkError` is thrown. */
export async function verdictOf(
  run: AsyncIterable<RunBatch>,
  onBatch?: BatchListener,
): Promise<Failure | undefined> {
  try {
    for await (const batch of run) onBatch?.(batch);
    return undefined;
  } catch (error) {
    if (error instanceof RouterFailure) return error.failure;
    throw error;
  }
}

/** Whether the network can run without a board. */
export function hasModel({ design, adapters }: Network): boolean {
  return !design.router.wrapped && adapters.size === 0;
}

/** The boards do not fit a vector's network. */
export class Misfit extends InputError {}

/** Replays any number of vectors on the model, or on boards that stay open until `close`. */
export class Runner {
  private readonly bench: Bench;

  constructor(readonly options: RunOptions = {}) {
    this.bench = new Bench(options);
  }

  get hasBoards(): boolean {
    return this.bench.choices.length > 0;
  }

  /** The node under test: the first board's, if that names one. */
  subject(network: Network, underTest: number): number {
    return this.nodes(network, underTest).at(0) ?? network.topology.routerFor(underTest);
  }

  async boards(network: Network, underTest: number): Promise<Map<number, Board>> {
    const boards = await placeBoards(this.bench, network, this.nodes(network, underTest));
    if (typeof boards === 'string') throw new Misfit(boards);
    return boards;
  }

  async prepare(vector: Vector): Promise<Replay> {
    return new Replay(vector, await this.boards(vector.network, vector.underTest), this.options);
  }

  async play(vector: Vector, onBatch?: BatchListener): Promise<Failure | undefined> {
    return verdictOf((await this.prepare(vector)).run(), onBatch);
  }

  /** The same settings without the boards. */
  onModel(): Runner {
    return new Runner({ quietWindow: this.options.quietWindow });
  }

  close(): Promise<void> {
    return this.bench.close();
  }

  private nodes(network: Network, underTest: number): number[] {
    try {
      return chosenNodes(network, this.bench.choices, underTest);
    } catch (error) {
      throw error instanceof InputError ? new Misfit(error.reason) : error;
    }
  }
}
