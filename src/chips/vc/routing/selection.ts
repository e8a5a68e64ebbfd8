import { lowestBit } from '../../../core/node-set.js';
import { choiceOf, portOf, RESORT } from './choice.js';
import type { LocalTraffic } from './routing.js';

/** The open VC with the most credits, the first listed on a tie, among the choices that are no last resort. */
export function emptiest(choices: Int32Array, count: number, traffic: LocalTraffic): number {
  let best = 0;
  let most = -1;
  for (let i = 0; i < count; i++) {
    if (choices[i] & RESORT) continue;
    const port = portOf(choices[i]);
    for (let open = traffic.open(choices[i]); open !== 0; open &= open - 1) {
      const credits = traffic.credits(port, lowestBit(open));
      if (credits <= most) continue;
      most = credits;
      best = choiceOf(port, open & -open);
    }
  }
  return best;
}
