import { FieldError } from '../../base/errors.js';
import type { RouterDesign } from '../../core/chip.js';
import type { Chip } from '../../core/network.js';
import { Topology } from '../../core/topology.js';
import { bundledHdl } from '../hdl.js';
import { RESET_PIN } from '../pins.js';
import { handshake } from './channel-decoder.js';
import { FAULTS } from './faults.js';
import { FLIT_BITS, packetFormat } from './flit.js';
import { BOOT_CYCLES, MULTICAST } from './instructions.js';
import { StarpMachine } from './machine.js';
import { LANES, LAYOUT } from './pins.js';
import { StarpPorts } from './ports.js';
import { StarpRouters } from './router.js';
import { routingFunction } from './routing.js';
import { SEND_EXTRAS, stepCompiler } from './steps.js';

/** A header has seven bits for each coordinate. */
const MAX_SIDE = 128;

const ROUTER: RouterDesign = {
  chip: 'starp',
  layout: LAYOUT,
  reset: RESET_PIN,
  model: (count, pins, state) => new StarpRouters(count, pins, state),
  faults: FAULTS,
  sampleNetwork: { chip: 'starp', topology: 'torus', size: [3, 3] },
  inertBit: ({ name }, bit) =>
    name === 'instr' && 1 << bit === MULTICAST
      ? "the multicast flag is the host's, and the router ignores it"
      : undefined,
  harmlessSwap: ({ name }, bit) =>
    name === 'instr' && bit >= 13 && bit < 15
      ? 'the router obeys only opcode 1, which has 0 in both'
      : undefined,
  // Each header of a multicast starts afresh, so a packet can turn from y to x and double back.
  canTurn: () => true,
  hdl: () => bundledHdl('starp'),
};

/** The wormhole router of Yen-Wen Lu's thesis, chapter 7. docs/starp.md is its specification. */
export const starp: Chip = {
  name: 'starp',
  options: {},
  sendExtras: SEND_EXTRAS,
  router: () => ROUTER,

  network({ topology: kind, size, loopback }) {
    if (size.length !== 2)
      throw new FieldError(`a STARP network has 2 dimensions, not ${size.length}`, ['size']);
    if (size.some((side) => side > MAX_SIDE)) {
      throw new FieldError(`a STARP header reaches ${MAX_SIDE}×${MAX_SIDE} nodes at most`, ['size']);
    }
    if (loopback)
      throw new FieldError('STARP has a loop-back mode of its own: program ROUT 400', ['loopback']);
    const topology = new Topology(kind, size);
    return {
      topology,
      router: ROUTER,
      lanes: LANES,
      flitBits: FLIT_BITS,
      ticksPerCycle: 1,
      bootTicks: BOOT_CYCLES,
      defaultCompare: 'cycle',
      packets: packetFormat(topology),
      steps: stepCompiler(topology),
      routing: routingFunction(topology),
      handshake,
      ports: (listener) => new StarpPorts(listener),
      build: (fabric) => new StarpMachine(fabric),
    };
  },
};
