import { hex } from '../base/text.js';
import type { BoardNeed } from './executor.js';
import { VERSION } from './job.js';
import type { Offer } from './roster.js';

export type Supply =
  | { readonly state: 'served' }
  /** `lost`: a board that fits is out of service. `unfit`: there are boards with the chip, but all have other pins. */
  | { readonly state: 'lost' | 'unfit' | 'missing'; readonly reason: string };

/** Whether these workers can serve a job that needs this board, or else only a core. */
export function supplyOf(offers: readonly Offer[], need?: BoardNeed): Supply {
  const own = offers.filter(({ version }) => version === VERSION);
  const boards = own.flatMap(({ name, boards: held }) => held.map((board) => ({ ...board, worker: name })));
  const fitting = boards.filter(({ layout }) => layout === need?.layout);
  if (need ? fitting.some(({ down }) => down === undefined) : own.some(({ cores }) => cores > 0))
    return { state: 'served' };

  const lack = `no worker offers ${need ? `a board with ${need.chip}` : 'cores'}`;
  if (fitting.length > 0) {
    const causes = fitting.map(({ worker, down }) => `on ${worker}, ${down}`);
    return { state: 'lost', reason: `${lack}: ${causes.join('; ')}` };
  }
  const otherVersions = offers.filter(
    (offer) =>
      offer.version !== VERSION &&
      (need ? offer.boards.some(({ layout }) => layout === need.layout) : offer.cores > 0),
  );
  if (otherVersions.length > 0) {
    const versions = otherVersions.map(({ name, version }) => `${name} runs ${version}`);
    return { state: 'missing', reason: `${lack} for flitrig ${VERSION}: ${versions.join(', ')}` };
  }
  if (need && boards.some(({ chip }) => chip === need.chip))
    return {
      state: 'unfit',
      reason: `wrong pins: no ${need.chip} on the farm has layout ${hex(need.layout, 32)}`,
    };
  return { state: 'missing', reason: lack };
}
