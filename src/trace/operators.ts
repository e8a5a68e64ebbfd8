/** RxJS operators on a run. Each subscription has its own state, and each emission covers a whole batch. */
import {
  defer,
  from,
  map,
  tap,
  using,
  type MonoTypeOperatorFunction,
  type Observable,
  type OperatorFunction,
} from 'rxjs';
import type { TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { flitsOf, type Flit } from './flits.js';
import type { TraceInfo } from './format.js';
import { PacketTracker, type Delivery } from './packets.js';
import { TraceReader } from './reader.js';
import { Recorder } from './writer.js';

export function flits(network: Network): OperatorFunction<TraceBatch, Flit[]> {
  return map((batch) => flitsOf(network, batch));
}

export function deliveries(network: Network): OperatorFunction<TraceBatch, Delivery[]> {
  return (batches) =>
    defer(() => {
      const tracker = new PacketTracker(network);
      return batches.pipe(map((batch) => tracker.accept(batch)));
    });
}

/**
 * Writes the run to a trace file, which is whole before the end of the run is passed on, and after unsubscribing.
 * The file is opened with the first batch, so a run that cannot start leaves an earlier recording alone.
 */
export function record<T extends TraceBatch>(
  file: string,
  network: Network,
  info: TraceInfo,
): MonoTypeOperatorFunction<T> {
  return (batches) =>
    defer(() => {
      const recorder = new Recorder(file, network, info);
      const close = (error?: unknown): void => recorder.close(error);
      return batches.pipe(
        tap({ next: (batch) => recorder.write(batch), error: close, complete: close, finalize: close }),
      );
    });
}

/** A recording as a run. */
export function playback(file: string): Observable<TraceBatch> {
  return defer(() => {
    const reader = new TraceReader(file);
    return using(
      () => ({ unsubscribe: () => reader.close() }),
      () => from(reader.batches()),
    );
  });
}
