import type { Routers } from '../../core/chip.js';
import type { State } from '../../core/state.js';
import { ACK, DATA, DATELINE_SHIFT, FURTHER_SHIFT, READY, REQ, RESET, type Pinout } from './pins.js';
import { RoutingChips, type InputView } from './routing-chip.js';

const FORWARD = DATA | REQ;

/** Each node's router: one chip, or a cascade in which each chip's `eject` is the next one's `inject`. */
export class TrcRouters implements Routers {
  /** Numbered `node * pinout.chips + stage`. */
  readonly chips: RoutingChips;

  constructor(
    count: number,
    private readonly pins: Int32Array,
    state: State,
    private readonly pinout: Pinout,
  ) {
    this.chips = new RoutingChips(count * pinout.chips, state);
    for (let node = 0; node < count; node++) this.writeOutputs(node);
  }

  clock(node: number): boolean {
    const { pins, chips } = this;
    const { chips: stages, links, words } = this.pinout;
    const base = node * words;
    const host = pins[base + links];
    let changed = (host & RESET) !== 0;
    let before = host;
    for (let stage = 0, chip = node * stages; stage < stages; stage++, chip++) {
      const isLast = stage === stages - 1;
      const after = isLast ? host : chips.processorWord(chip + 1);
      const processor = (before & FORWARD) | (after & ACK) | this.straps(host, stage);
      // The next chip must see what this one showed before the edge.
      if (!isLast) before = chips.processorWord(chip);
      if (host & RESET) chips.reset(chip);
      else if (chips.clock(chip, pins[base + 2 * stage], pins[base + 2 * stage + 1], processor))
        changed = true;
    }
    this.writeOutputs(node);
    return changed;
  }

  view(node: number, stage: number, input: number): InputView {
    const { chips, links, words } = this.pinout;
    return this.chips.view(node * chips + stage, input, this.straps(this.pins[node * words + links], stage));
  }

  /** A chip's `further` and `dateline`, from the node's. */
  private straps(host: number, stage: number): number {
    const further = ((host >> FURTHER_SHIFT) + 2 * (this.pinout.chips - 1 - stage)) & 7;
    return (further << FURTHER_SHIFT) | (((host >> (DATELINE_SHIFT + 2 * stage)) & 3) << DATELINE_SHIFT);
  }

  private writeOutputs(node: number): void {
    const { pins, chips } = this;
    const { chips: stages, links, words, out } = this.pinout;
    const base = node * words + out;
    let host = READY;
    for (let stage = 0, chip = node * stages; stage < stages; stage++, chip++) {
      const processor = chips.processorWord(chip);
      pins[base + 2 * stage] = chips.linkWord(chip, 0);
      pins[base + 2 * stage + 1] = chips.linkWord(chip, 1);
      host = ((stage === 0 ? processor : host) & ACK) | (host & processor & READY) | (processor & FORWARD);
    }
    pins[base + links] = host;
  }
}
