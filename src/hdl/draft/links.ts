/** Pairs pins up into channels, and works out their flow control. */
import { placeOf, type Role, type Signal } from './names.js';

/** One channel, or several that are packed into the same pins. */
export interface Link {
  readonly stem: readonly string[];
  readonly direction: 'in' | 'out';
  /** How many ports share its pins. */
  readonly ports: number;
  readonly protocol: 'valid' | 'valid-ready' | 'credit' | 'four-phase';
  /** By their keys in chip.yaml. */
  readonly wires: Readonly<Record<string, Signal>>;
  readonly data: readonly Signal[];
  readonly vcs: number;
  readonly guesses: readonly string[];
}

const ANSWERS: readonly Role[] = ['credit', 'ready', 'ack', 'full'];
const PAYLOAD: readonly Role[] = ['data', 'flit'];
const MEMBERS: readonly Role[] = [...PAYLOAD, 'head', 'tail', 'x', 'y', 'z', 'node', 'other'];
export const MESH_PORTS = 5;
/** Past this, a wide pin is more likely something else. */
const MOST_VCS = 16;

const having = (signals: readonly Signal[], ...roles: readonly Role[]): Signal[] =>
  roles.flatMap((role) => signals.filter((signal) => signal.role === role));

/** The way that flits go in the channel that a pin would belong to. */
function flowOf(signal: Signal): 'in' | 'out' {
  const backward = having([signal], ...ANSWERS, 'credit-vc').length > 0;
  return (signal.direction === 'in') !== backward ? 'in' : 'out';
}

/** A wide valid has a bit for each port, for each VC, or both. Undefined if the widths do not tell. */
function portsOf(valid: Signal, data: readonly Signal[], named: boolean): number | undefined {
  const flag = having(data, 'head', 'tail').at(0);
  const counts = named ? [1] : flag ? [flag.width] : [MESH_PORTS, valid.width];
  return counts.find((count) => [valid, ...data].every(({ width }) => width % count === 0));
}

/** Undefined unless the group has one valid, at most one answer to it, and widths that agree. */
function linkOf(group: readonly Signal[], data: readonly Signal[], named: boolean): Link | undefined {
  const offers = having(group, 'valid', 'req');
  // Beside a real answer, a pin such as `full` is only a status.
  const real = having(group, 'credit', 'ready', 'ack');
  const answers = real.length > 0 ? real : having(group, 'full');
  const [vcPins, creditVcPins] = [having(group, 'vc'), having(group, 'credit-vc')];
  if (offers.length !== 1 || [answers, vcPins, creditVcPins].some(({ length }) => length > 1))
    return undefined;
  if (data.length === 0 || new Set(data.map(({ member }) => member)).size < data.length) return undefined;
  const [valid, answer, vc, creditVc] = [offers[0], answers.at(0), vcPins.at(0), creditVcPins.at(0)];
  const ports = portsOf(valid, data, named);
  if (!ports || (valid.role === 'req' && !answer)) return undefined;

  const bits = (signal?: Signal): number => (signal?.width ?? 0) / ports;
  const credit = answer?.role === 'credit';
  const phases = valid.role === 'req' && answer?.role === 'ack';
  const vcs = !vc ? bits(valid) : bits(answer) > 1 ? bits(answer) : 2 ** bits(vc);
  const indexes = (signal: Signal): boolean => vcs > 1 && bits(signal) === Math.ceil(Math.log2(vcs));
  const answerFits = creditVc
    ? credit && bits(answer) === 1 && indexes(creditVc)
    : !answer || bits(answer) === vcs || (!credit && !!vc && bits(answer) === 1);
  const offerFits = !vc || (bits(valid) === 1 && indexes(vc));
  if (!answerFits || !offerFits || !Number.isInteger(vcs) || vcs > (phases ? 1 : MOST_VCS)) return undefined;

  const wires: Record<string, Signal> = { [phases ? 'req' : 'valid']: valid };
  if (vc) wires.vc = vc;
  if (answer) wires[phases ? 'ack' : credit ? 'credit' : 'ready'] = answer;
  if (creditVc) wires['credit-vc'] = creditVc;
  const doubts: [boolean, string][] = [
    [!answer, 'No ready or credit was found, so nothing can stall this channel.'],
    [credit, 'credits: 1 is a cautious guess; give the depth of the buffer at the receiving end.'],
    [phases, 'four-phase is a guess; the same pins could be two-phase or valid-ready.'],
    [!phases && answer?.role === 'ack', 'The ack is taken for a ready, which answers in the same cycle.'],
    [
      answer?.role === 'full',
      'A flit is taken to cross in any cycle in which the receiver does not stall it.',
    ],
    [ports > 1, `The pins are taken to hold ${ports} ports, the first in the lowest bits.`],
    [bits(valid) > 1, `vcs: ${vcs} is a guess from the width of valid.`],
    [!!vc && bits(answer) <= 1, `vcs: ${vcs} is the most that the vc wires can name.`],
  ];
  const protocol = phases ? 'four-phase' : credit ? 'credit' : answer ? 'valid-ready' : 'valid';
  const guesses = doubts.filter(([applies]) => applies).map(([, text]) => text);
  return { stem: valid.stem, direction: flowOf(valid), ports, protocol, wires, data, vcs, guesses };
}

