/** Yosys's word-level operators as gates. A word is a list of nets, lowest bit first. */
import { not, ONE, ZERO, type Gates, type Net } from './gates.js';

type Word = readonly Net[];

export interface Operands {
  readonly gates: Gates;
  readonly a: Word;
  readonly b: Word;
  readonly select: Word;
  readonly aSigned: boolean;
  readonly bSigned: boolean;
  /** Of the result. */
  readonly width: number;
  /** A net for a bit that Verilog leaves undefined. */
  readonly undefinedBit: () => Net;
}

const times = (length: number, make: (i: number) => Net): Net[] => Array.from({ length }, (_, i) => make(i));

export const resized = (word: Word, width: number, signed = false): Net[] =>
  times(width, (i) => word[i] ?? (signed ? (word.at(-1) ?? ZERO) : ZERO));

export const anyOf = (gates: Gates, word: Word): Net => word.reduce((a, b) => gates.or(a, b), ZERO);

/** The sum has a bit more than its operands. */
export function add(gates: Gates, a: Word, b: Word, carry = ZERO): Net[] {
  const sum = a.map((bit, i) => {
    const [differ, before] = [gates.xor(bit, b[i]), carry];
    carry = gates.mux(differ, before, bit);
    return gates.xor(differ, before);
  });
  return [...sum, carry];
}

/** Both operands at one width. They are signed only if both are. */
function extended({ a, b, aSigned, bSigned }: Operands, width = Math.max(a.length, b.length)): Net[][] {
  return [a, b].map((word) => resized(word, width, aSigned && bSigned));
}

function less(operands: Operands, swapped: boolean): Net {
  const { gates, aSigned, bSigned } = operands;
  const [a, b] = swapped ? extended(operands).reverse() : extended(operands);
  const isSign = (i: number): boolean => aSigned && bSigned && i === a.length - 1;
  return a.reduce((lower, bit, i) => gates.mux(gates.xor(bit, b[i]), isSign(i) ? bit : b[i], lower), ZERO);
}

function differ(operands: Operands): Net {
  const { gates } = operands;
  const [a, b] = extended(operands);
  // From the top, so that the comparisons of a decoder share their gates.
  return anyOf(gates, a.map((bit, i) => gates.xor(bit, b[i])).reverse());
}

/** Bit i of the result is `source(i + step × b)`. `source` has one value below 0, and one from `length` up. */
function shift(
  { gates, b, width }: Operands,
  source: (i: number) => Net,
  length: number,
  step: 1 | -1,
  signed = false,
): Net[] {
  const weight = (bit: number): number => step * 2 ** bit * (signed && bit === b.length - 1 ? -1 : 1);
  // Bits that are worth more than this can only shift everything out, or extend the sign.
  const stages = Math.min(b.length, Math.ceil(Math.log2(length + width)) + 1);
  const sign = signed ? b[b.length - 1] : ZERO;
  const isFar = anyOf(
    gates,
    b.slice(stages).map((bit) => gates.xor(bit, sign)),
  );
  const controls = b.slice(0, stages).map((net, bit): [Net, number] => [net, weight(bit)]);
  if (signed && stages < b.length) controls.push([sign, -step * 2 ** stages]);
  const known = controls.map(() => new Map<number, Net>());
  const after = (stage: number, i: number): Net => {
    if (stage === controls.length) return source(i);
    const [net, by] = controls[stage];
    if (net <= ONE) return after(stage + 1, i + net * by);
    const made = known[stage].get(i) ?? gates.mux(net, after(stage + 1, i + by), after(stage + 1, i));
    known[stage].set(i, made);
    return made;
  };
  const beyond = (): Net => gates.mux(sign, source(-step * Infinity), source(step * Infinity));
  return times(width, (i) => (isFar === ZERO ? after(0, i) : gates.mux(isFar, beyond(), after(0, i))));
}

function logicalShift(operands: Operands, step: 1 | -1, signed = false): Net[] {
  const { a, aSigned, width } = operands;
  const word = resized(a, Math.max(a.length, width), aSigned);
  return shift(operands, (i) => word[i] ?? ZERO, word.length, step, signed);
}

function multiply(operands: Operands): Net[] {
  const { gates, width } = operands;
  const [a, b] = extended(operands, width);
  const row = (by: Net, place: number): Net[] => times(width, (i) => gates.and(by, a[i - place] ?? ZERO));
  return b.reduce((sum, by, place) => add(gates, sum, row(by, place)).slice(0, width), resized([], width));
}

const negatedIf = (gates: Gates, word: Word, condition: Net): Net[] =>
  add(
    gates,
    word.map((bit) => gates.xor(bit, condition)),
    resized([], word.length),
    condition,
  ).slice(0, -1);

