import { bitsOf } from '../../base/text.js';
import type { Wait } from '../../core/chip.js';
import type { Design } from './design.js';
import { CONTROL, HEAD } from './pins.js';
import { ALL_WAYS, buffersIn, classesFor } from './routing.js';

/** A buffer that is in use. */
export interface BufferView {
  /** Front first. */
  readonly flits: readonly Int32Array[];
  readonly route: Int32Array;
  /** Its node's CLASSES register. */
  readonly classes: number;
  /** While it is open, `8 * drv + buf`; otherwise −1. */
  readonly source: number;
}

/** A buffer in use, with the shared channels that it takes from and drives, or −1. */
export interface PlacedBuffer extends BufferView {
  readonly from: number;
  readonly to: number;
}

const members = (set: number): number[] => bitsOf(BigInt(set >>> 0));

export const waysOf = ({ route }: BufferView): number[] => members(route[ALL_WAYS]);

/** The wait-for graph. `buffers` holds all that are in use, by the channel number of the lane that they drive. */
export function findWaits(design: Design, buffers: ReadonlyMap<number, PlacedBuffer>): Wait[] {
  const { grid, lanes, firstLane, shape } = design;
  const sideAt = (channel: number, way: number): number =>
    way < grid.ways ? grid.sideAt[channel * grid.ways + way] : -1;
  const senderTo = ({ from, source }: PlacedBuffer): number[] => {
    const side = source < 0 ? -1 : sideAt(from, source >> 3);
    return side < 0 ? [] : [firstLane[side] + (source & 7)];
  };
  const receivers = new Map([...buffers].flatMap(([lane, buffer]) => senderTo(buffer).map((s) => [s, lane])));

  const usable = (buffer: PlacedBuffer, way: number): number[] => {
    const side = sideAt(buffer.to, way);
    if (side < 0) return [];
    const first = way < grid.processors ? design.ejectChannel(side >> 1) : firstLane[side ^ 1];
    const permitted = buffersIn(buffer.classes, classesFor(buffer.route, 0, way)) & shape.allBuffers;
    return members(permitted).map((each) => first + each);
  };
  const cause = (lane: number, buffer: PlacedBuffer): Pick<Wait, 'on' | 'reason'> => {
    if (buffer.flits.length === 0)
      return { on: senderTo(buffer), reason: 'the rest of its packet has not come' };
    if (buffer.flits[0][CONTROL] & HEAD) {
      const ways = waysOf(buffer);
      const names = ways.map((way) => grid.wayName(buffer.to, way)).join(' or ');
      const on = ways.flatMap((way) => usable(buffer, way));
      return { on, reason: `its header finds no free buffer at ${names} of channel ${grid.name(buffer.to)}` };
    }
    const receiver = receivers.get(lane);
    if (receiver === undefined) return { on: [], reason: 'no buffer is open for its flit' };
    const refuses = buffers.get(receiver)?.flits.length === 0;
    return refuses
      ? { on: [], reason: 'its flit is not taken' }
      : { on: [receiver], reason: 'that buffer is full' };
  };

  // An empty buffer matters only if flits wait for it.
  const due = new Set([...buffers].flatMap(([lane, { flits }]) => (flits.length > 0 ? [lane] : [])));
  const waits: Wait[] = [];
  for (const channel of due) {
    const buffer = buffers.get(channel);
    if (!buffer) continue;
    const wait = { channel, node: Math.floor(channel / lanes.length), ...cause(channel, buffer) };
    for (const next of wait.on) due.add(next);
    waits.push(wait);
  }
  return withoutFalseCycles(waits);
}

/**
 * A header needs only one of the buffers that it waits for. So a wait from which some chain leads out of the
 * graph is part of no deadlock, and keeps only its step along that chain.
 */
function withoutFalseCycles(waits: readonly Wait[]): Wait[] {
  const waiters = new Map<number, number[]>();
  for (const { channel, on } of waits)
    for (const next of on) waiters.set(next, [...(waiters.get(next) ?? []), channel]);
  const held = new Set(waits.flatMap(({ channel, on }) => (on.length > 0 ? [channel] : [])));
  const ends = [...waiters.keys()].filter((channel) => !held.has(channel));
  const steps = new Map<number, number[]>(ends.map((channel) => [channel, []]));
  for (const channel of steps.keys())
    for (const waiter of waiters.get(channel) ?? []) if (!steps.has(waiter)) steps.set(waiter, [channel]);
  return waits.map((wait) => ({ ...wait, on: steps.get(wait.channel) ?? wait.on }));
}
