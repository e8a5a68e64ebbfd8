import { z } from 'zod';
import type { ChipOptions, RouterDesign } from '../../core/chip.js';
import type { Chip } from '../../core/network.js';
import { Grid, inferShape, SEND_EXTRAS } from '../automata/grid.js';
import { Shape, SHAPE_OPTIONS } from '../automata/shape.js';
import { RESET_PIN } from '../pins.js';
import { handshake } from './channel-decoder.js';
import { TIMING_OPTIONS, type Timing } from './delays.js';
import { faultsOf } from './faults.js';
import { MrcMachine } from './machine.js';
import { FLIT_BITS, OFFSET, packetFormat } from './packets.js';
import { portMonitor } from './ports.js';
import { MrcRouters } from './router.js';
import { stepCompiler } from './steps.js';

function design(options: ChipOptions): { shape: Shape; timing: Timing; router: RouterDesign } {
  const shape = new Shape(options, { flitBits: FLIT_BITS, request: true });
  const timing = z.object(TIMING_OPTIONS).parse(options);
  const router: RouterDesign = {
    chip: 'mrc',
    layout: shape.layout,
    variant: {
      options: { ...timing, seed: timing.jitter > 0 ? timing.seed : undefined },
      defaults: z.object(TIMING_OPTIONS).parse({}),
      timing: Object.keys(TIMING_OPTIONS),
      modelOnly: ['stageDelay', 'padDelay', 'jitter', 'seed'],
    },
    reset: RESET_PIN,
    model: (count, pins, state) => new MrcRouters(shape, timing, count, pins, state),
    faults: faultsOf(shape, timing),
    sampleNetwork: shape.sampleNetwork('mrc', timing),
    selfTimed: { request: { inject_req_in: 1 } },
    hdl: () => shape.hdl('mrc', { STAGES: timing.stages }),
  };
  return { shape, timing, router };
}

/** A bound on the ticks that a head spends in one automaton: its stages, a stripped flit, the merge and the pads. */
function slowestAutomaton({ stages, stageDelay, padDelay, jitter }: Timing): number {
  return (stages + 6) * (stageDelay + jitter) + 3 * (padDelay + jitter);
}

/** The self-timed Mesh Routing Chip of Charles Flaig's thesis, chapter 3. docs/mrc.md is its specification. */
export const mrc: Chip = {
  name: 'mrc',
  options: { ...SHAPE_OPTIONS, ...TIMING_OPTIONS },
  sendExtras: SEND_EXTRAS,
  router: (options) => design(options).router,

  network(config) {
    const { shape, timing, router } = design(inferShape(config));
    const grid = new Grid(shape, config, OFFSET);
    return {
      topology: grid.topology,
      router,
      lanes: shape.lanes,
      flitBits: FLIT_BITS,
      ticksPerCycle: 1,
      bootTicks: 0,
      defaultCompare: 'flit',
      longestTransit: (grid.longestRoute + shape.dimensions) * slowestAutomaton(timing),
      packets: packetFormat(grid),
      steps: stepCompiler(grid),
      handshake: (lane, pins) => handshake(shape, lane, pins),
      ports: (listener) => portMonitor(shape, listener),
      build: (fabric) => new MrcMachine(fabric, grid, timing),
    };
  },
};
