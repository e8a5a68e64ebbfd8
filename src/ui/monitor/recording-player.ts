import { PacketTracker } from '../../trace/packets.js';
import type { TraceReader } from '../../trace/reader.js';
import { History } from './history.js';
import { Player } from './player.js';

/** The most that is read before the cursor, in numbers and in ticks: enough for the sparklines, and quick to load. */
const LEAD_VALUES = 400_000;
const LEAD_TICKS = 4096;
const MIN_LEAD_TICKS = 64;
/** Read after the cursor, so that a packet can be followed to its end. */
const TRAIL_TICKS = 256;
/** The most ticks that one timer step plays. */
const LONGEST_STRIDE = 2000;

/** Plays a trace file, holding only the part around the cursor. */
export class RecordingPlayer extends Player {
  readonly start: number;
  readonly end: number;
  private source: { batches: ReturnType<TraceReader['batches']>; tracker: PacketTracker } | undefined;
  private density: number;

  constructor(private readonly trace: TraceReader) {
    super(trace.network, trace.info);
    const { end, failure } = trace.ending();
    [this.start, this.end, this.failure, this.ended] = [trace.firstTick, end, failure, true];
    this.speed = 30;
    this.message = trace.warning ?? '';
    const [first] = trace.batches();
    this.density = first ? (first.pins.length + first.flits.length) / (first.end - first.start) : 1;
    this.cursor = this.start;
  }

  override begin(): void {
    this.moveTo(this.cursor);
    super.begin();
  }

  inspect(): string {
    return 'a recording holds pins, not buffers';
  }

  seek(tick: number): void {
    this.playing = false;
    this.moveTo(tick);
  }

  protected proceed(ticks: number): void {
    const { breakpoints, cursor } = this;
    const breakTick = breakpoints.nextTick(cursor);
    const stride = Math.min(ticks, LONGEST_STRIDE, this.lead);
    try {
      this.moveTo(Math.min(breakTick, cursor + stride));
    } catch (error) {
      return this.changes.error(error);
    }
    for (const batch of breakpoints.watchesFlits ? this.history.between(cursor + 1, this.cursor) : []) {
      const hit = breakpoints.match(batch.flits, cursor - batch.start);
      if (!hit || batch.start + hit.tick > this.cursor) continue;
      this.cursor = batch.start + hit.tick;
      return this.pauseAt(hit.label, hit.channel);
    }
    if (this.cursor === breakTick) this.pauseAt(`cycle ${this.network.cycleOf(breakTick)}`);
    if (this.cursor === this.end - 1) this.playing = false;
    if (this.cursor !== cursor || !this.playing) this.changes.next();
  }

  private get lead(): number {
    return Math.max(MIN_LEAD_TICKS, Math.min(LEAD_TICKS, Math.floor(LEAD_VALUES / this.density)));
  }

  private moveTo(tick: number): void {
    const { network, lead } = this;
    this.cursor = Math.max(this.start, Math.min(this.end - 1, tick));
    const from = Math.max(this.start, this.cursor - lead);
    // Half the lead may be used up first, so that stepping backwards does not reload at every step.
    if (
      !this.source ||
      this.history.start > Math.max(this.start, this.cursor - lead / 2) ||
      this.history.end < from
    ) {
      this.history = new History(network);
      this.source = { batches: this.trace.batches(from), tracker: new PacketTracker(network) };
    }
    while (this.history.end < Math.min(this.end, this.cursor + Math.min(lead, TRAIL_TICKS))) {
      const next = this.source.batches.next();
      if (next.done) break;
      this.history.append(next.value, this.source.tracker.accept(next.value));
    }
    this.density = Math.max(1, this.history.density);
  }
}
