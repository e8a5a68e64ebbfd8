import { finalize, identity, pipe, Subject, tap, type MonoTypeOperatorFunction } from 'rxjs';
import type { Statistics } from '../studies/statistics.js';
import { bar, compact, paint, themeOf } from '../ui/terminal/line.js';

const FIRST_MILLISECONDS = 700;
const EVERY_MILLISECONDS = 200;

/** Keeps one line of progress on a terminal's standard error, once the work has gone on for a while. */
export function statusLine<T>(describe: (value: T, seconds: number) => string): MonoTypeOperatorFunction<T> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return identity;
  const started = performance.now();
  let due = started + FIRST_MILLISECONDS;
  let shown = false;
  const draw = (value: T): void => {
    const now = performance.now();
    if (now < due) return;
    due = now + EVERY_MILLISECONDS;
    shown = true;
    const text = describe(value, (now - started) / 1000).slice(0, (stderr.columns || 80) - 1);
    stderr.write(`\r${paint([text], themeOf(process.env))}\x1b[K`);
  };
  const erase = (): void => {
    if (shown) stderr.write('\r\x1b[K');
    shown = false;
  };
  return pipe(tap({ next: draw, error: erase, complete: erase }), finalize(erase));
}

/** Runs `work` under such a line, which shows what it reports. */
export async function withStatusLine<T, Result>(
  describe: (value: T) => string,
  work: (report: (value: T) => void) => Promise<Result>,
): Promise<Result> {
  const values = new Subject<T>();
  values.pipe(statusLine(describe)).subscribe();
  try {
    return await work((value) => values.next(value));
  } finally {
    values.complete();
  }
}

export function showProgress(cycles: number): MonoTypeOperatorFunction<Statistics> {
  return statusLine(({ cycles: done, packets }, seconds) => {
    const speed = done / seconds;
    const rest =
      done < cycles
        ? `${Math.floor((100 * done) / cycles)}%, ${Math.ceil((cycles - done) / speed)} s left`
        : 'draining';
    return `${bar(done / cycles, 16)} ${rest}  ${compact(speed)} cycles/s  ${compact(packets.delivered)} packets`;
  });
}
