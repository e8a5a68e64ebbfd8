import type { RouterDesign } from '../../core/chip.js';
import type { Chip } from '../../core/network.js';
import { bundledHdl } from '../hdl.js';
import { RESET_PIN } from '../pins.js';
import { handshake } from './channel-decoder.js';
import { Design } from './design.js';
import { faultsOf } from './faults.js';
import { packetFormat } from './flit.js';
import { Grid } from './grid.js';
import { LoneRouters } from './lone-routers.js';
import { MwayMachine } from './machine.js';
import {
  algorithmFor,
  hardwareFor,
  HIDDEN_DEFAULTS,
  OPTIONS,
  readOptions,
  type Hardware,
} from './options.js';
import { FLIT_BITS, Pins } from './pins.js';
import { MwayPorts } from './ports.js';
import { bootCycles } from './registers.js';
import { SEND_EXTRAS, stepCompiler } from './steps.js';

const TICKS_PER_CYCLE = 2;

function routerDesign(hardware: Hardware, shape: Pins): RouterDesign {
  const { buffers, depth, ways, dimensions } = hardware;
  const size = ways < 3 ? [2] : ways < 5 || dimensions < 2 ? [3] : [3, 3];
  return {
    chip: 'mway',
    layout: shape.layout,
    variant: { options: { depth, dimensions }, defaults: HIDDEN_DEFAULTS, timing: ['depth'] },
    reset: RESET_PIN,
    model: (count, pins, state) => new LoneRouters(hardware, shape, pins, state, count),
    faults: faultsOf(hardware, shape),
    sampleNetwork: { chip: 'mway', topology: 'mesh', size, options: { ...hardware } },
    inertBit({ name }, bit) {
      if (name.endsWith('_buf_out') && 1 << bit >= buffers)
        return `there are only ${buffers} buffers to name`;
      return name.endsWith('_way_out') && 1 << bit >= ways
        ? `a header is driven only to one of ${ways} ways`
        : undefined;
    },
    harmlessSwap: ({ name }, bit) =>
      name === 'reg_addr' && bit === 2 && dimensions <= 4
        ? 'an address with either bit set names no register'
        : undefined,
    hdl: () => bundledHdl('mway', { BUFFERS: buffers, DEPTH: depth, WAYS: ways, DIMENSIONS: dimensions }),
  };
}

/** The router of Mudawwar's k-ary m-way networks. docs/mway.md is its specification. */
export const mway: Chip = {
  name: 'mway',
  options: OPTIONS,
  sendExtras: SEND_EXTRAS,

  router(options) {
    const hardware = hardwareFor(readOptions(options));
    return routerDesign(hardware, new Pins(hardware));
  },

  network({ topology: kind, size, loopback, options: given }) {
    const options = readOptions(given);
    const grid = new Grid(kind, size, options.processors ?? 1, loopback);
    const hardware = hardwareFor(options, grid.ways, size.length);
    const algorithm = algorithmFor(options, kind, hardware.buffers);
    const design = new Design(grid, hardware, new Pins(hardware), algorithm);
    return {
      topology: grid,
      router: routerDesign(hardware, design.shape),
      lanes: design.lanes,
      flitBits: FLIT_BITS,
      ticksPerCycle: TICKS_PER_CYCLE,
      bootTicks: TICKS_PER_CYCLE * bootCycles(grid),
      defaultCompare: 'cycle',
      unordered: true,
      adaptive: algorithm.adaptive || (kind === 'torus' && size.some((side) => side % 2 === 0)),
      packets: packetFormat(grid),
      steps: stepCompiler(design),
      handshake: (lane, pins) => handshake(design, lane, pins),
      ports: (listener, node) => new MwayPorts(design, node, listener),
      build: (fabric) => new MwayMachine(design, fabric),
    };
  },
};
