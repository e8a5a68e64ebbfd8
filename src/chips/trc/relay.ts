import { showWhenDue, type OutputAdapter } from '../faults.js';
import { ACK, DATA, REQ, type Pinout } from './pins.js';

/**
 * An adapter for each outgoing lane. It takes the router's flits into a queue and repeats the handshake on the pins,
 * so the rules hold whatever a policy does. `lag` gives the ticks by which the next change of a REQ or ACK is late.
 * Without a lag, and while every flit is left alone, the pins are the router's to the cycle.
 */
export function relays(
  { out, ejectLane }: Pinout,
  pins: Int32Array,
  inner: Int32Array,
  lag = (): number => 0,
): OutputAdapter<number>[] {
  /** Each port's data lines, which its VCs share, and the tick in which they last took a flit. */
  const buses = Array.from(inner.subarray(out), (word) => ({ data: word & DATA, usedAt: -1 }));

  return Array.from({ length: ejectLane + 1 }, (_, lane) => {
    const port = lane >> 1;
    const [at, bus] = [out + port, buses[port]];
    const [req, ack] = [REQ << (lane & 1), ACK << (lane & 1)];
    /** The flits to show, each from a tick on. `undefined` is the REQ line's first fall. */
    const queue: { flit: number | undefined; due: number }[] = [];
    const added = showWhenDue((flit: number) => queue.push({ flit, due: 0 }) > 0);
    /** The router's REQ, and the REQ and ACK on the pins. */
    let request = inner[at] & req;
    let lines = inner[at] & (req | ack);
    /** Whether the router has lowered its REQ, has ever sent, and awaits an ACK from the relay. */
    let [lowered, used, owed] = [false, false, false];
    /** When the ACK of the same port and VC is to follow the router's, if it differs. */
    let ackDue: number | undefined;
    let tick = 0;
    const isFree = (): boolean => !(lines & req) === !(pins[port] & ack);

    function showFront(): void {
      const { flit, due } = queue[0];
      if (due > tick) return;
      if (flit !== undefined) {
        if (bus.usedAt === tick || !isFree()) return;
        bus.data = flit;
        bus.usedAt = tick;
      }
      queue.shift();
      lines ^= req;
    }

    function followAck(): void {
      ackDue ??= tick + lag();
      if (ackDue > tick) return;
      lines ^= ack;
      ackDue = undefined;
    }

    return {
      beforeEdge() {
        tick++;
        if (queue.length === 0 && isFree()) owed = false;
        // Until its first flit, the router sees the real ACK line, as it must to boot.
        if (used) inner[port] = (inner[port] & ~ack) | ((request !== 0) !== owed ? ack : 0);
      },
      offer() {
        if ((inner[at] & req) === request) return undefined;
        request ^= req;
        const flit = lowered ? inner[at] & DATA : undefined;
        queue.push({ flit, due: tick + lag() });
        if (lowered) used = owed = true;
        lowered = true;
        return flit;
      },
      hide: () => queue.pop(),
      send: added.send,
      drive() {
        added.drive();
        if (queue.length > 0) showFront();
        if ((lines ^ inner[at]) & ack) followAck();
        pins[at] = (pins[at] & ~(DATA | req | ack)) | bus.data | lines;
      },
    };
  });
}
