import { FieldError } from '../../base/errors.js';
import { hex, plural } from '../../base/text.js';
import type { State } from '../../core/state.js';

/** The byte addresses of banks R0, R1, A, B and C. */
export const BANKS = [0x000, 0x200, 0x400, 0x800, 0xc00];
const BANK_BYTES = 0x200;
const BANK_WORDS = BANK_BYTES / 4;

/** The bank that holds a byte address, or −1. */
export function bankOf(address: number): number {
  return BANKS.indexOf(address - (address % BANK_BYTES));
}

export function checkRange(address: number, count: number): void {
  if (address % 4 !== 0)
    throw new FieldError(`address ${hex(address, 12)} is not a multiple of 4`, ['address']);
  for (let word = 0; word < count; word++) {
    if (bankOf(address + word * 4) >= 0) continue;
    const banks = BANKS.map((bank) => hex(bank, 12)).join(', ');
    throw new FieldError(
      `${plural(count, 'word')} from ${hex(address, 12)} would leave the banks, which hold ${BANK_WORDS} words each from ${banks}`,
      ['address'],
    );
  }
}

/** Every host's five banks. Between the banks, reads give 0 and writes are lost. */
export class Memory {
  private readonly words: Int32Array;

  constructor(nodes: number, state: State) {
    this.words = state.int32(nodes * BANKS.length * BANK_WORDS);
  }

  read(node: number, address: number): number {
    const at = this.locate(node, address);
    return at < 0 ? 0 : this.words[at];
  }

  write(node: number, address: number, word: number): void {
    const at = this.locate(node, address);
    if (at >= 0) this.words[at] = word;
  }

  private locate(node: number, address: number): number {
    const bank = bankOf(address);
    return bank < 0 ? -1 : (node * BANKS.length + bank) * BANK_WORDS + ((address % BANK_BYTES) >> 2);
  }
}
