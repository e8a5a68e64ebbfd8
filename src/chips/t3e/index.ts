import type { RouterDesign } from '../../core/chip.js';
import type { Chip } from '../../core/network.js';
import { bundledHdl } from '../hdl.js';
import { RESET_PIN } from '../pins.js';
import { handshake } from './channel-decoder.js';
import { FAULTS } from './faults.js';
import { FLIT_BITS } from './flit.js';
import { BOOT_CYCLES } from './host/sequencer.js';
import { T3eMachine } from './machine.js';
import { OPTIONS, Plan } from './options.js';
import { packetFormat } from './packets.js';
import { LANES, LAYOUT } from './pins.js';
import { T3ePorts } from './ports.js';
import { withRouteCheck } from './route-check.js';
import { T3eRouters } from './router/router.js';
import { SEND_EXTRAS, stepCompiler } from './steps.js';

const ROUTER: RouterDesign = {
  chip: 't3e',
  layout: LAYOUT,
  reset: RESET_PIN,
  model: (count, pins, state) => new T3eRouters(count, pins, state),
  faults: FAULTS,
  sampleNetwork: { chip: 't3e', topology: 'torus', size: [3, 2, 2] },
  // An initial hop can be in any direction, and the way on from it in any other.
  canTurn: () => true,
  hdl: () => bundledHdl('t3e'),
};

/** The router of the Cray T3E. docs/t3e.md and docs/t3e-host.md are its specification. */
export const t3e: Chip = {
  name: 't3e',
  options: OPTIONS,
  sendExtras: SEND_EXTRAS,
  router: () => ROUTER,

  network(config) {
    const plan = new Plan(config);
    return {
      topology: plan.topology,
      router: ROUTER,
      lanes: LANES,
      flitBits: FLIT_BITS,
      ticksPerCycle: 1,
      bootTicks: BOOT_CYCLES,
      defaultCompare: 'cycle',
      packets: packetFormat(plan),
      steps: withRouteCheck(stepCompiler(plan.topology), plan),
      handshake,
      ports: (listener) => new T3ePorts(listener),
      build: (fabric) => new T3eMachine(fabric, plan),
    };
  },
};
