import { FieldError } from '../../base/errors.js';
import { unknown } from '../../base/text.js';
import type { StepCompiler } from '../../core/chip.js';
import { MAGNITUDE, MINUS } from './header.js';
import { BUS, DRAIN, ENABLE, EVENTS, MAX_BUS, OFFSETS, registerNames, STATUS } from './registers.js';

/** An instruction is this bit, an operation in bits 23:16 and a value. An operation is a register, or WAIT. */
export const INSTRUCTION = 1 << 24;
export const WAIT = 0xff;

export const operationOf = (instruction: number): number => (instruction >> 16) & 0xff;
export const valueOf = (instruction: number): number => instruction & 0xffff;

const RANGES = new Map([
  [ENABLE, [0, 7]],
  [STATUS, [0, 7]],
  [BUS, [1, MAX_BUS]],
  [DRAIN, [0, 1]],
]);

const operationsFor = (dimensions: number): Map<string, number> =>
  registerNames(dimensions).set('WAIT', WAIT);

export function instructionSet(dimensions: number): StepCompiler['instructions'] {
  const names = new Map([...operationsFor(dimensions)].map(([name, operation]) => [operation, name]));
  return {
    names: [...names.values()],
    of: (job) => job.flatMap((word) => names.get(operationOf(word)) ?? []),
  };
}

/** Throws a `FieldError` with the line at fault. */
export function assemble(text: string, dimensions: number): number[] {
  const operations = operationsFor(dimensions);
  return text.split(/\r\n|\r|\n/).flatMap((line, index) => {
    const refuse = (reason: string): never => {
      throw new FieldError(reason, [], index);
    };
    const [name, ...operands] = line.split('//')[0].trim().split(/\s+/);
    if (name === '') return [];
    const operation =
      operations.get(name.toUpperCase()) ?? refuse(unknown('instruction', name, [...operations.keys()]));
    if (operands.length !== 1) refuse(`${name} takes one operand; comments start with //`);
    const value = operation === WAIT ? eventBit(operands[0], refuse) : number(operation, operands[0], refuse);
    return INSTRUCTION | (operation << 16) | value;
  });
}

function eventBit(name: string, refuse: (reason: string) => never): number {
  const bit = EVENTS.indexOf(name.toUpperCase());
  return bit < 0 ? refuse(unknown('event', name, EVENTS)) : 1 << bit;
}

function number(register: number, text: string, refuse: (reason: string) => never): number {
  const [, sign, digits] = /^([+-]?)(\d+|0x[\da-f]+)$/i.exec(text) ?? refuse(`"${text}" is not a number`);
  if (sign && register < OFFSETS) refuse(`"${text}" has a sign, which only an offset may have`);
  const [least, most] = RANGES.get(register) ?? [0, sign ? MAGNITUDE : 0xffff];
  const value = Number(digits);
  if (value < least || value > most) refuse(`${text} is out of range: ${least} to ${most}`);
  return sign === '-' ? MINUS | value : value;
}
