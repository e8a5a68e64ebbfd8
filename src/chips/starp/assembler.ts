import { FieldError } from '../../base/errors.js';
import { hex, unknown } from '../../base/text.js';
import { directionName } from '../../core/topology.js';
import { givesToken, LSRI, MODE, MULTICAST, NOP, OPCODE, pairFor, REGISTERS, ROUT } from './instructions.js';

interface Operand {
  readonly name: string;
  readonly max: number;
  readonly shift: number;
}

const MNEMONICS = new Map<string, { opcode: number; operands: Operand[] }>([
  ['NOP', { opcode: NOP, operands: [] }],
  ['ROUT', { opcode: ROUT, operands: [{ name: 'operand', max: 0xfff, shift: 0 }] }],
  [
    'LSRI',
    {
      opcode: LSRI,
      operands: [
        { name: 'register', max: REGISTERS - 1, shift: 8 },
        { name: 'value', max: 0xff, shift: 0 },
      ],
    },
  ],
]);

/** Assembles a program written as in section 7.6.3. Throws a `FieldError` with the line at fault. */
export function assemble(text: string): number[] {
  return text.split(/\r\n|\r|\n/).flatMap((line, index) => {
    const refuse = (reason: string): FieldError => new FieldError(reason, [], index);
    const [name, ...fields] = line
      .split('//')[0]
      .trim()
      .split(/[\s,]+/);
    if (name === '' && fields.length === 0) return [];
    const mnemonic = MNEMONICS.get(name.toUpperCase());
    if (!mnemonic) throw refuse(unknown('instruction', name, [...MNEMONICS.keys()]));
    const { opcode, operands } = mnemonic;
    if (fields.length !== operands.length) {
      const usage = [name.toUpperCase(), ...operands.map((operand) => operand.name.toUpperCase())].join(' ');
      throw refuse(`expected "${usage}", found "${[name, ...fields].join(' ')}"; comments start with //`);
    }
    return operands.reduce((word, operand, i) => {
      if (!/^(0x)?[0-9a-f]+$/i.test(fields[i]))
        throw refuse(`${name}'s ${operand.name} "${fields[i]}" is not hex`);
      const value = parseInt(fields[i], 16);
      if (value > operand.max) {
        throw refuse(
          `${name}'s ${operand.name} ${fields[i]} is out of range: the most is ${operand.max.toString(16)}`,
        );
      }
      return word | (value << operand.shift);
    }, opcode);
  });
}

const PORT_NUMBERS = [0, 1, 2, 3];
const preset = (pair: number): string => `Rx=${pair & 1} Ry=${pair >> 1}`;

const ROUT_MODES: readonly ((operand: number) => string)[] = [
  () => 'no mode',
  (operand) => `set ID high x+=${operand & 0x70} y+=${(operand & 7) << 4}`,
  (operand) =>
    `set token ${
      PORT_NUMBERS.filter((p) => givesToken(operand, p))
        .map(directionName)
        .join(' ') || 'none'
    }`,
  (operand) => `set ID x=${operand >> 4} y=${operand & 15}`,
  (operand) =>
    `SW_set ${PORT_NUMBERS.map((p) => `${directionName(p)} ${preset(pairFor(operand, p))}`).join(', ')}`,
  () => 'SW_reset',
  (operand) => `Host_set ${preset(operand & 3)}`,
  () => 'Host_reset',
];

const LSRI_REGISTERS: readonly ((value: number) => string)[] = [
  (value) => `dest x=${value & 7} Dx=${(value >> 3) & 1} y=${(value >> 4) & 7} Dy=${value >> 7}`,
  (value) => `MemAdd ${hex(value << 4, 12)}`,
  (value) => `source ${hex(value << 2, 12)}`,
  (value) => `${value >> 2 || 64} words, source +${hex((value & 3) << 10, 12)}`,
  (value) => `dest x+=${(value & 15) << 3} y+=${(value >> 4) << 3}`,
];

/** One line that `assemble` reads back, with a comment on what it does. Other words become a comment alone. */
export function disassemble(word: number): string {
  const digits = (value: number, bits: number): string => hex(value, bits).slice(2);
  const low = word & 0xff;
  const register = (word >> 8) & 15;
  if (word === NOP) return 'NOP';
  if ((word & OPCODE) === ROUT) {
    const mode = ROUT_MODES[(word & MODE) >> 8](low);
    return `ROUT ${digits(word & 0xfff, 12)}  // ${mode}; multicast ${word & MULTICAST ? 'on' : 'off'}`;
  }
  if ((word & OPCODE) === LSRI && register < REGISTERS) {
    return `LSRI ${register} ${digits(low, 8)} // ${LSRI_REGISTERS[register](low)}`;
  }
  return `// ${hex(word, 16)} is no instruction`;
}
