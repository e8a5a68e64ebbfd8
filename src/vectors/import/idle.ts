import { groupBy } from '../../base/groups.js';
import type { WireBit, WrappedChannel } from '../../core/chip.js';
import type { PinMap } from '../../waveforms/pin-map.js';
import { HIGH, LOW, UNKNOWN } from '../../waveforms/recording.js';

const LEVELS = [LOW, HIGH, UNKNOWN];
const PAIRS = LEVELS.length ** 2;

/** A channel's two control wires in one row, as a number below `PAIRS`. */
const pair = (forward: number, back: number): number => forward * LEVELS.length + back;

/** At `now * PAIRS + before`: whether the channel is idle, whatever the unknown wires were. */
function idleTable({ forward, back, carries }: WrappedChannel): boolean[] {
  const meanings = (level: number, { inverted }: WireBit): boolean[] =>
    level === UNKNOWN ? [false, true] : [(level === HIGH) !== inverted];
  const pairs = LEVELS.flatMap((first) =>
    LEVELS.map((second) =>
      meanings(first, forward).flatMap((a) => meanings(second, back).map((b) => ({ forward: a, back: b }))),
    ),
  );
  return pairs.flatMap((nows) =>
    pairs.map((befores) => !nows.some((now) => befores.some((before) => carries(now, before)))),
  );
}

/** An output channel, followed from row to row. */
class Watch {
  idle = false;
  private before = pair(UNKNOWN, UNKNOWN);
  private readonly table: readonly boolean[];

  /** `forward` and `back` are the places of its control wires in a row. */
  constructor(
    channel: WrappedChannel,
    private readonly forward: number,
    private readonly back: number,
  ) {
    this.table = idleTable(channel);
  }

  look(bits: Uint8Array, clocked: boolean): void {
    const now = pair(bits[this.forward], bits[this.back]);
    this.idle = this.table[now * PAIRS + this.before];
    if (clocked) this.before = now;
  }
}

/**
 * Leaves the data of a wrapped design's idle output channels unchecked: it is whatever a FIFO last held, which need
 * not be the same in the next run. Channels may share data wires, and such a wire is idle only if all of them are.
 */
export class IdleData {
  private readonly watches: readonly Watch[];
  /** The positions of data bits in a row, grouped by the channels that use them. */
  private readonly groups: readonly { readonly users: readonly Watch[]; readonly places: number[] }[];

  constructor({ design, spans }: PinMap) {
    // A wrong guess would leave real data unchecked.
    const channels = (!design.wrapped?.hasGuesses && design.wrapped?.channels) || [];
    const places = new Map<number, number>();
    for (const { pin, offset } of spans)
      for (let bit = 0; bit < pin.width; bit++) places.set(32 * pin.word + pin.shift + bit, offset + bit);
    const placeOf = ({ at }: WireBit): number => places.get(at) ?? -1;

    const outputs = channels.filter(({ direction }) => direction === 'out');
    this.watches = outputs.map((each) => new Watch(each, placeOf(each.forward), placeOf(each.back)));
    const data = outputs.map((each) => new Set(each.data.map(placeOf)));
    const control = new Set(channels.flatMap(({ forward, back }) => [placeOf(forward), placeOf(back)]));
    const dataOnly = [...new Set(data.flatMap((set) => [...set]))].filter((place) => !control.has(place));
    const groups = groupBy(dataOnly, (place) => data.map((set) => Number(set.has(place))).join(''));
    this.groups = [...groups.values()].map((group) => ({
      users: this.watches.filter((_, i) => data[i].has(group[0])),
      places: group,
    }));
  }

  /** Call it for each row in turn. */
  blank(bits: Uint8Array, clocked: boolean): void {
    for (const watch of this.watches) watch.look(bits, clocked);
    for (const { users, places } of this.groups)
      if (users.every(isIdle)) for (const place of places) bits[place] = UNKNOWN;
  }
}

const isIdle = (watch: Watch): boolean => watch.idle;
