import { NoVerilogError } from '../../base/errors.js';
import type { ChipOptions, Hdl, RouterDesign, Variant } from '../../core/chip.js';
import type { Chip } from '../../core/network.js';
import { bundledHdl } from '../hdl.js';
import { RESET_PIN } from '../pins.js';
import { handshake } from './channel-decoder.js';
import { Design } from './design.js';
import { faultsOf } from './faults.js';
import { ADDRESS_BITS, FLIT_BITS } from './flit.js';
import { VcMachine } from './machine.js';
import { DEFAULTS, OPTIONS, readOptions, type Options } from './options.js';
import { packetFormat } from './packets.js';
import { Plan } from './plan.js';
import { VcPorts } from './ports.js';
import { VcRouters } from './router/router.js';
import { routingFunction } from './routing-function.js';
import { SEND_EXTRAS, stepCompiler } from './steps.js';

/** The options that describe the wires between routers, and so suit any bitstream. */
const WIRING = ['delay', 'skew', 'links'];

function routerOptions(options: Options): ChipOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !WIRING.includes(name)));
}

function hdl(options: Options): Hdl {
  const defaults: ChipOptions = DEFAULTS;
  const others = Object.entries(routerOptions(options)).filter(([name, value]) => value !== defaults[name]);
  if (others.length === 0) return bundledHdl('vc');
  const list = others.map(([name, value]) => `${name}: ${JSON.stringify(value)}`).join(', ');
  throw new NoVerilogError(`the vc router has Verilog only for its default options, not for ${list}`);
}

/** Where the pins narrow an option down, its default is the usual one with those pins. */
function variant({ options, pinout, table }: Design): Variant {
  return {
    options: { ...routerOptions(options), channels: undefined, dimensions: undefined },
    defaults: {
      ...DEFAULTS,
      vcs: 1 << pinout.vcBits,
      routing: table ? 'up-down' : DEFAULTS.routing,
      longest: options.buffer,
      reversals: 3,
      patience: 16,
    },
    timing: ['packets', 'outputBuffer', 'patience'],
  };
}

function routerDesign(design: Design): RouterDesign {
  const { options, onTorus, dimensionOrdered, table } = design;
  return {
    chip: 'vc',
    layout: design.pinout.layout,
    variant: variant(design),
    reset: RESET_PIN,
    model: (count, pins, state) => new VcRouters(design, count, pins, state),
    faults: faultsOf(design),
    sampleNetwork: {
      chip: 'vc',
      topology: onTorus.grid.torus ? 'torus' : 'mesh',
      size: Array.from({ length: options.dimensions }, (_, dimension) => (dimension < 2 ? 3 : 1)),
      options: routerOptions(options),
    },
    ...(dimensionOrdered ? {} : { canTurn: (from, to) => from !== to }),
    inertBit: ({ name }, bit) =>
      (name === 'address' || name === 'last') &&
      !table &&
      bit >= ADDRESS_BITS - (ADDRESS_BITS % options.dimensions)
        ? `no coordinate of ${options.dimensions} has these bits`
        : undefined,
    hdl: () => hdl(options),
  };
}

/** The virtual-channel router of Yen-Wen Lu's thesis, chapters 3 to 5. docs/vc.md is its specification. */
export const vc: Chip = {
  name: 'vc',
  options: OPTIONS,
  fileOptions: ['links'],
  sendExtras: SEND_EXTRAS,
  router: (options) => routerDesign(new Design(readOptions(options))),

  network(config) {
    const plan = new Plan(config);
    return {
      topology: plan.topology,
      router: routerDesign(plan.design),
      lanes: plan.lanes,
      flitBits: FLIT_BITS,
      ticksPerCycle: 1,
      bootTicks: plan.tables?.length ?? 0,
      defaultCompare: 'cycle',
      unordered: plan.vcs > 1 || plan.design.algorithm.adaptive,
      adaptive: plan.design.algorithm.adaptive,
      packets: packetFormat(plan),
      steps: stepCompiler(plan),
      routing: routingFunction(plan),
      handshake: (lane, pins) => handshake(plan, lane, pins),
      ports: (listener, node) => new VcPorts(plan.design, plan.places[node], listener),
      build: (fabric) => new VcMachine(plan, fabric),
    };
  },
};
