/** From recorded runs to what the fault simulator and a board are given. */
import type { RouterFaults } from '../../hdl/netlist-board.js';
import { StimulusWriter, type Stimulus } from '../../netlist/faults/stimulus.js';
import { hasNoInitialValue, randomPowerUp, Twin } from '../../netlist/twin.js';
import type { Recording } from '../recording.js';

/**
 * The router's pins, with the ticks of each reset. As in a real run, its outputs are not compared during those, nor
 * where a user's design lets state that reset does not set decide them.
 */
export function stimulusOf(recording: Recording, { netlist }: RouterFaults): Stimulus {
  const { router, inReset, spans, vector } = recording;
  const { layout, reset, wrapped } = router;
  const writer = new StimulusWriter(layout);
  const [all, none] = [-1, 0].map((bits) => new Int32Array(layout.outputs.words).fill(bits));
  const powerUp = randomPowerUp(netlist.variant, (bit) => hasNoInitialValue(bit) || bit.writable);
  let twin: Twin | undefined;
  const add = (ticks: number, pins: Int32Array, unknown?: Int32Array): void => {
    if (!twin) return writer.add(ticks, pins, unknown ?? none);
    twin.apply(pins);
    for (let tick = 0; tick < ticks; tick++) {
      writer.add(1, pins, unknown ?? twin.unknown);
      twin.pulse();
    }
  };
  spans.forEach((span, index) => {
    if (span.afterReset) {
      twin = wrapped && new Twin(netlist, undefined, powerUp);
      add(reset.ticks, inReset, all);
    }
    add(recording.endOf(index) - span.start, recording.onBoard(span));
  });
  return writer.take(vector.file);
}
