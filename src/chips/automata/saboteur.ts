import type { Routers } from '../../core/chip.js';
import type { Shape } from './shape.js';

/** Stands between one output of a sound router and the pins. Words are a track's, as `Shape` lays them out. */
export interface Tap {
  /** Before an edge: the input word that the router is to see in place of `input`. */
  toRouter(input: number): number;
  /** After it: the output word that the pins are to show in place of `output`. */
  toPins(output: number): number;
}

/** A sound router with a tap on each track. `createTaps` makes them afresh at each reset. */
export function tapped(
  shape: Shape,
  pins: Int32Array,
  createRouter: (pins: Int32Array) => Routers,
  createTaps: () => Tap[],
): Routers {
  const inner = new Int32Array(pins.length);
  const router = createRouter(inner);
  let taps = createTaps();
  const show = (): void =>
    taps.forEach((tap, track) => (pins[shape.out + track] = tap.toPins(inner[shape.out + track])));
  show();
  return {
    clock() {
      taps.forEach((tap, track) => (inner[track] = tap.toRouter(pins[track])));
      inner[shape.resetWord] = pins[shape.resetWord];
      if (pins[shape.resetWord]) taps = createTaps();
      router.clock(0);
      show();
      return true;
    },
  };
}
