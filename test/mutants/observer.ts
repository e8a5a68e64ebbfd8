/** Whether a mutant's pins ever differ from the sound router's under some stimulus. */
import type { LoadedRouter } from './loaded-router.js';
import { SOUND } from './schema.js';
import type { Stretch } from './stimulus.js';

export class Observer {
  readonly cycles: number;
  /** The sound router's output images, one after another. */
  private readonly expected: Buffer;

  constructor(
    private readonly router: LoadedRouter,
    readonly stretches: readonly Stretch[],
  ) {
    this.cycles = Math.round(
      stretches.reduce((sum, { inputs, ticksPerCycle }) => sum + inputs.length / ticksPerCycle, 0),
    );
    const ticks = stretches.reduce((sum, { inputs }) => sum + inputs.length, 0);
    this.expected = Buffer.alloc(ticks * router.outputs.length);
    this.play(SOUND, (at) => {
      this.expected.set(router.outputs, at);
      return true;
    });
  }

  /** Where the mutant first shows, in words. Nothing if it never does. */
  firstDifference(mutant: number): string | undefined {
    const { outputs, design } = this.router;
    const stop = this.play(mutant, (at) => outputs.compare(this.expected, at, at + outputs.length) === 0);
    if (!stop) return undefined;
    const { index, tick, at } = stop;
    const byte = outputs.findIndex((value, i) => value !== this.expected[at + i]);
    const bit = 8 * byte + 31 - Math.clz32(outputs[byte] ^ this.expected[at + byte]);
    const { layout, reset } = design;
    const pin = [...layout.named('out').values()].findLast((each) => layout.imageBit(each) <= bit)!;
    const cycle = (stretch: Stretch, ticks: number) =>
      Math.floor((ticks - reset.ticks) / stretch.ticksPerCycle);
    const [stretch, before] = [this.stretches[index], this.stretches[index - 1]];
    return [
      `${stretch.name}, cycle ${cycle(stretch, tick)}, pin ${pin.name}[${bit - layout.imageBit(pin)}]`,
      ...(before ? [`after a reset in cycle ${cycle(before, before.inputs.length)} of ${before.name}`] : []),
    ].join('; ');
  }

  /** Plays every stretch on one router, until `goesOn` refuses the sample for a place in `expected`. */
  private play(mutant: number, goesOn: (at: number) => boolean) {
    const { router } = this;
    router.powerUp(mutant);
    let at = 0;
    for (const [index, { inputs }] of this.stretches.entries()) {
      for (let tick = 0; tick < inputs.length; tick++, at += router.outputs.length) {
        router.inputs.set(inputs[tick]);
        router.sample();
        // A router promises nothing about its outputs until its reset is over.
        if (tick >= router.design.reset.ticks && !goesOn(at)) return { index, tick, at };
        router.clock();
      }
    }
    return undefined;
  }
}
