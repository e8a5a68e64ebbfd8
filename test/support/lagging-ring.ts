import { injectFault } from '../../src/chips/faults.js';
import type { Fault } from '../../src/core/chip.js';
import { loadVector, type Vector } from '../../src/index.js';

/** The example ring's vector without its check of timing. The fault `lagging:ticks=N` delays a board's output. */
export function laggingRing(): Vector {
  const vector = loadVector('fixtures/models/ring-vector.yaml');
  const { router } = vector.network.design;
  const { word } = router.layout.named('out').get('ring_out')!;
  const lagging: Fault = {
    help: '',
    parameters: { ticks: 0 },
    create: (pins, state, { ticks }) =>
      injectFault({ ...router, create: (inner) => router.model(1, inner, state) }, pins, () => {
        const line = new Array<number>(ticks).fill(0);
        const afterEdge = (): void => {
          line.push(pins[word]);
          pins[word] = line.shift()!;
        };
        return { afterEdge };
      }),
  };
  Object.assign(router.faults, { lagging });
  return { ...vector, steps: vector.steps.toSpliced(2, 1) };
}
