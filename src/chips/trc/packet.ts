/** The packet of section 2: relative addresses, non-zero data bytes, and a zero tail. */
import { InputError } from '../../base/errors.js';
import type { Lane, PacketFormat } from '../../core/chip.js';
import { axisName } from '../../core/topology.js';
import { FLIT_BITS, type Pinout } from './pins.js';
import type { OneWayTorus } from './torus.js';

export const TAIL = 0;

const DEFAULT_DATA_BYTES = 5;
/** The chip has no limit, but the packet account keeps each packet whole. */
const MAX_LENGTH = 65_536;

export function packetFormat(torus: OneWayTorus, { links, lanes }: Pinout): PacketFormat {
  /** The address bytes that are left on a lane. */
  const addressBytes = (lane: Lane): number =>
    lane.role === 'inject' ? links : links - (lanes.indexOf(lane) >> 1);

  return {
    wordBits: FLIT_BITS,

    length(wanted = links + DEFAULT_DATA_BYTES + 1) {
      if (wanted > MAX_LENGTH)
        throw new InputError(`a generated TRC packet has at most ${MAX_LENGTH} flits, not ${wanted}`);
      return Math.max(links + 2, wanted);
    },

    complete: (flits, lane) => flits[flits.length - 1] === TAIL && flits.length > addressBytes(lane),

    payload: (flits, lane) => flits.slice(addressBytes(lane), -1),

    destinations: (flits, source) => [{ node: torus.reached(source, flits), tag: 0 }],

    tag: () => 0,

    describe(flits, lane) {
      const last = flits.length - 1;
      const left = addressBytes(lane) - last;
      if (left > 0) return `relative ${axisName(links - left)} ${flits[last]}`;
      return flits[last] === TAIL ? 'tail' : 'data';
    },
  };
}
