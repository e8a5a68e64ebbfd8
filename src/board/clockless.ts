import { InconclusiveError } from '../base/errors.js';
import type { RouterDesign } from '../core/chip.js';
import { lowestBit } from '../core/node-set.js';
import { readPin, writePin, type Pin } from '../core/pins.js';
import { sameWords } from '../core/words.js';

/**
 * Gives ticks to a router that has no clock, and so answers its inputs at once. Each change of a handshake wire is
 * applied by itself, after the data that it announces, and the samples that follow are shown one a tick. The network
 * thus sees the router's events in their true order, each after its cause.
 */
export class ClocklessRouter {
  /** Samples that the network has not seen yet, after the one that it sees now. */
  private readonly samples: Int32Array[];
  private readonly handshakes: Int32Array;
  private readonly reset: Pin | undefined;

  /** `applied` are the router's present inputs, and `outputs` its answer. `apply` sets new ones, and samples. */
  constructor(
    private readonly design: RouterDesign,
    private applied: Int32Array,
    outputs: Int32Array,
    private readonly apply: (pins: Int32Array) => Promise<Int32Array>,
  ) {
    const inputs = design.layout.named('in');
    this.samples = [outputs];
    this.reset = inputs.get(design.reset.pin);
    this.handshakes = new Int32Array(design.layout.inputs.words);
    for (const pin of inputs.values())
      if (pin.port !== undefined && !pin.data) writePin(pin, -1n, this.handshakes);
  }

  /** Applies one tick's inputs, and resolves to the outputs for the next tick. */
  async tick(pins: Int32Array): Promise<Int32Array> {
    const { samples } = this;
    const resets = this.isReset(pins);
    for (const step of this.stepsTo(pins.slice(0, this.handshakes.length))) {
      const [before, after] = [samples[samples.length - 1], await this.apply(step)];
      const unseen =
        resets || this.isReset(this.applied) ? undefined : this.design.selfTimed?.unseen?.(before, after);
      if (unseen) throw new InconclusiveError(`the board has no clock, and ${unseen}`);
      if (!sameWords(before, after)) samples.push(after);
      this.applied = step;
    }
    samples.splice(0, resets ? samples.length - 1 : Math.min(1, samples.length - 1));
    return samples[0];
  }

  private isReset(pins: Int32Array): boolean {
    return this.reset !== undefined && readPin(this.reset, pins) === BigInt(this.design.reset.level);
  }

  /** At least one step, since a slow router may answer late. */
  private stepsTo(inputs: Int32Array): Int32Array[] {
    const { applied, handshakes, reset } = this;
    if (this.isReset(inputs)) return [inputs];
    if (reset && this.isReset(applied)) {
      // A router that left reset first would take the other changes for handshakes.
      const held = inputs.slice();
      writePin(reset, BigInt(this.design.reset.level), held);
      return [held, inputs];
    }
    const step = inputs.map((word, i) => (word & ~handshakes[i]) | (applied[i] & handshakes[i]));
    const steps = sameWords(step, applied) ? [] : [step.slice()];
    inputs.forEach((word, i) => {
      while (step[i] !== word) {
        step[i] ^= 1 << lowestBit(step[i] ^ word);
        steps.push(step.slice());
      }
    });
    return steps.length > 0 ? steps : [inputs];
  }
}
