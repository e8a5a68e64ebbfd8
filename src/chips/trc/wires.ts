import type { Fabric } from '../../core/network.js';
import { lowestBit } from '../../core/node-set.js';
import { ACK_SHIFT, DATA, REQ_SHIFT, type Pinout } from './pins.js';

/** A bundle's state. The first six hold one bit a VC; these two are its lines as they were in the last tick. */
const LAST_REQ = 0;
const LAST_ACK = 1;
/** The lines that have not been low since reset, and so mean nothing yet. */
const REQ_UNDEFINED = 2;
const ACK_UNDEFINED = 3;
/** Flits that were sent and that a stall keeps from the receiver, and flits that crossed and await their ACK. */
const KEPT = 4;
const AWAITED = 5;
/** The byte of each kept flit. */
const BYTES = 6;
const SIZE = BYTES + 2;

/**
 * Bundles of wires: data lines with their REQ/ACK pairs. This is also the channel decoder, since it alone knows
 * when a stall lets a toggle through. It sees nothing but the words that the two ends drive.
 *
 * A bundle is numbered as the channel of its VC0, and `vcs` has a bit for each of its pairs.
 */
export class Wires {
  private readonly state: Uint8Array;

  constructor(
    private readonly fabric: Fabric,
    pinout: Pinout,
  ) {
    const channels = fabric.network.topology.nodes * pinout.lanes.length;
    this.state = fabric.state.uint8(channels * SIZE);
    this.state.fill(3, LAST_REQ, KEPT);
    for (let done = SIZE; done < this.state.length; done *= 2) this.state.copyWithin(done, 0, done);
  }

  /** The data and REQ lines as the receiver has them in this tick. */
  carry(bundle: number, vcs: number, sender: number): number {
    const { state, fabric } = this;
    const at = bundle * SIZE;
    const lines = sender & (DATA | (vcs << REQ_SHIFT));
    const kept = state[at + KEPT];
    if (kept === 0 && fabric.tick >= fabric.stallsEnd) return lines;
    const due = kept ^ this.sent(at, vcs, sender);
    const crossing = this.crossing(bundle, due, kept);
    const shown = lines ^ ((due ^ crossing) << REQ_SHIFT);
    return crossing & kept ? (shown & ~DATA) | state[at + BYTES + (crossing >> 1)] : shown;
  }

  /** Ends the tick: reports its flit, and checks the handshake. Returns whether `carry` may now answer otherwise. */
  decode(bundle: number, vcs: number, sender: number, receiver: number): boolean {
    const { state } = this;
    const at = bundle * SIZE;
    const req = (sender >> REQ_SHIFT) & vcs;
    const ack = (receiver >> ACK_SHIFT) & vcs;
    const kept = state[at + KEPT];
    if (req === state[at + LAST_REQ] && ack === state[at + LAST_ACK] && kept === 0) return false;

    const sent = this.sent(at, vcs, sender);
    const acknowledged = (ack ^ state[at + LAST_ACK]) & vcs & ~state[at + ACK_UNDEFINED];
    this.check(bundle, sent, acknowledged);
    const due = kept ^ sent;
    const crossing = this.crossing(bundle, due, kept);
    if (sent & 1) state[at + BYTES] = sender;
    if (sent & 2) state[at + BYTES + 1] = sender;
    if (crossing !== 0) this.fabric.flit(bundle + (crossing >> 1), state[at + BYTES + (crossing >> 1)]);
    state[at + LAST_REQ] = req;
    state[at + LAST_ACK] = ack;
    state[at + REQ_UNDEFINED] &= req;
    state[at + ACK_UNDEFINED] &= ack;
    state[at + KEPT] = due ^ crossing;
    state[at + AWAITED] = (state[at + AWAITED] & ~acknowledged) | crossing;
    return kept !== 0 ? (sent | crossing) !== 0 : due !== crossing;
  }

  /** After `decode`: the level of VC0's REQ at the receiver. */
  request(bundle: number): number {
    return (this.state[bundle * SIZE + LAST_REQ] ^ this.state[bundle * SIZE + KEPT]) & 1;
  }

  /** The VCs with a flit that a stall keeps back. */
  kept(bundle: number): number {
    return this.state[bundle * SIZE + KEPT];
  }

  /** The VCs with a flit that has crossed and is not acknowledged. */
  awaited(bundle: number): number {
    return this.state[bundle * SIZE + AWAITED];
  }

  resetSender(bundle: number): void {
    this.state[bundle * SIZE + REQ_UNDEFINED] = this.state[bundle * SIZE + LAST_REQ] = 3;
    this.state[bundle * SIZE + KEPT] = this.state[bundle * SIZE + AWAITED] = 0;
  }

  resetReceiver(bundle: number): void {
    this.state[bundle * SIZE + ACK_UNDEFINED] = this.state[bundle * SIZE + LAST_ACK] = 3;
    this.state[bundle * SIZE + AWAITED] = 0;
  }

  private sent(at: number, vcs: number, sender: number): number {
    return ((sender >> REQ_SHIFT) ^ this.state[at + LAST_REQ]) & vcs & ~this.state[at + REQ_UNDEFINED];
  }

  /** Which of the flits that are due has the data lines in this tick. */
  private crossing(bundle: number, due: number, kept: number): number {
    const { fabric } = this;
    const open = due & ~(Number(fabric.stalled(bundle)) | (Number(fabric.stalled(bundle + 1)) << 1));
    const first = open & kept || open;
    return first & -first;
  }

  private check(bundle: number, sent: number, acknowledged: number): void {
    const awaited = this.awaited(bundle);
    const early = sent & (awaited | this.kept(bundle));
    const stray = acknowledged & ~awaited;
    if (early !== 0)
      this.violate(bundle + lowestBit(early), 'sender', 'early REQ: the last flit has no ACK yet');
    else if (sent === 3) this.violate(bundle, 'sender', 'both VCs use the data lines at once');
    if (stray !== 0) this.violate(bundle + lowestBit(stray), 'receiver', 'stray ACK: no flit awaits it');
  }

  private violate(channel: number, culprit: 'sender' | 'receiver', summary: string): void {
    const { network, tampered } = this.fabric;
    const { port } = network.laneOf(channel);
    const sender = network.nodeOf(channel);
    const neighbour = network.neighbour(channel);
    const receiver = neighbour < 0 ? sender : neighbour;
    if (tampered.has(sender) || tampered.has(receiver)) return;
    const details = [`on ${network.channelLabel(channel)}`];
    if (culprit === 'sender') this.fabric.violate(sender, port, summary, details);
    else this.fabric.violate(receiver, port.replace('+', '-'), summary, details);
  }
}
