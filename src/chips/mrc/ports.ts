import type { PortListener, PortMonitor } from '../../core/ports.js';
import { throughAutomata, trackPorts } from '../automata/ports.js';
import type { Shape } from '../automata/shape.js';
import { breaches, isPending } from './channel-decoder.js';
import { MINUS, OFFSET, TAIL } from './packets.js';

/** The MRC at its ports. A flit counts when its request toggles. */
export function portMonitor(shape: Shape, listener: PortListener): PortMonitor {
  const { tracks, out, req, ack, dataMask, resetWord } = shape;
  /** The words of the last tick, in which reset has brought every line to 0. */
  const before = new Int32Array(shape.layout.words);
  const inPacket = new Array<boolean>(tracks).fill(false);
  const isUnanswered = (track: number): boolean => isPending(shape, before[track], before[out + track]);

  return {
    ...trackPorts(shape),
    observe(pins) {
      if (pins[resetWord]) {
        listener.reset();
        before.fill(0);
        return void inPacket.fill(false);
      }
      for (let track = 0; track < tracks; track++) {
        if (
          (pins[track] ^ before[track]) & ack &&
          !isPending(shape, before[out + track], before[track]) &&
          !isPending(shape, pins[out + track], before[track])
        )
          listener.distrust('an acknowledge came for no flit');
        if (!((pins[track] ^ before[track]) & req)) continue;
        if (isUnanswered(track) && isPending(shape, before[track], pins[out + track]))
          listener.distrust('a request came before the last had its acknowledge');
        inPacket[track] = !(pins[track] & TAIL);
        listener.enter(track, BigInt(pins[track] & dataMask), !inPacket[track]);
      }
      for (let track = 0, at = out; track < tracks; track++, at++) {
        if (pins[at] !== before[at])
          for (const [port, rule] of breaches(shape, track, before[track], before[at], pins[at]))
            listener.violate(rule, port);
        if ((pins[at] ^ before[at]) & req)
          listener.leave(track, BigInt(pins[at] & dataMask), (pins[at] & TAIL) !== 0);
      }
      before.set(pins);
    },
    forward: throughAutomata(shape, (input, [header, ...rest]) => {
      if (header === undefined) return undefined;
      if (header & OFFSET && !shape.alwaysTurns(input))
        return [shape.trackFor(input, (header & MINUS) !== 0), [header - 1, ...rest]];
      return header & TAIL ? undefined : [shape.nextFor(input), rest];
    }),
    debts: () =>
      inPacket.flatMap((_, input) =>
        isUnanswered(input) ? { input, what: 'has not acknowledged a flit' } : [],
      ),
    drain(pins) {
      pins[resetWord] = 0;
      for (let track = 0; track < tracks; track++) {
        const sends = inPacket[track] && !isUnanswered(track);
        const forward = sends ? (~pins[track] & req) | TAIL : pins[track] & ~ack;
        pins[track] = forward | (before[out + track] & req ? ack : 0);
      }
    },
  };
}
