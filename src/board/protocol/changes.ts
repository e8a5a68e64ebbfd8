/** Pin values as changes and idle runs: the operations of docs/board-protocol.md. */
const TICK = 0x80;
const COUNT_SHIFT = 5;
const MAX_COUNT = 3;
const ADDRESS = 0x1f;
const PAGE_SHIFT = 5;

/** The most bytes that a `ChangeEncoder` takes for one tick of an image. */
export function worstChange(imageBytes: number): number {
  return imageBytes + Math.ceil(imageBytes / MAX_COUNT) + Math.ceil(imageBytes / 32);
}

/** The most bytes that any board may take for one sample: W in the protocol's page. */
export function worstSample(imageBytes: number): number {
  return 2 * imageBytes + Math.ceil(imageBytes / 32) + 1;
}

/** Builds lists of operations that keep a reader's copy of an image up to date. */
export class ChangeEncoder {
  /** The reader's copy, with −1 where it is unknown. */
  private readonly known: Int16Array;
  private operations: number[] = [];
  private page = 0;
  /** The write that a tick can be added to, and the run of ticks that can be lengthened; or −1. */
  private openWrite = -1;
  private openRun = -1;
  ticks = 0;

  /** The reader's copy starts as zeros. */
  constructor(imageBytes: number) {
    this.known = new Int16Array(imageBytes);
  }

  get length(): number {
    return this.operations.length;
  }

  /** Writes the bytes of `source`, from `from` on, that the reader does not have. */
  write(source: Uint8Array, from = 0): void {
    const { known, operations } = this;
    for (let address = 0; address < known.length; address++) {
      if (known[address] === source[from + address]) continue;
      let count = Math.min(MAX_COUNT, known.length - address);
      while (known[address + count - 1] === source[from + address + count - 1]) count--;
      if (address >> PAGE_SHIFT !== this.page) operations.push((this.page = address >> PAGE_SHIFT));
      this.openWrite = operations.push((count << COUNT_SHIFT) | (address & ADDRESS)) - 1;
      this.openRun = -1;
      for (let i = 0; i < count; i++) operations.push((known[address + i] = source[from + address + i]));
      address += count - 1;
    }
  }

  tick(): void {
    const { operations } = this;
    if (this.openWrite >= 0) operations[this.openWrite] |= TICK;
    else if (this.openRun >= 0 && (operations[this.openRun] & ADDRESS) < ADDRESS) operations[this.openRun]++;
    else this.openRun = operations.push(TICK) - 1;
    this.openWrite = -1;
    this.ticks++;
  }

  /** Ends the list, and starts the next. */
  take(): Uint8Array {
    const list = Uint8Array.from(this.operations);
    this.operations = [];
    this.page = this.ticks = 0;
    this.openWrite = this.openRun = -1;
    return list;
  }

  /** Drops the list so far, and makes the next `write` send every byte. */
  forget(): void {
    this.take();
    this.known.fill(-1);
  }
}

/**
 * Applies a list to `image`, calling `onTick` at each tick until it returns false. Writes beyond the image are
 * ignored. Returns false if the list had such a write, or ends within one.
 */
export function applyChanges(list: Uint8Array, image: Uint8Array, onTick: () => boolean): boolean {
  let sound = true;
  let page = 0;
  for (let at = 0; at < list.length;) {
    const operation = list[at++];
    const count = (operation >> COUNT_SHIFT) & MAX_COUNT;
    const address = (page << PAGE_SHIFT) + (operation & ADDRESS);
    if (at + count > list.length) return false;
    if (count > 0 && address + count > image.length) sound = false;
    for (let i = 0; i < count; i++) image[address + i] = list[at++];
    if (operation & TICK) {
      for (let ticks = count > 0 ? 1 : (operation & ADDRESS) + 1; ticks > 0; ticks--)
        if (!onTick()) return sound;
    } else if (count === 0) {
      page = operation & ADDRESS;
    }
  }
  return sound;
}
