import { FieldError, InputError } from '../../base/errors.js';
import { hex, unknown } from '../../base/text.js';
import type { StepCompiler } from '../../core/chip.js';
import type { Topology } from '../../core/topology.js';
import { splitWords } from '../../core/words.js';
import { FLIT_BITS, FLIT_WORDS, MAINTENANCE_VC } from './flit.js';
import * as jobs from './host/jobs.js';
import {
  DELTA_WIDTHS,
  maintenanceHigh,
  maintenanceLow,
  READ,
  REGISTER_NAMES,
  UNITS,
  VALUE,
  withDelta,
  WRITE,
} from './maintenance-flit.js';
import { INJECT_PORT, laneOf, LINK_NAMES } from './pins.js';

const MAX_WAIT = 1_000_000;

interface Instruction {
  /** Its operands. One in brackets may be left out, and one with dots repeated. */
  readonly usage: string;
  assemble(operands: readonly string[], topology: Topology): number[];
}

function wide(text: string, what: string, most: bigint): bigint {
  if (!/^(\d+|0x[\da-f]+)$/i.test(text)) throw new InputError(`${what} "${text}" is not a whole number`);
  if (BigInt(text) > most)
    throw new InputError(
      `${what} ${text} is out of range: the most is ${most > MAX_WAIT ? hex(most) : most}`,
    );
  return BigInt(text);
}

const number = (text: string, what: string, most: number): number => Number(wide(text, what, BigInt(most)));

function register(text: string): number {
  if (/^\d/.test(text)) return number(text, 'register', 0xff);
  const found = REGISTER_NAMES.get(text.toUpperCase());
  if (found === undefined) throw new InputError(unknown('register', text, [...REGISTER_NAMES.keys()]));
  return found;
}

function port(text: string): number {
  const found = LINK_NAMES.indexOf(text.toLowerCase());
  if (found < 0) throw new InputError(unknown('port', text, LINK_NAMES));
  return found;
}

/** `sign` is −1 for the way back. */
function route(text = '0', sign = 1): number {
  if (!/^[+-]?\d+(,[+-]?\d+){0,5}$/.test(text))
    throw new InputError(`"${text}" is no route: expected up to six deltas, such as 1,0,-1`);
  return text.split(',').reduce((packed, part, index) => {
    const [delta, limit] = [sign * Number(part), 1 << (DELTA_WIDTHS[index] - 1)];
    if (delta < -limit || delta >= limit) {
      const which = `delta ${index + 1} of ${sign < 0 ? 'the way back from ' : ''}${text}`;
      throw new InputError(`${which} is out of range: it may be ${-limit} to ${limit - 1}`);
    }
    return withDelta(packed, index, delta);
  }, 0);
}

function maintenance(top: number, name: string, way: number, value: number): number[] {
  const words = [maintenanceLow(way, value), maintenanceHigh(way, register(name)), top];
  return [jobs.entry(jobs.FLIT, MAINTENANCE_VC), ...words];
}

function raw([lane, ...flits]: readonly string[]): number[] {
  const vc = number(lane, 'vc', MAINTENANCE_VC);
  if (laneOf(INJECT_PORT, vc) < 0) throw new InputError(`port inject has no vc ${vc}`);
  const most = (1n << BigInt(FLIT_BITS)) - 1n;
  return flits.flatMap((flit) => [
    jobs.entry(jobs.FLIT, vc),
    ...splitWords(wide(flit, 'flit', most), FLIT_WORDS),
  ]);
}

const onUnit = (code: number): Instruction => ({
  usage: 'unit',
  assemble: ([unit]) => [jobs.entry(code, number(unit, 'unit', UNITS - 1))],
});
const onPort = (code: number): Instruction => ({
  usage: 'port',
  assemble: ([name]) => [jobs.entry(code, port(name))],
});
const onNodes = (code: number, usage: string): Instruction => ({
  usage,
  assemble: (names, topology) => [jobs.entry(code, ...names.map((name) => topology.locate(name)))],
});

const INSTRUCTIONS = new Map(
  Object.entries<Instruction>({
    WRITE: {
      usage: 'register value [route]',
      assemble: ([name, value, way]) => maintenance(WRITE, name, route(way), number(value, 'value', VALUE)),
    },
    READ: {
      usage: 'register [route] [back]',
      assemble: ([name, way, back]) =>
        maintenance(READ, name, route(way), back ? route(back) : route(way, -1)),
    },
    JOIN: onUnit(jobs.JOIN),
    BAR: onUnit(jobs.BAR),
    EUR: onUnit(jobs.EUR),
    EUR_B: onUnit(jobs.EUR_B),
    AWAIT: onUnit(jobs.AWAIT),
    WAIT: {
      usage: 'cycles',
      assemble: ([cycles]) => [jobs.entry(jobs.WAIT, number(cycles, 'cycles', MAX_WAIT))],
    },
    RAW: { usage: 'vc flit...', assemble: raw },
    FLIP: {
      usage: 'port bit',
      assemble: ([name, bit]) => [jobs.entry(jobs.FLIP, port(name), number(bit, 'bit', 63))],
    },
    CUT: onPort(jobs.CUT),
    MEND: onPort(jobs.MEND),
    KILL: onNodes(jobs.KILL, 'node'),
    REVIVE: onNodes(jobs.REVIVE, 'node'),
    REROUTE: onNodes(jobs.REROUTE, ''),
    RENAME: onNodes(jobs.RENAME, 'node node'),
  }),
);

const CODE_NAMES = new Map<unknown, string>(
  Object.entries(jobs).flatMap(([name, code]) => (INSTRUCTIONS.has(name) ? [[code, name] as const] : [])),
);

function flitName(first: number, top: number): string {
  if (first !== jobs.entry(jobs.FLIT, MAINTENANCE_VC)) return 'RAW';
  return top === WRITE ? 'WRITE' : top === READ ? 'READ' : 'RAW';
}

export const INSTRUCTION_SET: StepCompiler['instructions'] = {
  names: [...INSTRUCTIONS.keys()],
  of(job) {
    const names: string[] = [];
    for (let at = 1; at < job.length; at++) {
      const name = CODE_NAMES.get(job[at] & ((1 << jobs.OPERAND_SHIFT) - 1));
      names.push(name ?? flitName(job[at], job[at + FLIT_WORDS]));
      if (!name) at += FLIT_WORDS;
    }
    return names;
  },
};

function assembleLine(line: string, topology: Topology): number[] {
  const words = line
    .split('//')[0]
    .split(',')
    .map((part) => part.trim())
    .join(',');
  if (words === '') return [];
  const [name, ...operands] = words.split(/\s+/);
  const instruction = INSTRUCTIONS.get(name.toUpperCase());
  if (!instruction) throw new InputError(unknown('instruction', name, [...INSTRUCTIONS.keys()]));
  const { usage } = instruction;
  const wanted = usage.split(' ').filter(Boolean);
  const least = wanted.filter((operand) => !operand.startsWith('[')).length;
  if (operands.length < least || (operands.length > wanted.length && !usage.endsWith('...')))
    throw new InputError(`expected "${[name.toUpperCase(), ...wanted].join(' ')}", found "${words}"`);
  return instruction.assemble(operands, topology);
}

/** Assembles a host's program into the entries of a job. Throws a `FieldError` with the line at fault. */
export function assemble(text: string, topology: Topology): number[] {
  return text.split(/\r\n|\r|\n/).flatMap((line, index) => {
    try {
      return assembleLine(line, topology);
    } catch (error) {
      throw error instanceof InputError ? new FieldError(error.reason, [], index) : error;
    }
  });
}
