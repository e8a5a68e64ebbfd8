import { constants } from 'node:os';
import { fromEvent, map, merge, takeUntil, tap, type MonoTypeOperatorFunction } from 'rxjs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Turns Ctrl-C into unsubscribing, which closes traces and ports. A second one kills the process as usual. */
export class Interrupt {
  /** The shell's exit code for the signal, once one has come. */
  exitCode: number | undefined;

  readonly signalled = merge(...SIGNALS.map((name) => fromEvent(process, name).pipe(map(() => name)))).pipe(
    tap((name) => (this.exitCode = 128 + constants.signals[name])),
  );

  ends<T>(): MonoTypeOperatorFunction<T> {
    return takeUntil(this.signalled);
  }
}

/** Runs `work`, and calls `stop` on a signal. If `work` fails after that, the result is the signal's exit code. */
export async function interruptible(stop: () => unknown, work: () => Promise<number>): Promise<number> {
  const interrupt = new Interrupt();
  const listening = interrupt.signalled.subscribe(() => void stop());
  try {
    return await work();
  } catch (error) {
    if (interrupt.exitCode === undefined) throw error;
    return interrupt.exitCode;
  } finally {
    listening.unsubscribe();
  }
}
