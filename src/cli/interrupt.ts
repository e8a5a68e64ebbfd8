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
