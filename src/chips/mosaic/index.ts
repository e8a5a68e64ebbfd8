import { z } from 'zod';
import type { ChipOptions, RouterDesign } from '../../core/chip.js';
import type { Chip } from '../../core/network.js';
import { Grid, inferShape, SEND_EXTRAS } from '../automata/grid.js';
import { Shape, SHAPE_OPTIONS } from '../automata/shape.js';
import { RESET_PIN } from '../pins.js';
import { Alphabet } from './alphabet.js';
import { handshake } from './channel-decoder.js';
import { faultsOf } from './faults.js';
import { MAGNITUDE } from './header.js';
import { MosaicMachine } from './machine.js';
import { packetFormat } from './packets.js';
import { portMonitor } from './ports.js';
import { MosaicRouters } from './router.js';
import { stepCompiler } from './steps.js';

const OPTIONS = {
  ...SHAPE_OPTIONS,
  flitBits: z.literal([3, 5], { error: 'a flit has 3 or 5 bits' }).optional().describe('Default: 3'),
};

function design(options: ChipOptions): { shape: Shape; alphabet: Alphabet; router: RouterDesign } {
  const flitBits = OPTIONS.flitBits.parse(options.flitBits) ?? 3;
  const shape = new Shape(options, { flitBits, request: false });
  const alphabet = new Alphabet(flitBits);
  const router: RouterDesign = {
    chip: 'mosaic',
    layout: shape.layout,
    reset: RESET_PIN,
    model: (count, pins, state) => new MosaicRouters(shape, alphabet, count, pins, state),
    faults: faultsOf(shape, alphabet),
    sampleNetwork: shape.sampleNetwork('mosaic', { flitBits }),
    hdl: () => shape.hdl('mosaic', { FLIT_BITS: flitBits }),
  };
  return { shape, alphabet, router };
}

/** The synchronous router of Charles Flaig's thesis, chapter 2. docs/mosaic.md is its specification. */
export const mosaic: Chip = {
  name: 'mosaic',
  options: OPTIONS,
  sendExtras: SEND_EXTRAS,
  router: (options) => design(options).router,

  network(config) {
    const { shape, alphabet, router } = design(inferShape(config));
    const grid = new Grid(shape, config, MAGNITUDE);
    return {
      topology: grid.topology,
      router,
      lanes: shape.lanes,
      flitBits: alphabet.flitBits,
      ticksPerCycle: 1,
      bootTicks: 0,
      defaultCompare: 'cycle',
      packets: packetFormat(grid, alphabet),
      steps: stepCompiler(grid, alphabet),
      handshake: (lane, pins) => handshake(shape, alphabet, lane, pins),
      ports: (listener) => portMonitor(shape, alphabet, listener),
      build: (fabric) => new MosaicMachine(fabric, grid, alphabet),
    };
  },
};
