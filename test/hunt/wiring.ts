/** Where each chip's outputs are among its pins, and what a saboteur must know of its flits. */
import { checkBits } from '../../src/chips/t3e/check-bits.js';
import type { Network } from '../../src/core/network.js';
import { readPin, writePin, type Pin } from '../../src/core/pins.js';
import { splitWords } from '../../src/core/words.js';
import {
  credited,
  level,
  SharedLines,
  symbols,
  twoPhase,
  validReady,
  type Bits,
  type Outlet,
  type Wire,
} from './outlets.js';

export interface Output {
  readonly port: string;
  readonly outlet: Outlet;
  /** Whether this flit, the `index`th of its packet, is the last. */
  ends(flit: bigint, index: number): boolean;
}

export interface Wiring {
  readonly outputs: readonly Output[];
  /** The credits that the router returns: the first wire of each list is 0 in a tick without one. */
  readonly credits?: readonly (readonly Wire[])[];
  /** How many of a flit's lowest bits a saboteur may invert. */
  readonly bits: number;
  /** The outputs may buffer flits of their own and stay sound. */
  readonly elastic: boolean;
  /** A packet may be delayed only before its first flit. */
  readonly unbroken?: boolean;
  /** An output can send only while its router offers a flit there. */
  readonly needsOffer?: boolean;
  /** The symbol that a packet shows while it has nothing to send. */
  readonly filler?: bigint;
  /** False for a flit that may be padding, whose loss would change nothing. */
  matters?(flit: bigint): boolean;
}

/** Finds a pin, or `width` bits of it from bit `low`. */
type Find = (name: string, low?: number, width?: number) => Wire;

function bitsOf(pin: Pin, words: Int32Array): Bits {
  const { word, shift, width } = pin;
  const mask = 2 ** width - 1;
  const get = () => (words[word] >>> shift) & mask;
  const set = (value: number) => void (words[word] = (words[word] & ~(mask << shift)) | (value << shift));
  if (shift + width < 32) return { get, set, getWide: () => BigInt(get()), setWide: (to) => set(Number(to)) };
  const [getWide, setWide] = [() => readPin(pin, words), (to: bigint) => writePin(pin, to, words)];
  return { get: () => Number(getWide()), set: (to) => setWide(BigInt(to)), getWide, setWide };
}

const tailBit = (bit: number) => (flit: bigint) => ((flit >> BigInt(bit)) & 1n) === 1n;
const upTo = (count: number) => [...Array(count).keys()];

/** The names of the output pins that match, less the match. */
function prefixes({ layout }: Network, suffix: RegExp): string[] {
  return [...layout.named('out').keys()]
    .filter((name) => suffix.test(name))
    .map((name) => name.replace(suffix, ''));
}

/** Only the end with the token may send. A receiver refuses a flit by raising its line. */
function starp(find: Find): Wiring {
  const output = (port: string, data: Wire, req: Wire, stop: Wire, token?: Wire, yields?: Wire): Output => {
    const holdsToken = () => !token || token.router.get() === 1;
    const offers = () => holdsToken() && req.router.get() === 1;
    const outlet = level({
      offered: () => (offers() ? data.router.getWide() : undefined),
      drive(flit) {
        if (!holdsToken()) return false;
        const shows = flit !== undefined && (offers() || !yields?.router.get());
        req.board.set(Number(shows));
        data.board.setWide(shows ? flit : 0n);
        return shows;
      },
      accepted: () => stop.board.get() === 0,
      answer(taken) {
        if (offers()) stop.router.set(Number(!taken));
        return offers() && taken;
      },
    });
    return { port, outlet, ends: tailBit(16) };
  };
  const links = ['xp', 'xm', 'yp', 'ym'].map((port) => {
    const [data, req, stop, ...token] = ['data_out', 'ra_out', 'ra_in', 'data_oe', 'te_oe'].map((pin) =>
      find(`${port}_${pin}`),
    );
    return output(port, data, req, stop, ...token);
  });
  const ejects = [0, 1].map((i) =>
    output('eject', find(`eject${i}_data`), find(`eject${i}_req`), find(`eject${i}_ack`)),
  );
  return { outputs: [...links, ...ejects], bits: 18, elastic: false };
}

