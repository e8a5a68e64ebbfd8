import { InputError } from '../../base/errors.js';
import { hex } from '../../base/text.js';
import type { Lane, PacketFormat, PacketTraits } from '../../core/chip.js';
import { mix } from '../../core/random.js';
import {
  ADAPTIVE,
  ADDRESS,
  BARRIER_VC,
  coordinatesOf,
  COUNT_SHIFT,
  FINAL,
  FLIT_WORDS,
  HEAD,
  KIND,
  MAINTENANCE_VC,
  RESPONSE,
  TAIL,
} from './flit.js';
import { ATOMIC, DATA_WORDS, GET, KIND_NAMES, LENGTHS, MAX_LENGTH, PUT, VECTOR_GET } from './kinds.js';
import { READ, REGISTER_NAMES, registerOf, REPLY, VALUE, WRITE } from './maintenance-flit.js';
import type { Plan } from './options.js';
import { CONTROL, LINKS, Z_MINUS } from './pins.js';

const BARRIER: PacketTraits = { untracked: true, unlisted: true, merged: true };
const MAINTENANCE: PacketTraits = { untracked: true };

/** The flits of the request or response that carries a kind's data. */
function dataLength(kind: number): number {
  return Math.max(LENGTHS[kind], LENGTHS[kind | RESPONSE]);
}

function trafficLength({ options: { kind } }: Plan, wanted: number | undefined): number {
  if (kind === undefined) {
    if (wanted === undefined || wanted <= LENGTHS[PUT]) return LENGTHS[PUT];
    if (wanted <= MAX_LENGTH) return MAX_LENGTH;
    throw new InputError(`a T3E packet has at most ${MAX_LENGTH} flits, not ${wanted}`);
  }
  const kinds = kind === 'mixed' ? [...Array(ATOMIC).keys()] : [KIND_NAMES.indexOf(kind)];
  const length = Math.round(kinds.reduce((sum, each) => sum + dataLength(each), 0) / kinds.length);
  if (wanted === undefined || wanted <= length) return length;
  throw new InputError(`the network's kind is ${kind}, whose length is ${length} flits`);
}

function kindOf(flits: readonly number[]): number {
  return flits[CONTROL] & HEAD ? flits[CONTROL] & KIND : KIND;
}

function traits(flits: readonly number[], { vc }: Lane): PacketTraits {
  if (vc >= BARRIER_VC) return vc === BARRIER_VC ? BARRIER : MAINTENANCE;
  const kind = kindOf(flits);
  const request = kind & ~RESPONSE;
  const reads = request === GET || request === VECTOR_GET || request === ATOMIC;
  const count = reads ? flits[1] >>> COUNT_SHIFT : undefined;
  const adaptive = (flits[0] & ADAPTIVE) !== 0;
  return {
    unlisted: DATA_WORDS[kind] === 0,
    asks: kind & RESPONSE ? undefined : count,
    answers: kind & RESPONSE ? count : undefined,
    adaptive,
    // Responses follow the order in which their requests arrive.
    unordered: adaptive || (kind & RESPONSE) !== 0,
  };
}

/** The data, if a packet has any. Otherwise all its words, which tell it from the others under way. */
function payload(flits: readonly number[], { vc }: Lane): number[] {
  if (vc === MAINTENANCE_VC) return [flits[0] & VALUE, 0];
  const kind = kindOf(flits);
  const skipped = DATA_WORDS[kind] === 0 ? 0 : LENGTHS[kind] - DATA_WORDS[kind];
  const words: number[] = [];
  for (let at = skipped * FLIT_WORDS; at < flits.length; at += FLIT_WORDS)
    words.push(flits[at], flits[at + 1]);
  return words;
}

/** No router changes a packet, so all of it must arrive as it was sent. */
function tag(flits: readonly number[]): number {
  let hash = 0;
  for (let at = 0; at < flits.length; at++) hash = (Math.imul(hash, 0x01000193) + flits[at]) ^ (hash >>> 15);
  return mix(hash, flits.length) >> 2;
}

function describeMaintenance([low, high, top]: readonly number[]): string {
  const number = registerOf(high);
  const name = [...REGISTER_NAMES].find(([, register]) => register === number)?.[0] ?? hex(number, 8);
  if (top & (REPLY ^ WRITE)) return `reply: ${name} is ${hex(low & VALUE)}`;
  return top & (READ ^ WRITE) ? `read ${name}` : `write ${hex(low & VALUE)} to ${name}`;
}

function describeSignals([barriers, eurekas]: readonly number[]): string {
  const units = (name: string, bits: number): string[] => (bits ? [`${name} ${hex(bits >>> 0)}`] : []);
  return [...units('barriers', barriers), ...units('eurekas', eurekas)].join(', ');
}

export function packetFormat(plan: Plan): PacketFormat {
  const { topology, addresses, neighbours } = plan;
  const nodes = new Map([...addresses].map((address, node) => [address, node]));
  return {
    wordBits: 64,
    length: (wanted) => trafficLength(plan, wanted),
    complete: (flits, { vc }) => vc >= BARRIER_VC || (flits[flits.length - 1] & TAIL) !== 0,
    payload,
    answered: true,
    traits,
    tag,

    destinations(flits, source) {
      // A raw head may name no node; such a packet is awaited where it entered.
      const named = nodes.get(flits[0] & ADDRESS) ?? source;
      return [{ node: flits[0] & FINAL ? neighbours[named * LINKS + Z_MINUS] : named, tag: tag(flits) }];
    },

    describe(flits, { vc }) {
      if (vc >= BARRIER_VC) return vc === BARRIER_VC ? describeSignals(flits) : describeMaintenance(flits);
      const kind = kindOf(flits);
      const index = flits.length / FLIT_WORDS - 1;
      if (index > 0) {
        const part = index >= LENGTHS[kind] - DATA_WORDS[kind] ? 'data' : index === 1 ? 'address' : 'operand';
        return flits[flits.length - 1] & TAIL ? `${part}, tail` : part;
      }
      if (!(flits[CONTROL] & HEAD)) return 'no head';
      const name = `${KIND_NAMES.at(kind & ~RESPONSE) ?? 'head'}${kind & RESPONSE ? ' response' : ''}`;
      const to = coordinatesOf(flits[0]).slice(0, topology.size.length).join();
      return `${name} to ${to}${flits[0] & FINAL ? ' then z-' : ''}${flits[0] & ADAPTIVE ? ', adaptive' : ''}`;
    },
  };
}
