import { expect, test } from 'vitest';
import { flitFaults, showWhenDue, type OutputAdapter } from '../../src/chips/faults.js';
import { PinLayout } from '../../src/core/pins.js';
import { State } from '../../src/core/state.js';

const [RESET, STALL, OUT] = [0, 1, 2];
const layout = new PinLayout(
  [[{ name: 'reset', width: 1 }], [{ name: 'stall', width: 1 }]],
  [[{ name: 'flit', width: 8 }]],
);

/** Offers the flits 1, 2 and 3 on its one output, each until an edge without `stall`. 0 is no flit. */
function threeFlits(pins: Int32Array) {
  let flit = 0;
  return {
    clock() {
      if (pins[RESET]) flit = 0;
      else if (!pins[STALL]) flit++;
      pins[OUT] = flit <= 3 ? flit : 0;
      return true;
    },
  };
}

function adapter(pins: Int32Array, inner: Int32Array): OutputAdapter<number> {
  return {
    offer: () => inner[OUT] || undefined,
    taken: () => !pins[STALL],
    hide: () => (pins[OUT] = 0),
    ...showWhenDue((flit: number) => {
      if (pins[OUT] !== 0) return false;
      pins[OUT] = flit;
      return true;
    }),
  };
}

const faults = flitFaults({ layout, create: threeFlits, adapters: (pins, inner) => [adapter(pins, inner)] });

// Each character is one edge: `s` has `stall` high and `r` has `reset` high. The digits are the output after each.
test.each([
  ['a refused flit counts once, and stays hidden until taken', 'drop-flit', { nth: 2 }, '.s.s..', '110030'],
  ['the count starts again at a reset', 'drop-flit', { nth: 2 }, '...r...', '1030103'],
  ['a copy waits for a free output', 'repeat-flit', { nth: 1, after: 0 }, '.....', '12310'],
  [
    'the delay counts from the edge that takes it',
    'repeat-flit',
    { nth: 3, after: 2 },
    '...s....',
    '12330030',
  ],
  ['a reset discards a waiting copy', 'repeat-flit', { nth: 3, after: 2 }, '....rsss', '12300000'],
] as const)('%s', (_, name, parameters, edges, expected) => {
  const pins = new Int32Array(layout.words);
  const router = faults[name].create(pins, new State(), parameters);
  const outputs = [...edges].map((edge) => {
    pins.set([Number(edge === 'r'), Number(edge === 's')]);
    router.clock(0);
    return pins[OUT];
  });
  expect(outputs.join('')).toBe(expected);
});
