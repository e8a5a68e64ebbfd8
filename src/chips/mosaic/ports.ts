import type { Lane } from '../../core/chip.js';
import type { PortListener, PortMonitor } from '../../core/ports.js';
import { throughAutomata, trackPorts, type Decision } from '../automata/ports.js';
import { NONE, type Shape } from '../automata/shape.js';
import type { Alphabet } from './alphabet.js';
import { after, IDLE, isFlit, startOf } from './framing.js';

/** The ticks for which a drain lets an input open by itself, before it offers that input a packet. */
const SHUT_TICKS = 32;

/** The decrementer of section 2.3. A last digit that becomes 0 is written as a leading zero. */
function decremented({ dot, maxDigit }: Alphabet, symbols: readonly number[]): number[] {
  const first = symbols.findIndex((symbol) => symbol !== 0);
  return symbols.flatMap((symbol, i) => {
    if (first < 0 || i < first) return maxDigit;
    if (i > first || symbol >= dot) return symbol;
    // Only the next symbol tells whether a 1 is the last digit.
    if (symbol === 1) return i + 1 === symbols.length ? [] : symbols[i + 1] & dot ? dot : 0;
    return symbol - 1;
  });
}

/** The decision element of section 2.2: it reads a sign unless the packet is on a track already, and then the offset. */
function decision(shape: Shape, alphabet: Alphabet): Decision {
  const { dot, minus, tail } = alphabet;
  return (input, symbols) => {
    const hasSign = input >= shape.host;
    let stripping = false;
    for (let at = Number(hasSign); at < symbols.length; at++) {
      const symbol = alphabet.read(symbols[at]);
      if (symbol === tail) break;
      if (symbol === dot) stripping = true;
      else if (stripping || symbol > dot) return [shape.nextFor(input), symbols.slice(at)];
      else if (!shape.alwaysTurns(input)) {
        const track = shape.trackFor(input, hasSign && alphabet.read(symbols[0]) === minus);
        return [track, decremented(alphabet, symbols.slice(at))];
      }
    }
    return undefined;
  };
}

/** The Mosaic router at its ports. A symbol counts when it is acknowledged, unless it is a filler or an idle line. */
export function portMonitor(shape: Shape, alphabet: Alphabet, listener: PortListener): PortMonitor {
  const { tracks, host, out, ack, dataMask, resetWord, lanes } = shape;
  const startOn = (track: number, own: Lane['role']): number =>
    startOf(
      shape,
      lanes.filter(
        ({ role }, lane) => role === (track === host ? own : 'link') && shape.trackOf(lane) === track,
      )[0],
    );
  /** These three are indexed as a node's words are, so they cover the inputs and then the outputs. */
  const starts = Array.from({ length: out + tracks }, (_, at) =>
    at === resetWord ? IDLE : at < out ? startOn(at, 'inject') : startOn(at - out, 'eject'),
  );
  const positions = new Uint8Array(out + tracks);
  const refused = new Int32Array(out + tracks).fill(NONE);
  /** The inputs whose `ack` is low, and has not been high in a drain. A receiver may raise it only for an offer. */
  const shut = new Array<boolean>(tracks).fill(false);
  let drained = 0;

  /** Whether the word `at` carries a flit that the word `reverse` acknowledges. */
  function crosses(pins: Int32Array, at: number, reverse: number): boolean {
    const symbol = alphabet.read(pins[at] & dataMask);
    const offered = isFlit(alphabet, positions[at], symbol);
    refused[at] = offered && !(pins[reverse] & ack) ? pins[at] & dataMask : NONE;
    if (!offered || refused[at] !== NONE) return false;
    positions[at] = after(alphabet, positions[at] || starts[at], symbol);
    return true;
  }

  return {
    ...trackPorts(shape),
    observe(pins) {
      if (pins[resetWord]) {
        listener.reset();
        refused.fill(NONE);
        shut.fill(false);
        return void positions.fill(IDLE);
      }
      for (let track = 0; track < tracks; track++) {
        shut[track] = !(pins[out + track] & ack) && (drained === 0 || shut[track]);
        if (crosses(pins, track, out + track))
          listener.enter(track, BigInt(pins[track] & dataMask), positions[track] === IDLE);
      }
      for (let track = 0, at = out; track < tracks; track++, at++) {
        if (refused[at] !== NONE && refused[at] !== (pins[at] & dataMask))
          listener.violate('a refused flit changed', shape.outputName(shape.outputOf(track)));
        if (crosses(pins, at, track))
          listener.leave(track, BigInt(pins[at] & dataMask), positions[at] === IDLE);
      }
    },
    forward: throughAutomata(shape, decision(shape, alphabet)),
    debts: () =>
      shut.flatMap((isShut, input) =>
        isShut || refused[input] !== NONE ? { input, what: 'refuses a flit' } : [],
      ),
    drain(pins) {
      pins[resetWord] = 0;
      drained++;
      for (let track = 0; track < tracks; track++) {
        // An idle line shows the tail, so that also ends any packet. A packet of one `.` vanishes in the router.
        const next = shut[track] && drained > SHUT_TICKS ? alphabet.dot : alphabet.tail;
        pins[track] = ack | (refused[track] === NONE ? next : refused[track]);
      }
    },
  };
}
