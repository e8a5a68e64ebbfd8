import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { withFile } from './errors.js';

interface BlockOptions {
  /** Reads by position. A pipe then fails, which suits a caller that will read the file more than once. */
  readonly seek?: boolean;
  /** Called with the size that the file claims, and then with the bytes read so far, since a pipe claims none. */
  readonly checkSize?: (bytes: number) => void;
}

/** A file in blocks of at most `most` bytes. Each block overwrites the one before, and the last is empty. */
export function* blocksOf(file: string, most: number, options: BlockOptions = {}): Generator<Buffer, void> {
  const { seek, checkSize } = options;
  const descriptor = withFile(file, () => openSync(file, 'r'));
  try {
    const { size } = withFile(file, () => fstatSync(descriptor));
    checkSize?.(size);
    const block = Buffer.allocUnsafe(Math.min(most, size || most));
    for (let total = 0, count = -1; count !== 0;) {
      count = withFile(file, () => readSync(descriptor, block, 0, block.length, seek ? total : null));
      total += count;
      checkSize?.(total);
      yield block.subarray(0, count);
    }
  } finally {
    closeSync(descriptor);
  }
}
