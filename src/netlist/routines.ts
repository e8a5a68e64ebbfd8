/** The parts of a simulator that are no gates. A slot is one net in all 128 lanes. */
import { Code, I32 } from './wasm.js';

export const LANES = 128;
export const SLOT_BYTES = 16;

/** A memory's rows are followed by one that reads past its end give, and one that takes writes past its end. */
export const SPARE_ROWS = 2;

export interface PortShape {
  readonly addressBits: number;
  /** The bits that the port moves, and those of a whole row. */
  readonly width: number;
  readonly rowBits: number;
  readonly rows: number;
}

const [MEMORY, OPERANDS, RESULT] = [0, 1, 2];

/**
 * Runs `access` once for each address that some of the `pending` lanes have, with those lanes and the row's place in
 * two locals. So a port costs one row where the lanes agree, and nothing where none writes.
 */
function forEachAddress(
  code: Code,
  { addressBits, rowBits, rows }: PortShape,
  pending: number,
  pastEnd: number,
  access: (lanes: number, row: number) => void,
): void {
  const [lanes, high, any, row] = [code.local(), code.local(), code.local(I32), code.local(I32)];
  code.op('loop').get(pending).set(lanes).i32(0).set(row);
  for (let bit = addressBits - 1; bit >= 0; bit--) {
    // The lanes in which this bit is high, or all of them if there is none.
    code
      .get(lanes, OPERANDS)
      .load(bit * SLOT_BYTES)
      .op('and')
      .tee(high)
      .op('any_true')
      .tee(any);
    code.get(row, row).op('i32.add', 'i32.add').set(row);
    code.get(any).i32(1).op('i32.sub', 'i32x4.splat').get(lanes).op('and').get(high).op('or').set(lanes);
  }
  code.get(row).i32(pastEnd).get(row).i32(rows).op('i32.lt_u', 'select');
  code
    .i32(rowBits * SLOT_BYTES)
    .op('i32.mul')
    .get(MEMORY)
    .op('i32.add')
    .set(row);
  access(lanes, row);
  code.get(pending, lanes).op('andnot').tee(pending).op('any_true', 'br_if 0', 'end');
}

/** Takes the places of the memory, of the address's slots, and of the slots for the word. */
export function readPort(shape: PortShape): Code {
  const code = new Code(3);
  const pending = code.local();
  const word = Array.from({ length: shape.width }, () => code.local());
  code.splat(-1).set(pending);
  forEachAddress(code, shape, pending, shape.rows, (lanes, row) =>
    word.forEach((bit, i) =>
      code
        .get(row)
        .load(i * SLOT_BYTES)
        .get(lanes)
        .op('and')
        .get(bit)
        .op('or')
        .set(bit),
    ),
  );
  word.forEach((bit, i) => code.get(RESULT, bit).store(i * SLOT_BYTES));
  return code;
}

/** Takes the places of the first bit to write in row 0, and of the slots of the address, the enable and the data. */
export function writePort(shape: PortShape): Code {
  const { addressBits, width, rows } = shape;
  const code = new Code(2);
  const pending = code.local();
  code
    .get(OPERANDS)
    .load(addressBits * SLOT_BYTES)
    .set(pending);
  forEachAddress(code, shape, pending, rows + 1, (lanes, row) => {
    for (let i = 0; i < width; i++) {
      code.get(row, OPERANDS).load((addressBits + 1 + i) * SLOT_BYTES);
      code
        .get(row)
        .load(i * SLOT_BYTES)
        .get(lanes)
        .op('bitselect')
        .store(i * SLOT_BYTES);
    }
  });
  return code;
}

/** The lane of the `index`th node, in the order that `transposition` leaves them in. */
export const laneOf = (index: number): number => 32 * (index & 3) + (index >> 2);

/**
 * Turns one word of 128 nodes into 32 slots, or back. It takes the place of the first node's word, and that of the
 * slots. A vector holds four nodes, so this is four 32 × 32 bit matrices side by side (Warren, Hacker's Delight, 7-3).
 */
export function transposition(nodeBytes: number, toSlots: boolean): Code {
  const [WORDS, SLOTS] = [0, 1];
  const code = new Code(2);
  const rows = Array.from({ length: 32 }, () => code.local());
  const [swapped, mask] = [code.local(), code.local()];
  const place = (row: number, word: number): number => (4 * row + word) * nodeBytes;
  rows.forEach((row, i) => {
    if (!toSlots)
      code
        .get(SLOTS)
        .load(i * SLOT_BYTES)
        .set(row);
    else for (let word = 0; word < 4; word++) code.get(WORDS, row).loadWord(place(i, word), word).set(row);
  });
  for (let span = 16, bits = 0xffff; span > 0; span >>= 1, bits ^= bits << span) {
    code.i32(bits).op('i32x4.splat').set(mask);
    rows.forEach((low, i) => {
      if (i & span) return;
      const high = rows[i + span];
      code.get(low).i32(span).op('i32x4.shr_u').get(high).op('xor').get(mask).op('and').tee(swapped);
      code.get(high).op('xor').set(high);
      code.get(swapped).i32(span).op('i32x4.shl').get(low).op('xor').set(low);
    });
  }
  rows.forEach((row, i) => {
    if (toSlots) code.get(SLOTS, row).store(i * SLOT_BYTES);
    else for (let word = 0; word < 4; word++) code.get(WORDS, row).storeWord(place(i, word), word);
  });
  return code;
}
