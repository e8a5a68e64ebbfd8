import type { TraceBatch } from '../core/batch.js';
import { Emulator } from '../core/emulator.js';
import type { Network } from '../core/network.js';
import { sameWords } from '../core/words.js';

/** Runs a network's channel decoders on recorded pins. Every pin is forced, so its models decide nothing. */
export class PinDecoder {
  private readonly emulator: Emulator;
  /** A second decoder that reads unknown bits as 1, where `emulator` reads 0. It starts at the first unknown bit. */
  private shadow: Emulator | undefined;

  constructor(
    private readonly network: Network,
    private readonly write: (batch: TraceBatch) => void,
  ) {
    this.emulator = this.create();
  }

  /**
   * One tick of all nodes' words. `unknown` has the bits that could as well be 1, if there are any. Returns whether
   * this tick's flits are the same either way.
   */
  tick(words: Int32Array, unknown?: Int32Array): boolean {
    const { emulator } = this;
    if (emulator.batchFull || (unknown && !this.shadow)) this.flush();
    if (unknown && !this.shadow) (this.shadow = this.create()).restore(emulator.checkpoint());
    const { shadow } = this;
    this.force(emulator, words);
    if (!shadow) return true;
    this.force(shadow, unknown ? words.map((word, i) => word | unknown[i]) : words);
    return sameWords(emulator.latestFlits(), shadow.latestFlits());
  }

  flush(): void {
    const batch = this.emulator.takeBatch();
    this.shadow?.takeBatch();
    if (batch.end > batch.start) this.write(batch);
  }

  private create(): Emulator {
    const emulator = new Emulator(this.network);
    for (let node = 0; node < this.network.topology.nodes; node++) {
      emulator.keepAwake(node);
      // This tells the chip that the node's inputs are driven from outside, and not by its neighbours.
      emulator.play(node, undefined);
    }
    return emulator;
  }

  /** Wiring needs the outputs, and then overwrites the inputs, so the pins are set before and after it. */
  private force(emulator: Emulator, words: Int32Array): void {
    const { topology, layout } = this.network;
    const setPins = (): void => {
      for (let node = 0; node < topology.nodes; node++)
        emulator.pins(node).set(words.subarray(node * layout.words, (node + 1) * layout.words));
    };
    setPins();
    emulator.wire();
    setPins();
    emulator.clock();
  }
}
