import type { Fault } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { NONE, type Shape } from '../automata/shape.js';
import { flitFaults, injectFault, showWhenDue, type AdaptedRouter, type OutputAdapter } from '../faults.js';
import type { Alphabet } from './alphabet.js';
import { MosaicRouters } from './router.js';

/**
 * A track always shows a symbol, so only digits and signs count as flits, each when it first appears. A filler
 * stands in for a hidden one. An added one goes out between two packets, with a tail of its own.
 */
function adapter(
  { out, ack, dataMask }: Shape,
  { dot, tail }: Alphabet,
  pins: Int32Array,
  inner: Int32Array,
  track: number,
): OutputAdapter<number> {
  /** What the router shows, and what the policy has done with that symbol. */
  let symbol = tail;
  let hidden = false;
  let copied = false;
  let withinPacket = false;
  /** The symbols that the pins show while the router is held up. */
  const extra: number[] = [];
  const added = showWhenDue((flit: number) => {
    if (extra.length > 0 || withinPacket || symbol !== tail) return false;
    extra.push(flit, tail);
    return true;
  });
  return {
    beforeEdge() {
      if (!(pins[track] & ack)) return;
      if (extra.length > 0) {
        extra.shift();
        inner[track] &= ~ack;
      } else {
        withinPacket = symbol !== tail;
        symbol = NONE;
      }
    },
    offer() {
      if ((inner[out + track] & dataMask) === symbol) return undefined;
      symbol = inner[out + track] & dataMask;
      hidden = copied = false;
      return symbol === dot || symbol === tail ? undefined : symbol;
    },
    hide: () => (hidden = true),
    send(flit, delay) {
      // The delay counts from the last cycle in which the router shows its present symbol.
      copied = true;
      added.send(flit, delay - 1);
    },
    drive() {
      if (!copied) added.drive();
      pins[out + track] = (inner[out + track] & ack) | (extra.at(0) ?? (hidden ? dot : symbol));
    },
  };
}

export function faultsOf(shape: Shape, alphabet: Alphabet): Record<string, Fault> {
  const tracks = [...Array(shape.tracks).keys()];
  const chip: AdaptedRouter<number> = {
    layout: shape.layout,
    create: (pins) => new MosaicRouters(shape, alphabet, 1, pins, new State()),
    adapters: (pins, inner) => tracks.map((track) => adapter(shape, alphabet, pins, inner, track)),
  };
  const { 'drop-flit': drop, 'repeat-flit': repeat } = flitFaults(chip);
  return {
    'ack-switch': {
      help: 'never sees a low acknowledge, so a blocked output runs on, as on the first silicon',
      parameters: {},
      create: (pins) =>
        injectFault(chip, pins, (inner) => ({
          beforeEdge: () => tracks.forEach((track) => (inner[track] |= shape.ack)),
        })),
    },
    'drop-flit': { ...drop, help: 'shows a filler in place of its nth digit or sign out' },
    'repeat-flit': { ...repeat, help: 'sends its nth digit or sign again, `after` cycles later' },
    delay: {
      help: 'takes one more cycle in each automaton, and is otherwise sound',
      parameters: {},
      create: (pins, state) => new MosaicRouters(shape, alphabet, 1, pins, state, true),
    },
  };
}
