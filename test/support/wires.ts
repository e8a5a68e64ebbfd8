/** Things that happen to the bytes between a host and a board. */
import { defer, map, type MonoTypeOperatorFunction } from 'rxjs';
import { below, mix } from '../../src/core/random.js';

export type Wire = MonoTypeOperatorFunction<Uint8Array>;

/** Drops or damages one byte in `oneIn`, as the seed decides. */
export function noisy(seed: number, oneIn: number): Wire {
  return (bytes) =>
    defer(() => {
      let count = 0;
      const harm = (byte: number) => {
        const draw = mix(seed, count++);
        if (below(draw, oneIn) > 0) return [byte];
        return draw & 1 ? [] : [byte ^ (1 << ((draw >> 1) & 7))];
      };
      return bytes.pipe(map((chunk) => Uint8Array.from([...chunk].flatMap(harm))));
    });
}
