/** Plays recorded inputs to a board to their end, whatever it answers. */
import { InputError } from '../../base/errors.js';
import type { Board } from '../../board/board.js';
import { PinStream } from '../../board/pin-stream.js';
import type { RouterDesign } from '../../core/chip.js';
import { setBits } from '../../core/pins.js';
import { StimulusWriter, ticksOf, type Stimulus } from '../../netlist/faults/stimulus.js';

/** A stimulus whose outputs are those that a board gave. */
export interface Measurement extends Stimulus {
  /** In how many ticks those were not a sound router's, and in the first of them which bits. */
  readonly wrongTicks: number;
  readonly firstWrong?: { readonly tick: number; readonly bits: readonly number[] };
}

export class Playback {
  private constructor(
    private readonly board: Board,
    private readonly design: RouterDesign,
  ) {}

  static async open(board: Board, design: RouterDesign): Promise<Playback> {
    await new PinStream(board, design, false).reset(0, []);
    if (board.clockless)
      throw new InputError(
        `board ${board.port} answers without a clock, so it cannot be compared with the gates of the Verilog`,
      );
    return new Playback(board, design);
  }

  async play(stimulus: Stimulus): Promise<Measurement> {
    const { layout } = this.design;
    const { connection } = this.board;
    const stream = new PinStream(this.board, this.design, false);
    const everything = new Int32Array(layout.outputs.words).fill(-1);
    stream.unknownAt = () => everything;
    for (const { pins } of ticksOf(stimulus, layout)) {
      if (!stream.needsTicks) await connection.until(() => stream.needsTicks);
      stream.push(pins);
    }
    stream.flush();
    await connection.until(() => stream.confirmed === stimulus.ticks);

    const writer = new StimulusWriter(layout);
    const measured = new Map(stream.deviations.map(({ tick, outputs }) => [tick, outputs]));
    let [tick, wrongTicks, firstWrong] = [0, 0, undefined as Measurement['firstWrong']];
    for (const { pins, unknown } of ticksOf(stimulus, layout)) {
      const [outputs, words] = [measured.get(tick), pins.slice()];
      const wrong = outputs?.map((word, i) => (word ^ pins[layout.inputs.words + i]) & ~unknown[i]);
      if (outputs) words.set(outputs, layout.inputs.words);
      if (wrong?.some(Boolean) && wrongTicks++ === 0) firstWrong = { tick, bits: setBits(wrong) };
      writer.add(1, words, unknown);
      tick++;
    }
    return { ...writer.take(stimulus.file), wrongTicks, firstWrong };
  }
}
