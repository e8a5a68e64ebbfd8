import { setImmediate } from 'node:timers/promises';
import { RouterFailure } from '../../base/errors.js';
import type { PinStream } from '../../board/pin-stream.js';
import type { TraceBatch } from '../../core/batch.js';
import type { Emulator } from '../../core/emulator.js';
import type { PinMismatch } from '../../trace/pin-mismatch.js';

export const SYNC_MODES = ['predict', 'lockstep'] as const;
/** `predict` runs ahead of the boards on their models. `lockstep` waits for a round trip in every tick. */
export type SyncMode = (typeof SYNC_MODES)[number];

/** A node whose router is a board. Its model runs on as the board's twin. */
export interface BoardSlot {
  readonly node: number;
  readonly stream: PinStream;
  rollbacks: number;
}

/** Ticks that every board has confirmed. With a `mismatch` it is that one tick, and the run is over. */
export interface Confirmed {
  readonly batch: TraceBatch;
  readonly mismatch?: PinMismatch;
}

/**
 * Advances an emulator until `done` or a protocol violation. `done` must depend on the emulator alone, since it is
 * also asked about ticks that are later rolled back.
 */
export type Driver = (done: () => boolean) => AsyncGenerator<Confirmed>;

/** How many times a board's outputs may change in answer to its inputs within one tick. */
export const MAX_SETTLING = 8;

export function modelDriver(emulator: Emulator): Driver {
  return async function* (done) {
    while (!done() && !emulator.violation) {
      yield { batch: emulator.run(done) };
      // Gives signal handlers and the terminal a turn.
      await setImmediate();
    }
  };
}

/** Runs the tick in which boards contradicted their twins, so that the trace ends with what they really did. */
export function runMismatch(emulator: Emulator, slots: readonly BoardSlot[]): Confirmed {
  const { tick } = emulator;
  emulator.wire();
  const mismatches = slots.flatMap(({ node, stream }) => {
    if (!stream.mismatch || stream.confirmed !== tick) return [];
    const expected = emulator.pins(node).slice();
    const { mismatch } = stream;
    const first = expected.length - mismatch.length;
    stream
      .unknownAt?.(tick)
      .forEach((bits, word) => (expected[first + word] ^= (expected[first + word] ^ mismatch[word]) & bits));
    emulator.force(node, mismatch);
    return [{ tick, node, expected, found: emulator.pins(node).slice() }];
  });
  emulator.clock();
  return { batch: emulator.takeBatch(), mismatch: mismatches[0] };
}

export function unstableOutputs({ network, tick }: Emulator, node: number): RouterFailure {
  return new RouterFailure({
    kind: 'protocol',
    summary: 'its outputs keep changing without a clock edge',
    cycle: network.cycleOf(tick),
    node: network.topology.name(node),
    details: ['look for a floating pin, or a combinational loop through the wiring'],
  });
}
