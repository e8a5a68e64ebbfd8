import { plural } from '../../../base/text.js';
import { axisName } from '../../../core/topology.js';
import { refuse } from '../refusal.js';
import { choiceOf } from './choice.js';

const STRIDE = 16;

/** Shares a link's VCs among the classes that an algorithm needs, lowest class first, as Table 5.1 does. */
export class Classes {
  private readonly masks: Int32Array;
  private readonly classOfVc: Uint8Array;

  /** `needed` counts the classes of each dimension. `what` names their user, for refusals. */
  constructor(needed: readonly number[], vcs: number, what: string, given?: readonly (readonly number[])[]) {
    const most = Math.max(...needed);
    if (most > vcs)
      refuse('vcs', `${what} needs ${plural(most, 'VC')} to be free of deadlock, and has ${vcs}`);
    if (given && given.length !== needed.length)
      refuse('classes', `expected a list for each of ${plural(needed.length, 'dimension')}`);
    this.masks = new Int32Array(needed.length * STRIDE);
    this.classOfVc = new Uint8Array(needed.length * STRIDE);
    needed.forEach((count, dimension) => {
      const shares =
        given?.[dimension] ?? Array.from({ length: count }, (_, i) => Math.ceil((vcs - i) / count));
      const axis = axisName(dimension);
      if (shares.length !== count)
        refuse('classes', `${what} has ${count} of them along ${axis}, not ${shares.length}`);
      if (shares.reduce((sum, share) => sum + share) > vcs)
        refuse('classes', `those along ${axis} add up to more than the ${plural(vcs, 'VC')} there are`);
      this.share(dimension * STRIDE, shares);
    });
  }

  /** The choice of a class's VCs at a link port. */
  choice(port: number, index: number): number {
    return choiceOf(port, this.masks[(port >> 1) * STRIDE + index]);
  }

  of(port: number, vc: number): number {
    return this.classOfVc[(port >> 1) * STRIDE + vc];
  }

  private share(at: number, shares: readonly number[]): void {
    let first = 0;
    shares.forEach((share, index) => {
      this.masks[at + index] = ((1 << share) - 1) << first;
      this.classOfVc.fill(index, at + first, at + first + share);
      first += share;
    });
  }
}
