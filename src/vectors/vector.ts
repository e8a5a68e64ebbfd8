/** A vector as it is run: checked, with its names resolved. */
import type { Files } from '../base/files.js';
import type { Job } from '../core/chip.js';
import type { Network } from '../core/network.js';
import type { PinTable } from '../core/pin-table.js';
import type { Pin } from '../core/pins.js';
import type { BurstStep } from '../traffic/bursts.js';
import type { Pattern } from './pattern.js';

export type Expectation = { readonly node: number } & (
  | { readonly kind: 'received'; readonly payloads: readonly (readonly Pattern[])[] }
  | {
      readonly kind: 'flits';
      readonly port: string;
      readonly channels: readonly number[];
      readonly flits: readonly Pattern[];
      readonly at?: readonly Pattern[];
    }
  | { readonly kind: 'words'; readonly address: number; readonly words: readonly Pattern[] }
  | { readonly kind: 'pins'; readonly pins: readonly (readonly [Pin, Pattern])[] }
  | { readonly kind: 'latency'; readonly min: number; readonly max: number }
);

export type Action =
  | { readonly kind: 'send' | 'inject' | 'program'; readonly channel: number; readonly job: Job }
  | {
      readonly kind: 'write';
      readonly node: number;
      readonly address: number;
      readonly words: readonly bigint[];
    }
  | { readonly kind: 'stall'; readonly channels: readonly number[]; readonly cycles: number }
  | {
      readonly kind: 'drive';
      readonly node: number;
      readonly pins: readonly (readonly [Pin, bigint | undefined])[];
    }
  | {
      readonly kind: 'table';
      readonly node: number;
      readonly table: PinTable;
      readonly lineOf: (row: number) => number | undefined;
    }
  | {
      readonly kind: 'traffic';
      readonly steps: readonly BurstStep[];
      /** If it has programs: the steps that it would be without them. */
      readonly withoutPrograms?: () => readonly BurstStep[];
    }
  | { readonly kind: 'reset' }
  | { readonly kind: 'run'; readonly until: number | 'idle' | 'deadlock' | 'livelock' }
  | { readonly kind: 'expect'; readonly expectation: Expectation };

export type Step = Action & { readonly line?: number };

/** A vector that has been read and checked, and can be replayed any number of times. */
export interface Vector {
  readonly name: string;
  readonly file: string;
  readonly network: Network;
  /** The node that a bare `--board` swaps. */
  readonly underTest: number;
  readonly steps: readonly Step[];
  /** `model`: its expectations hold only for the model's timing, so a board with its own may leave them unjudged. */
  readonly timing?: 'model';
  /** @internal The vector as `loadSuite` read it, and its files. A worker reads it again from those. */
  readonly origin?: { readonly vector: Vector; readonly files: Files };
}

/** The steps between two resets, which are a run of their own. It has the `reset` that ends it. */
export interface Part {
  readonly steps: readonly Step[];
  /** The index of its first step in the vector. */
  readonly first: number;
}

export function partsOf(steps: readonly Step[]): Part[] {
  const starts = [
    0,
    ...steps.flatMap(({ kind }, i) => (kind === 'reset' && i + 1 < steps.length ? i + 1 : [])),
  ];
  return starts.map((first, i) => ({ steps: steps.slice(first, starts[i + 1]), first }));
}

/** Whether only `send` and `traffic` steps make packets, so that all of them must arrive. */
export function onlySends(steps: readonly Step[]): boolean {
  return steps.every((step) =>
    step.kind === 'traffic'
      ? !step.withoutPrograms
      : !['program', 'inject', 'drive', 'table'].includes(step.kind),
  );
}

/** A vector of a suite, which need not be loaded before its turn. */
export interface ListedVector extends Pick<Vector, 'name' | 'file'> {
  readonly load: () => Vector;
}

export const listVector = (vector: Vector): ListedVector => ({
  name: vector.name,
  file: vector.file,
  load: () => vector,
});
