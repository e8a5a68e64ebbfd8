import { Observable } from 'rxjs';

/**
 * Asynchronous work as a cold observable, which completes or fails as the work does. Unsubscribing aborts `signal`,
 * and whatever the work emits or throws after that is dropped.
 */
export function observe<T>(
  work: (emit: (value: T) => void, signal: AbortSignal) => Promise<void>,
): Observable<T> {
  return new Observable((subscriber) => {
    const stop = new AbortController();
    subscriber.add(() => stop.abort());
    work((value) => subscriber.next(value), stop.signal).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}

/** Runs `work`, and then `close`. If `signal` aborts, `close` is called at once too, so it must be safe to call twice. */
export async function closing<T>(
  close: () => unknown,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const onAbort = (): void => void close();
  signal?.addEventListener('abort', onAbort);
  try {
    return await work();
  } finally {
    signal?.removeEventListener('abort', onAbort);
    await close();
  }
}