/** Restoring division of the magnitudes. The quotient is rounded towards 0, and the remainder has the dividend's sign. */
function divide(operands: Operands): { quotient: Net[]; remainder: Net[] } {
  const { gates, aSigned, bSigned } = operands;
  const words = extended(operands, Math.max(operands.width, operands.a.length, operands.b.length));
  const signs = words.map((word) => (aSigned && bSigned ? word[word.length - 1] : ZERO));
  const [a, b] = words.map((word, i) => negatedIf(gates, word, signs[i]));
  // The remainder is less than the divisor, so it needs no more bits than that can have.
  const divisor = [...b.slice(0, b.findLastIndex((bit) => bit !== ZERO) + 1), ZERO];
  let rest = resized([], divisor.length);
  const quotient: Net[] = [];
  for (let place = a.length - 1; place >= 0; place--) {
    const shifted = [a[place], ...rest.slice(0, -1)];
    const difference = add(gates, shifted, divisor.map(not), ONE);
    quotient[place] = difference[divisor.length];
    rest = shifted.map((bit, i) => gates.mux(quotient[place], difference[i], bit));
  }
  return {
    quotient: negatedIf(gates, quotient, gates.xor(signs[0], signs[1])),
    remainder: negatedIf(gates, resized(rest.slice(0, -1), a.length), signs[0]),
  };
}

/** In a narrower multiplexer, skipping a case saves less than the test costs. */
const WIDE = 8;

/** The cases of a `$pmux` exclude each other. */
function parallelMux({ gates, a, b, select, width }: Operands): Net[] {
  const selects = [not(anyOf(gates, select)), ...select];
  return a.map((fallback, i) => {
    const inputs = [fallback, ...select.map((_, k) => b[k * width + i])];
    return width >= WIDE
      ? gates.choice(selects, inputs)
      : anyOf(
          gates,
          inputs.map((net, k) => gates.and(selects[k], net)),
        );
  });
}

const bitwise =
  (gate: (gates: Gates, a: Net, b: Net) => Net) =>
  (operands: Operands): Net[] => {
    const [a, b] = extended(operands, operands.width);
    return a.map((bit, i) => gate(operands.gates, bit, b[i]));
  };
const parity = ({ gates, a }: Operands): Net => a.reduce((sum, bit) => gates.xor(sum, bit), ZERO);
const plain = ({ a, width, aSigned }: Operands): Net[] => resized(a, width, aSigned);
const mux = ({ gates, a, b, select }: Operands): Net[] => a.map((bit, i) => gates.mux(select[0], b[i], bit));
const [and, or, xor] = (['and', 'or', 'xor'] as const).map((name) =>
  bitwise((gates, a, b) => gates[name](a, b)),
);

/** By cell type. A result is cut or padded with zeros to its width. Yosys maps any other operator to gates itself. */
export const OPERATORS: Readonly<Record<string, (operands: Operands) => Word>> = {
  $pos: plain,
  $buf: plain,
  $_BUF_: plain,
  $not: (operands) => plain(operands).map(not),
  $_NOT_: ({ a }) => a.map(not),
  $neg: (operands) => negatedIf(operands.gates, plain(operands), ONE),
  ...{ $and: and, $_AND_: and, $or: or, $_OR_: or, $xor: xor, $_XOR_: xor, $mux: mux, $_MUX_: mux },
  $xnor: (operands) => xor(operands).map(not),
  $_XNOR_: (operands) => xor(operands).map(not),
  $reduce_and: ({ gates, a }) => [not(anyOf(gates, a.map(not)))],
  $reduce_or: ({ gates, a }) => [anyOf(gates, a)],
  $reduce_bool: ({ gates, a }) => [anyOf(gates, a)],
  $reduce_xor: (operands) => [parity(operands)],
  $reduce_xnor: (operands) => [not(parity(operands))],
  $logic_not: ({ gates, a }) => [not(anyOf(gates, a))],
  $logic_and: ({ gates, a, b }) => [gates.and(anyOf(gates, a), anyOf(gates, b))],
  $logic_or: ({ gates, a, b }) => [anyOf(gates, [anyOf(gates, a), anyOf(gates, b)])],
  $eq: (operands) => [not(differ(operands))],
  $eqx: (operands) => [not(differ(operands))],
  $ne: (operands) => [differ(operands)],
  $nex: (operands) => [differ(operands)],
  $lt: (operands) => [less(operands, false)],
  $gt: (operands) => [less(operands, true)],
  $ge: (operands) => [not(less(operands, false))],
  $le: (operands) => [not(less(operands, true))],
  $add(operands) {
    const [a, b] = extended(operands, operands.width);
    return add(operands.gates, a, b);
  },
  $sub(operands) {
    const [a, b] = extended(operands, operands.width);
    return add(operands.gates, a, b.map(not), ONE);
  },
  $mul: multiply,
  $div: (operands) => divide(operands).quotient,
  $mod: (operands) => divide(operands).remainder,
  $shl: (operands) => logicalShift(operands, -1),
  $sshl: (operands) => logicalShift(operands, -1),
  $shr: (operands) => logicalShift(operands, 1),
  $sshr(operands) {
    const { a, aSigned } = operands;
    return shift(operands, (i) => a[i] ?? (aSigned ? a[a.length - 1] : ZERO), a.length, 1);
  },
  $shift: (operands) => logicalShift(operands, 1, operands.bSigned),
  $shiftx(operands) {
    const { a, bSigned } = operands;
    let outside: Net | undefined;
    return shift(operands, (i) => a[i] ?? (outside ??= operands.undefinedBit()), a.length, 1, bSigned);
  },
  $pmux: parallelMux,
};
