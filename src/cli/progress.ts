import { finalize, identity, pipe, tap, type MonoTypeOperatorFunction } from 'rxjs';
import type { Statistics } from '../studies/statistics.js';
import { bar, compact, paint, themeOf } from '../ui/terminal/line.js';

const FIRST_MILLISECONDS = 700;
const EVERY_MILLISECONDS = 200;

/** Keeps one line of progress on a terminal's standard error, once a run has gone on for a while. */
export function showProgress(cycles: number): MonoTypeOperatorFunction<Statistics> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return identity;
  const started = performance.now();
  let due = started + FIRST_MILLISECONDS;
  let shown = false;
  const draw = ({ cycles: done, packets }: Statistics): void => {
    const now = performance.now();
    if (now < due) return;
    due = now + EVERY_MILLISECONDS;
    shown = true;
    const speed = (1000 * done) / (now - started);
    const rest =
      done < cycles
        ? `${Math.floor((100 * done) / cycles)}%, ${Math.ceil((cycles - done) / speed)} s left`
        : 'draining';
    const text = `${bar(done / cycles, 16)} ${rest}  ${compact(speed)} cycles/s  ${compact(packets.delivered)} packets`;
    stderr.write(`\r${paint([text.slice(0, (stderr.columns || 80) - 1)], themeOf(process.env))}\x1b[K`);
  };
  const erase = (): void => {
    if (shown) stderr.write('\r\x1b[K');
    shown = false;
  };
  return pipe(tap({ next: draw, error: erase, complete: erase }), finalize(erase));
}
