/** RxJS operators on a run. Each subscription has its own state, and each emission covers a whole batch. */
import {
  defer,
  finalize,
  from,
  map,
  tap,
  type MonoTypeOperatorFunction,
  type Observable,
  type OperatorFunction,
} from 'rxjs';
import { storedFailure } from '../base/errors.js';
import type { TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { flitsOf, type Flit } from './flits.js';
import type { TraceInfo } from './format.js';
import { PacketTracker, type Delivery } from './packets.js';
import { TraceReader } from './reader.js';
import { Recorder } from './writer.js';

/** An operator that gives each batch's flits, in time order. */
export function flits(network: Network): OperatorFunction<TraceBatch, Flit[]> {
  return map((batch) => flitsOf(network, batch));
}

/** An operator that gives the packets which each batch delivers to hosts. It must see the run from its start. */
export function deliveries(network: Network): OperatorFunction<TraceBatch, Delivery[]> {
  return (batches) =>
    defer(() => {
      let tracker = new PacketTracker(network);
      // A vector's `reset` starts the ticks again.
      return batches.pipe(
        map((batch) => (batch.start === 0 ? (tracker = new PacketTracker(network)) : tracker).accept(batch)),
      );
    });
}

/**
 * An operator that writes the run to a trace file. The file is complete before the end of the run is passed on, and
 * after unsubscribing. The run fails with an {@link InputError} if the file cannot be written.
 *
 * @example
 * runTraffic(network).pipe(record('run.trace', network, { title: 'uniform', boards: [] })).subscribe();
 */
export function record<T extends TraceBatch>(
  file: string,
  network: Network,
  info: TraceInfo,
): MonoTypeOperatorFunction<T> {
  return (batches) =>
    defer(() => {
      const recorder = new Recorder(file, network, info);
      const close = (error?: unknown): void => recorder.close(storedFailure(error));
      return batches.pipe(
        tap({ next: (batch) => recorder.write(batch), error: close, complete: close, finalize: close }),
      );
    });
}

/** A recording as a run. It fails with an {@link InputError} if the file is no trace or is damaged. */
export function playback(file: string): Observable<TraceBatch> {
  return defer(() => {
    const reader = new TraceReader(file);
    return from(reader.batches()).pipe(finalize(() => reader.close()));
  });
}
