import { withDetail } from '../../base/errors.js';
import type { DetachedRouter } from '../../netlist/routers.js';
import type { Scoreboard } from './scoreboard.js';

const DRAINED = 'found by draining the router after the run; the trace does not hold those cycles';
const UNSEEN = 'whether an extra flit waits inside the board, since this chip cannot be drained';

/**
 * Empties a board whose buffers cannot be seen. Its neighbours are detached, so the emulator takes no part. It goes on
 * until no flit has entered or left for `quiet` ticks, or for `patience` more while the board still owes something.
 */
export async function drain(
  scoreboard: Scoreboard,
  stream: DetachedRouter,
  quiet: number,
  patience: number,
): Promise<void> {
  const { monitor } = scoreboard;
  const { words } = scoreboard.pins;
  if (!scoreboard.judging) return;
  if (!monitor.drain) {
    if (scoreboard.owing) scoreboard.gap = 'it may still hold flits, and this chip cannot be drained';
    else scoreboard.leaveUnjudged(UNSEEN);
    return;
  }
  const outputs = words.length - stream.latest.length;
  const start = scoreboard.tick;
  const goesOn = (): boolean => {
    // A design whose packets are not followed may send for ever.
    const still = scoreboard.tick - Math.max(start, scoreboard.following ? scoreboard.lastActive : 0);
    return scoreboard.judging && (still <= quiet || (still <= quiet + patience && scoreboard.owing));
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
