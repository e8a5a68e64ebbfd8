import { InputError } from '../base/errors.js';

/** One of `count` parts of a piece of work. `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const isShard = ({ index, count }: Shard): boolean =>
  Number.isSafeInteger(index) && Number.isSafeInteger(count) && index >= 1 && index <= count;

export const describeShard = ({ index, count }: Shard): string => `shard ${index}/${count}`;

/** One shard's items, in order. They are assigned round-robin, since neighbouring items tend to cost the same. */
export function inShard<T>(items: readonly T[], shard: Shard = { index: 1, count: 1 }): T[] {
  if (!isShard(shard)) throw new InputError(`there is no ${describeShard(shard)}: shards count from 1`);
  return items.filter((_, i) => i % shard.count === shard.index - 1);
}

/** An empty shard tests nothing, and so must not pass. `available` is such as "3 vectors". */
export function emptyShard(shard: Shard, available: string): InputError {
  return new InputError(
    `${describeShard(shard)} is empty, with only ${available} to share; use fewer shards`,
  );
}