function trc(find: Find, network: Network): Wiring {
  const ports = prefixes(network, /_data$/);
  const outputs = ports.flatMap((port, dimension) => {
    const lines = new SharedLines();
    return upTo(port === 'eject' ? 1 : 2).map((vc) => ({
      port,
      outlet: twoPhase(
        find(`${port}_data`),
        find(`${port}_req`, vc, 1),
        find(`${port}_ack`, vc, 1),
        lines,
        true,
      ),
      ends: (flit: bigint, index: number) => flit === 0n && index >= ports.length - 1 - dimension,
    }));
  });
  return { outputs, bits: 8, elastic: true };
}

/** The pins of each track of a Mosaic or an MRC, and the name of its port. */
function tracks(find: Find, { layout }: Network) {
  return layout.pins
    .filter(({ direction, data }) => direction === 'out' && data)
    .map(({ name, port }) => {
      const control = (line: string) =>
        find(name.replace('data_out', line === 'ack' ? 'ack_in' : 'req_out').replace('data', line));
      return { port: port!, data: find(name), control };
    });
}

function mrc(find: Find, network: Network): Wiring {
  const outputs = tracks(find, network).map(({ port, data, control }) => ({
    port,
    outlet: twoPhase(data, control('req'), control('ack'), new SharedLines(), false),
    ends: tailBit(8),
  }));
  return { outputs, bits: 9, elastic: true };
}

function mosaic(find: Find, network: Network): Wiring {
  const bits = network.design.flitBits - 1;
  const filler = 1n << BigInt(bits);
  const outputs = tracks(find, network).map(({ port, data, control }) => ({
    port,
    outlet: symbols(data, control('ack'), filler, filler + 3n),
    ends: (flit: bigint) => flit === filler + 3n,
  }));
  return {
    outputs,
    bits,
    elastic: true,
    unbroken: true,
    filler,
    matters: (flit) => flit > 0n && flit < filler,
  };
}

/** A packet takes the adaptive VC only if the next router has room for all of it, so no buffer may stand between. */
function t3e(find: Find, network: Network): Wiring {
  const links = prefixes(network, /_flit_out$/);
  const outputs = links.flatMap((port) =>
    upTo(5).map((vc) => {
      const check = find(`${port}_check_out`);
      const wires = {
        data: find(`${port}_flit_out`),
        valid: find(`${port}_valid_out`),
        vc: find(`${port}_vc_out`),
        credit: find(`${port}_credit_in`, vc, 1),
        // With its old check bits, a damaged flit would be corrected further on.
        decorate: (flit: bigint) =>
          check.board.set(checkBits(...(splitWords(flit, 3) as [number, number, number]))),
      };
      return { port, outlet: credited(wires, vc, Infinity, new SharedLines()), ends: tailBit(68) };
    }),
  );
  for (const vc of [0, 2]) {
    const [data, valid, number] = ['flit', 'valid', 'vc'].map((pin) => find(`eject_${pin}`));
    const wires = { data, valid, vc: number, credit: find('eject_credit', vc >> 1, 1) };
    outputs.push({
      port: 'eject',
      outlet: credited(wires, vc, Infinity, new SharedLines()),
      ends: tailBit(68),
    });
  }
  const credits = [...links.map((port) => `${port}_credit_out`), 'inject_credit'].map((name) => [find(name)]);
  return { outputs, credits, bits: 70, elastic: false };
}

