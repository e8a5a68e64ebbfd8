import { InputError } from '../../base/errors.js';
import { hex } from '../../base/text.js';
import { flitRow } from '../../core/batch.js';
import type { Network } from '../../core/network.js';
import { joinWords } from '../../core/words.js';
import { differingBits, readPattern, type Pattern } from '../../vectors/pattern.js';

export const BREAKPOINT_FORMS = 'CYCLE, or 0xPATTERN [NODE [PORT]]';

/** Where a run or a playback pauses. A mismatch or a deadlock always stops it. */
export class Breakpoints {
  readonly labels: string[] = [];
  private readonly ticks: number[] = [];
  private readonly flits: { pattern: Pattern; channels?: ReadonlySet<number> }[] = [];

  constructor(private readonly network: Network) {}

  get watchesFlits(): boolean {
    return this.flits.length > 0;
  }

  /** Takes `120`, `0x2xx81`, `0x2xx81 1,1 x+`, `mismatch` or `deadlock`; `cycle` or `flit` may come first. */
  add(text: string): void {
    const { network } = this;
    const [first = '', node, port, ...rest] = text
      .trim()
      .replace(/^(cycle|flit)[\s:=]+/i, '')
      .split(/\s+/);
    if (/^(mismatch|deadlock)$/i.test(first)) return;
    if (/^\d+$/.test(first) && node === undefined) {
      this.ticks.push((Number(first) + 1) * network.design.ticksPerCycle - 1);
    } else if (/^(x|0x[\da-fx]+|0b[01x]+)$/i.test(first) && rest.length === 0) {
      const at = node === undefined ? undefined : network.topology.locate(node);
      const all = (from: number): number[] =>
        network.lanes.map((_, lane) => from * network.lanes.length + lane);
      const channels =
        at === undefined ? undefined : new Set(port === undefined ? all(at) : network.channels(at, port));
      this.flits.push({ pattern: readPattern(first, network.design.flitBits), channels });
    } else {
      throw new InputError(`"${text}" is no breakpoint; write ${BREAKPOINT_FORMS}, with x for any digit`);
    }
    this.labels.push(text.trim());
  }

  clear(): void {
    this.labels.length = this.ticks.length = this.flits.length = 0;
  }

  /** The first tick after `tick` with a breakpoint on its cycle, or Infinity. */
  nextTick(tick: number): number {
    return Math.min(...this.ticks.filter((each) => each > tick));
  }

  /** The first of some flit rows, of a tick after `after`, that a breakpoint matches. Ticks are as in the rows. */
  match(rows: Int32Array, after = -1): { tick: number; channel: number; label: string } | undefined {
    const { network } = this;
    const { flitBits } = network.design;
    const width = flitRow(flitBits);
    for (let at = 0; at < rows.length; at += width) {
      const [tick, channel] = [rows[at], rows[at + 1]];
      for (const { pattern, channels } of tick > after ? this.flits : []) {
        if (channels && !channels.has(channel)) continue;
        const value = joinWords(rows, at + 2, width - 2);
        if (differingBits(pattern, value) === 0n)
          return { tick, channel, label: `flit ${hex(value, flitBits)} on ${network.channelLabel(channel)}` };
      }
    }
    return undefined;
  }
}
