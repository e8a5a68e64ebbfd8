import { z } from 'zod';
import { FieldError, NoVerilogError } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import type { Hdl, NetworkConfig, RouterDesign } from '../../core/chip.js';
import type { Chip } from '../../core/network.js';
import { bundledHdl } from '../hdl.js';
import { RESET_PIN } from '../pins.js';
import { faultsOf } from './faults.js';
import { TrcMachine } from './machine.js';
import { handshake } from './monitor.js';
import { packetFormat } from './packet.js';
import { FLIT_BITS, Pinout, REQS } from './pins.js';
import { TrcPorts } from './ports.js';
import { TrcRouters } from './router.js';
import { SEND_EXTRAS, stepCompiler } from './steps.js';
import { OneWayTorus } from './torus.js';

/** A relative address is a byte. */
const MAX_SIDE = 256;
/** The `further` pin has three bits. */
const MAX_CHIPS = 4;
/** Sixteen times the largest torus of single chips; more would exhaust memory. */
const MAX_NODES = 1 << 20;

const OPTIONS = z.object({
  virtualChannels: z
    .boolean()
    .optional()
    .describe('false keeps every packet on VC1, so that the torus can deadlock'),
  cascade: z.int().min(1).max(MAX_CHIPS).optional().describe('Chips a node: one for every two dimensions'),
});

function hdl(chips: number): Hdl {
  if (chips > 2) throw new NoVerilogError(`the Verilog TRC cascades at most 2 chips, not ${chips}`);
  return { ...bundledHdl('trc'), top: chips === 1 ? 'trc_router' : 'trc_cascade' };
}

function routerDesign(pinout: Pinout): RouterDesign {
  const { chips, links, layout } = pinout;
  return {
    chip: 'trc',
    layout,
    reset: RESET_PIN,
    model: (count, pins, state) => new TrcRouters(count, pins, state, pinout),
    faults: faultsOf(pinout),
    sampleNetwork: { chip: 'trc', topology: 'torus', size: Array<number>(links).fill(chips <= 2 ? 3 : 2) },
    selfTimed: {
      request: {},
      unseen: (before, after) =>
        before.some((word, port) => port < links && ((word ^ after[port]) & REQS) === REQS)
          ? 'both VCs of a link used its data lines between two samples, so the first flit could not be read'
          : undefined,
    },
    hdl: () => hdl(chips),
  };
}

function checkShape({ topology, size }: NetworkConfig): void {
  if (topology === 'mesh') {
    throw new FieldError(
      "the TRC's channels run one way, so in a mesh nothing could reach a lower coordinate; use a torus",
      ['topology'],
    );
  }
  if (size.length > 2 * MAX_CHIPS)
    throw new FieldError(`a TRC network has at most ${2 * MAX_CHIPS} dimensions, not ${size.length}`, [
      'size',
    ]);
  if (size.some((side) => side > MAX_SIDE))
    throw new FieldError(`a relative address is a byte, so a side has at most ${MAX_SIDE} nodes`, ['size']);
  if (size.reduce((nodes, side) => nodes * side) > MAX_NODES)
    throw new FieldError(`a TRC network is emulated with at most ${MAX_NODES} nodes`, ['size']);
}

/** The Torus Routing Chip, as Lasse Natvig describes it. docs/trc.md is its specification. */
export const trc: Chip = {
  name: 'trc',
  options: OPTIONS.shape,
  sendExtras: SEND_EXTRAS,
  router: (options) => routerDesign(new Pinout(OPTIONS.parse(options).cascade ?? 1)),

  network(config) {
    checkShape(config);
    const { size, loopback } = config;
    const chips = Math.ceil(size.length / 2);
    const { virtualChannels = true, cascade = chips } = OPTIONS.parse(config.options ?? {});
    if (cascade !== chips) {
      const needs = `${plural(size.length, 'dimension')} has ${plural(chips, 'chip')} a node`;
      throw new FieldError(`a torus of ${needs}, not ${cascade}`, ['options', 'cascade']);
    }
    const pinout = new Pinout(chips);
    const torus = new OneWayTorus(size, loopback);
    return {
      topology: torus,
      router: routerDesign(pinout),
      lanes: pinout.lanes,
      flitBits: FLIT_BITS,
      ticksPerCycle: 1,
      // The boot is a handshake, which takes a board as long as it likes.
      bootTicks: 0,
      defaultCompare: 'flit',
      packets: packetFormat(torus, pinout),
      steps: stepCompiler(torus, pinout.links),
      handshake: (lane, pins) => handshake(pinout, lane, pins),
      ports: (listener) => new TrcPorts(pinout, listener),
      build: (fabric) => new TrcMachine(fabric, torus, pinout, virtualChannels),
    };
  },
};