function vc(find: Find, network: Network): Wiring | undefined {
  const { vcs = 2, buffer = 8, switching = 'wormhole', ...options } = network.config.options ?? {};
  // These put more than flits and credits on a link.
  if (switching === 'circuit' || options.channels === 'token-exchange') return undefined;
  const ports = prefixes(network, /_flit_out$/);
  const outputs = ports.flatMap((port) => {
    const lines = new SharedLines();
    const [data, valid, vc, credit, creditVc] = [
      'flit_out',
      'valid_out',
      'vc_out',
      'credit_in',
      'credit_vc_in',
    ].map((pin) => find(`${port}_${pin}`));
    return upTo(vcs as number).map((number) => ({
      port: port === 'host' ? 'eject' : port,
      outlet: credited({ data, valid, vc, credit, creditVc }, number, buffer as number, lines),
      ends: tailBit(20),
    }));
  });
  const credits = ports.map((port) => [find(`${port}_credit_out`), find(`${port}_credit_vc_out`)]);
  // Adaptive routing and whole-packet switching rely on what the credits say of the next router's buffer.
  return { outputs, credits, bits: 22, elastic: switching === 'wormhole' && !network.design.adaptive };
}

/** A buffer can send only in a turn in which the router drives it. Its flit is taken at the cycle's second edge. */
function mway(find: Find, network: Network): Wiring {
  const outputs = ['lo', 'hi'].flatMap((port) => {
    const [data, enable, buffer, ack, ...others] = [
      'flit_out',
      'oe',
      'buf_out',
      'ack_in',
      'way_out',
      'class_out',
    ].map((pin) => find(`${port}_${pin}`));
    return upTo((network.config.options?.buffers as number) ?? 4).map((number) => {
      let [secondEdge, drives, shows] = [true, false, false];
      const outlet = level({
        offered: () =>
          enable.router.get() && buffer.router.get() === number ? data.router.getWide() : undefined,
        drive(flit) {
          secondEdge = !secondEdge;
          drives = enable.router.get() === 1 && buffer.router.get() === number;
          if (!drives) return false;
          // A flit stands for both ticks of a cycle, or for neither.
          if (!secondEdge) shows = flit !== undefined;
          data.board.setWide(shows ? flit! : 0n);
          if (!shows) for (const wire of [enable, buffer, ...others]) wire.board.set(0);
          return shows;
        },
        accepted: () => secondEdge && ack.board.get() === 1,
        answer(taken) {
          if (drives && secondEdge) ack.router.set(Number(taken));
          return drives && secondEdge && taken;
        },
      });
      return { port, outlet, ends: tailBit(128) };
    });
  });
  return { outputs, bits: 130, elastic: false, needsOffer: true };
}

function wrapped(find: Find, hasCredits: boolean): Wiring {
  const outputs = ['x+', 'x-', 'y+', 'y-', 'eject'].map((port, i) => {
    const [data, valid] = [find('out_flit_o', 17 * i, 17), find('out_valid_o', i, 1)];
    const outlet = hasCredits
      ? credited({ data, valid, credit: find('out_credit_i', i, 1) }, 0, 4, new SharedLines())
      : validReady(data, valid, find('out_ready_i', i, 1));
    return { port, outlet, ends: tailBit(16) };
  });
  const credits = hasCredits ? upTo(5).map((i) => [find('in_credit_o', i, 1)]) : undefined;
  return { outputs, credits, bits: 17, elastic: true };
}

const WIRINGS: Record<string, (find: Find, network: Network) => Wiring | undefined> = {
  starp,
  trc,
  mosaic,
  mrc,
  t3e,
  mway,
  vc,
  mesh_router: (find) => wrapped(find, false),
  credit_router: (find) => wrapped(find, true),
};

/** The wiring between a board's pins and those of its router, unless the network's options rule it out. */
export function wiringOf(
  network: Network,
  board: Int32Array = new Int32Array(network.layout.words),
  router: Int32Array = board,
): Wiring | undefined {
  const pins = new Map(network.layout.pins.map((pin) => [pin.name, pin]));
  const find: Find = (name, low = 0, width) => {
    const whole = pins.get(name);
    if (!whole) throw new Error(`${network.chip.name} has no pin ${name}`);
    const bit = whole.shift + low;
    const pin = { ...whole, word: whole.word + (bit >> 5), shift: bit & 31, width: width ?? whole.width };
    return { board: bitsOf(pin, board), router: bitsOf(pin, router) };
  };
  return WIRINGS[network.chip.name](find, network);
}
