import { withDetail } from '../../base/errors.js';
import type { PinStream } from '../../board/pin-stream.js';
import type { Scoreboard } from './scoreboard.js';

const DRAINED = 'found by draining the board after the run; the trace does not hold those cycles';

/**
 * Empties a board whose buffers cannot be seen. Its neighbours are detached, so the emulator takes no part. It goes on
 * until no flit has entered or left for `quiet` ticks, or for `patience` more while the board still owes something.
 */
export async function drain(
  scoreboard: Scoreboard,
  stream: PinStream,
  quiet: number,
  patience: number,
): Promise<void> {
  const { monitor } = scoreboard;
  const { words } = scoreboard.pins;
  if (!scoreboard.following) return;
  if (!monitor.drain) {
    if (scoreboard.owing) scoreboard.gap = 'it may still hold flits, and this chip cannot be drained';
    return;
  }
  const outputs = words.length - stream.latest.length;
  const start = scoreboard.tick;
  const goesOn = (): boolean => {
    const still = scoreboard.tick - Math.max(start, scoreboard.lastActive);
    return scoreboard.following && (still <= quiet || (still <= quiet + patience && scoreboard.owing));
  };
  while (goesOn()) {
    words.set(stream.latest, outputs);
    monitor.drain(words);
    words.set(await stream.tick(words), outputs);
    scoreboard.observe();
  }
  scoreboard.checkDrained();
  const { violation } = scoreboard;
  if (violation) scoreboard.violation = { ...violation, failure: withDetail(violation.failure, DRAINED) };
}
