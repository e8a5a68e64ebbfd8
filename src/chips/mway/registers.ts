import { FieldError } from '../../base/errors.js';
import { unknown } from '../../base/text.js';
import type { StepCompiler } from '../../core/chip.js';
import { HI, LO, type Grid } from './grid.js';
import type { Algorithm } from './options.js';
import { ADDRESS_SHIFT, WRITE } from './pins.js';

/** Addresses. */
export const MODE = 0;
export const SIDES = 1;
export const CLASSES = 2;
const PLACE = 0x10;
const WAYS = 0x20;

/** In MODE. */
export const RING = 1;
export const ADAPTIVE = 2;
export const TORUS = 4;
export const ENABLED = 8;

/** A register file holds those three, then PLACE and WAYS for each dimension. */
export const placeSlot = (dimension: number): number => 3 + 2 * dimension;
export const registerCount = (dimensions: number): number => placeSlot(dimensions);

const DATA = (1 << ADDRESS_SHIFT) - 1;
const write = (address: number, value: number): number => WRITE | (address << ADDRESS_SHIFT) | value;

/** Applies a word of the register port to the register file that starts at `base`. */
export function store(registers: Int32Array, base: number, dimensions: number, word: number): void {
  const address = (word >> ADDRESS_SHIFT) & 0x3f;
  const [bank, dimension] = [address & 0x30, address & 0xf];
  if (address <= CLASSES) registers[base + address] = word & DATA;
  else if ((bank === PLACE || bank === WAYS) && dimension < dimensions)
    registers[base + placeSlot(dimension) + Number(bank === WAYS)] = word & DATA;
}

export const bootCycles = (grid: Grid): number => registerCount(grid.size.length);

/** The words that set a node up. A processor's gives both sides its own channel. */
export function bootProgram(grid: Grid, { ring, adaptive, classes }: Algorithm, node: number): number[] {
  const sides = [2 * node + LO, 2 * node + (node < grid.hosts ? LO : HI)];
  const places = grid.size.flatMap((length, dimension) => {
    const [lo, hi] = sides.map((side) => grid.coordinate(grid.channelAt[side], dimension));
    const [plus, minus] = [0, 1].map((sign) => Math.max(0, grid.wayOf[2 * dimension + sign]));
    return [
      write(PLACE + dimension, lo | (hi << 8) | ((length - 1) << 16)),
      write(WAYS + dimension, plus | (minus << 8)),
    ];
  });
  const [low, high, shared] = classes.map((count) => (1 << count) - 1);
  return [
    ...places,
    write(SIDES, grid.wayAt(sides[0]) | (grid.wayAt(sides[1]) << 8)),
    write(CLASSES, low | (high << (8 + classes[0])) | (shared << (16 + classes[0] + classes[1]))),
    write(
      MODE,
      (ring ? RING : 0) | (adaptive ? ADAPTIVE : 0) | (grid.kind === 'torus' ? TORUS : 0) | ENABLED,
    ),
  ];
}

const NAMES = new Map([
  ['MODE', MODE],
  ['SIDES', SIDES],
  ['CLASSES', CLASSES],
  ...Array.from({ length: 16 }, (_, d): [string, number][] => [
    [`PLACE${d}`, PLACE + d],
    [`WAYS${d}`, WAYS + d],
  ]).flat(),
]);

const KINDS = new Map([...NAMES].map(([name, address]) => [address, name.replace(/\d+$/, '')]));

export const INSTRUCTIONS: StepCompiler['instructions'] = {
  names: [...new Set(KINDS.values())],
  of: (job) => job.flatMap((word) => KINDS.get((word >> ADDRESS_SHIFT) & 0x3f) ?? []),
};

const readHex = (text: string): number => (/^(0x)?[\da-f]+$/i.test(text) ? parseInt(text, 16) : NaN);

/** A program's text as words of the register port. */
export function assemble(text: string): number[] {
  return text.split('\n').flatMap((source, line) => {
    const refuse = (reason: string): never => {
      throw new FieldError(reason, [], line);
    };
    const fields: string[] = source.split('//')[0].match(/\S+/g) ?? [];
    if (fields.length === 0) return [];
    if (fields.length !== 2) refuse('expected a register and a value, such as MODE 8');
    const [name, value] = fields;
    const address = NAMES.get(name.toUpperCase()) ?? readHex(name);
    if (!(address < 0x40)) refuse(unknown('register', name, ['MODE', 'SIDES', 'CLASSES', 'PLACE0', 'WAYS0']));
    if (!(readHex(value) <= DATA)) refuse(`"${value}" is no value: expected up to 24 bits, in hex`);
    return [write(address, readHex(value))];
  });
}