/**
 * Pins make a channel if they have the same stem and suit the same flow, so no input is in two links.
 * `sideOf` gives the side of the router that a word names, if any.
 */
export function findLinks(signals: readonly Signal[], sideOf: (word: string) => string | undefined): Link[] {
  const byPort = new Map<string, Signal[]>();
  for (const signal of signals.filter(({ role }) => role)) {
    const key = [flowOf(signal), ...signal.stem].join();
    byPort.set(key, [...(byPort.get(key) ?? []), signal]);
  }
  const groups = [...byPort.values()];
  const offerOf = (group: readonly Signal[]): Signal | undefined => having(group, 'valid', 'req').at(0);
  const leaving = new Set(signals.filter(({ direction }) => direction === 'out').map(({ member }) => member));
  // A pin such as x_i or len_i may be a setting. It is in the flit if it is named in the manner of the valid,
  // and a coordinate of that kind must also come out again.
  const dataOf = (group: readonly Signal[]): Signal[] =>
    having(group, ...MEMBERS).filter(
      (signal) =>
        having([signal], ...PAYLOAD).length > 0 ||
        (signal.ways === offerOf(group)?.ways && (!placeOf(signal) || leaving.has(signal.member))),
    );

  /** An output with no data of its own has that of no port in particular or, if it ejects, that of a link. */
  const lenderTo = ({ stem }: Signal): Signal[] | undefined => {
    const outputs = groups.filter((group) => flowOf(group[0]) === 'out' && dataOf(group).length > 0);
    const common = outputs.find((group) => group[0].stem.length === 0 && !offerOf(group));
    if (common) return having(common, ...MEMBERS);
    if (!stem.every((word) => sideOf(word) === 'local')) return undefined;
    // Dimension-order routing ends along y, so that is the link whose register the exit shares.
    const lenders = outputs.filter(
      (group) =>
        offerOf(group) && (outputs.length === 1 || group[0].stem.some((w) => sideOf(w)?.[0] === 'y')),
    );
    return lenders.length === 1 ? dataOf(lenders[0]) : undefined;
  };

  const strays = groups.filter((group) => !offerOf(group)).flatMap((group) => having(group, ...ANSWERS));
  return groups.flatMap((group): Link[] => {
    const valid = offerOf(group);
    if (!valid) return [];
    const own = dataOf(group);
    const lent = own.length === 0 && valid.direction === 'out' ? lenderTo(valid) : undefined;
    const named = valid.stem.some((word) => sideOf(word) !== undefined || /^\d/.test(word));
    const link = linkOf(group, lent ?? own, named);
    // An answer that found no valid may be this one's, under a name that does not match.
    if (!link || (link.protocol === 'valid' && strays.some((stray) => flowOf(stray) === link.direction)))
      return [];
    const shared = lent ? [`${valid.name} has no data of its own, and is taken to share these wires.`] : [];
    return [{ ...link, guesses: [...link.guesses, ...shared] }];
  });
}
