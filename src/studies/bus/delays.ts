/** The interconnection delays of section 6.3, for its 2 µm process. */

/** The thesis gives neither of these values. */
export interface Wire {
  /** l, from one node to the next, in µm. */
  readonly length: number;
  /** R_w, in ohms per square. */
  readonly sheetResistance: number;
}

/** In nanoseconds. */
export type Delays = Readonly<
  Record<'link' | 'longWire' | 'bus' | 'transmissionGates' | 'repeaters', number>
>;

/** Widths in µm: of the wire, and of the output driver, the input driver and the switch (6.3.6). */
const [W, X, Y, Z] = [8, 20, 4, 25];
/** Ohms and femtofarads. */
const [R_OUT, R_T] = [40_000 / X, 40_000 / Z];
const [C_W, C_IN, C_OUT, C_T] = [0.284, 4 * X + 10, 3.6 * Y, 4 * Z + 10];
const C_REPEATER = C_IN + 3.6 * Y + 3.6 * Z;
/** A lumped RC counts this many times, and a distributed one once. */
const LUMPED = 2.3;
const NS_PER_OHM_FEMTOFARAD = 1e-6;

/** Equations 6.1 to 6.6, across `n` nodes. The last term of 6.6 is printed without its l, which its units require. */
export function delays(n: number, { length, sheetResistance }: Wire): Delays {
  const [r, c] = [(sheetResistance * length) / W, C_W * length];
  const [before, upTo] = [(n * (n - 1)) / 2, (n * (n + 1)) / 2];
  const ns = (lumped: number, distributed: number): number =>
    (LUMPED * lumped + distributed) * NS_PER_OHM_FEMTOFARAD;
  const wire = (hops: number): number =>
    ns(R_OUT * (c * hops + C_IN + C_OUT) + r * hops * C_IN, hops ** 2 * r * c);
  const bus = R_OUT * (n * (c + C_IN) + C_OUT) + r * (before * c + upTo * C_IN);
  const gates = R_OUT * 2 * (n + 1) * C_T + r * n ** 2 * C_T + R_T * upTo * (c + C_IN + 2 * C_T);
  const repeater = r * (C_REPEATER + C_T) + R_T * (c + C_T + C_REPEATER);
  return {
    link: wire(1),
    longWire: wire(n),
    bus: ns(bus, n * r * c),
    transmissionGates: ns(bus + gates, n * r * c),
    repeaters: ns(R_OUT * (C_REPEATER + C_OUT) + n * repeater, n * r * c),
  };
}

/** The most repeaters in a row that are no slower than the wrap-around wire of an N×N torus. */
export function longestSegment(size: number, wire: Wire): number {
  const limit = delays(size, wire).longWire;
  let segment = 0;
  while (segment < size && delays(segment + 1, wire).repeaters <= limit) segment++;
  return segment;
}
