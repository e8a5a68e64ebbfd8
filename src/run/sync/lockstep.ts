import type { Emulator } from '../../core/emulator.js';
import { sameWords } from '../../core/words.js';
import { MAX_SETTLING, runMismatch, unstableOutputs, type Driver, type BoardSlot } from './driver.js';

/** Ticks are passed on this often, so that a slow run is seen to move. */
const BATCH_MILLISECONDS = 50;

/**
 * Finds the boards' outputs for this tick without clocking them, and wires the network to match. With `driving`
 * off the network stays on its twins. Returns the samples.
 */
export async function settleOutputs(
  emulator: Emulator,
  slots: readonly BoardSlot[],
  driving: boolean,
): Promise<Int32Array[]> {
  let outputs: Int32Array[] = slots.map(({ stream }) => stream.latest.slice());
  for (let round = 0; ; round++) {
    if (driving) slots.forEach(({ node }, i) => emulator.force(node, outputs[i]));
    emulator.wire();
    const samples = await Promise.all(slots.map(({ node, stream }) => stream.sample(emulator.pins(node))));
    const moved = samples.findIndex((sample, i) => !sameWords(sample, outputs[i]));
    if (!driving || moved < 0) return samples;
    if (round === MAX_SETTLING) throw unstableOutputs(emulator, slots[moved].node);
    outputs = samples;
  }
}

/** Sends the wired tick to every board, and returns those whose outputs were not as wired. */
async function clockBoards(emulator: Emulator, slots: readonly BoardSlot[]): Promise<BoardSlot[]> {
  const { tick } = emulator;
  await Promise.all(
    slots.map(({ node, stream }): Promise<unknown> => {
      if (stream.clockless) return stream.tick(emulator.pins(node));
      stream.push(emulator.pins(node));
      stream.flush();
      return stream.board.connection.until(() => stream.confirmed > tick || stream.mismatch !== undefined);
    }),
  );
  return slots.filter(({ stream }) => stream.mismatch);
}

/** Clocks the boards with their own outputs driving the network. */
async function driveTick(emulator: Emulator, slots: readonly BoardSlot[]): Promise<void> {
  if (slots.length > 1) {
    // A board cannot take back an edge, so none may have one until all their outputs are known.
    await settleOutputs(emulator, slots, true);
    const changed = (await clockBoards(emulator, slots)).at(0);
    if (changed) throw unstableOutputs(emulator, changed.node);
    return;
  }
  const [{ node, stream }] = slots;
  for (let round = 0; round <= MAX_SETTLING; round++) {
    emulator.force(node, stream.latest);
    emulator.wire();
    if ((await clockBoards(emulator, slots)).length === 0) return;
    stream.rewind();
  }
  throw unstableOutputs(emulator, node);
}

/** One round trip per tick, or two when several boards drive the network. */
export function lockstepDriver(emulator: Emulator, slots: readonly BoardSlot[], driving: boolean): Driver {
  return async function* (done) {
    let due = performance.now() + BATCH_MILLISECONDS;
    let contradicted = false;
    try {
      while (!done() && !emulator.violation) {
        if (driving) await driveTick(emulator, slots);
        else {
          emulator.wire();
          contradicted = (await clockBoards(emulator, slots)).length > 0;
          if (contradicted) break;
        }
        emulator.clock();
        if (performance.now() < due) continue;
        yield { batch: emulator.takeBatch() };
        due = performance.now() + BATCH_MILLISECONDS;
      }
    } catch (error) {
      yield { batch: emulator.takeBatch() };
      throw error;
    }
    yield { batch: emulator.takeBatch() };
    if (contradicted) yield runMismatch(emulator, slots);
  };
}
