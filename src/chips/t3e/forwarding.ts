/** What a router must make of a packet on VCs 0 to 4. A flit here has its check bits above its own 70. */
import type { Exit, Forwarding } from '../../core/ports.js';
import { State } from '../../core/state.js';
import { joinWords, splitWords } from '../../core/words.js';
import { checkBits, correct, isDamaged } from './check-bits.js';
import { ADAPTIVE, ADAPTIVE_VC, FLIT_BITS, FLIT_WORDS, TAIL, TOP } from './flit.js';
import { CONTROL_REGISTER } from './maintenance-flit.js';
import { CHECK, CHECK_SHIFT, CONTROL, HOST, vcOf } from './pins.js';
import { ADAPTIVE_SHIFT, decodeHead, DETERMINISTIC } from './router/header-decoder.js';
import { Registers } from './router/registers.js';

/** Where the check bits stand in the last word of a flit. */
const CHECK_PLACE = FLIT_BITS - 64;
const TAIL_BIT = BigInt(TAIL) << 64n;
/** More packets than an input's buffer holds. */
const UNORDERED_QUEUES = 32;

function withCheck(low: number, high: number, top: number, check = checkBits(low, high, top)): bigint {
  return joinWords([low, high, (top & TOP) | (check << CHECK_PLACE)], 0, FLIT_WORDS);
}

/** The flit on a port whose words begin at `at`. The host's port has no check pins, so it gets the bits that a link would. */
export function flitAt(pins: Int32Array, at: number, port: number): bigint {
  const [low, high, control] = [pins[at], pins[at + 1], pins[at + CONTROL]];
  if (port !== HOST) return withCheck(low, high, control, (control & CHECK) >> CHECK_SHIFT);
  return vcOf(control) > ADAPTIVE_VC ? withCheck(low, high, control, 0) : withCheck(low, high, control);
}

export function withoutCheck(flit: bigint): bigint {
  return BigInt.asUintN(FLIT_BITS, flit);
}

function corrected(flit: bigint): bigint {
  const words = Int32Array.from(splitWords(flit, FLIT_WORDS));
  const check = words[CONTROL] >> CHECK_PLACE;
  if (isDamaged(words[0], words[1], words[CONTROL], check)) correct(words, 0, check);
  return withCheck(words[0], words[1], words[CONTROL]);
}

/** The routing under the present values of the registers. Inputs and outputs are numbered `port * 8 + vc`. */
export function forwarding(present: Registers): Forwarding {
  const registers = new Registers(1, new State());
  registers.values.set(present.values);
  const optional = registers.read(0, CONTROL_REGISTER) !== 0;
  const adaptivePackets = new Map<number, number>();

  return (input, entered, whole) => {
    const [low, , top] = splitWords(entered[0], FLIT_WORDS);
    const route = decodeHead(registers, input, low, top);
    const [deterministic, adaptive] = [route & DETERMINISTIC, route >> ADAPTIVE_SHIFT];
    const ejects = deterministic >> 3 === HOST;
    const flits = ejects ? entered.map(corrected) : entered;
    const masks = ejects ? flits.map(() => withoutCheck(-1n)) : undefined;
    // If a tail bit is corrected, the router and its host disagree about where the packet ends.
    if (flits.some((flit, i) => (flit ^ entered[i]) & TAIL_BIT)) return undefined;
    if (!(low & ADAPTIVE)) return [[{ outputs: [deterministic], flits, masks, optional }]];

    // Section 5 promises no order for a packet that may adapt, so it shares no queue with those around it.
    const turn = adaptivePackets.get(input) ?? 0;
    if (whole) adaptivePackets.set(input, (turn + 1) % UNORDERED_QUEUES);
    const exit = (output: number): Exit => ({
      outputs: [output],
      flits,
      masks,
      optional,
      queue: `${output} ${turn}`,
    });
    return [adaptive ? [exit(deterministic), exit(adaptive)] : [exit(deterministic)]];
  };
}
