/** Drafts chip.yaml's channels from a design's port names and widths. docs/channels.md has the vocabulary. */
import { findLinks, MESH_PORTS, type Link } from './links.js';
import { isNumber, lexicon, placeOf, readPins, type DraftPin, type Place, type Signal } from './names.js';

export type { DraftPin };

export interface Draft {
  /** Entries of chip.yaml's `channels`, each with the sentences that say what in it is a guess. */
  readonly channels: readonly {
    readonly entry: Readonly<Record<string, unknown>>;
    readonly guesses: readonly string[];
  }[];
  /** Only those that have pins of their own, at the same bits in every channel. */
  readonly fields?: Readonly<Record<string, number | readonly [number, number]>>;
  /** Inputs outside any channel that are named like the node's coordinates or number. */
  readonly ties: Readonly<Record<string, Place>>;
}

interface NamedLink extends Link {
  /** One for each of its ports. */
  readonly names: readonly string[];
}

const SIDES = lexicon({
  'x+': 'east e right xp xplus',
  'x-': 'west w left xm xn xminus',
  'y+': 'north n up top yp yplus',
  'y-': 'south s down bottom ym yn yminus',
  'z+': 'zp zplus',
  'z-': 'zm zn zminus',
  local: 'local l loc pe core ni proc inject inj eject ej',
});
/** What these words mean in a design that also has a north. */
const LAYERS = lexicon({ 'z+': 'up top', 'z-': 'down bottom' });
const MESH_ORDER = ['x+', 'x-', 'y+', 'y-'];
const LOCAL = { in: 'inject', out: 'eject' } as const;

/** Names a link after its side of the router where the design has sides, and otherwise after its pins. */
function namePorts(links: readonly Link[]): NamedLink[] {
  // A word that every link has tells none from another.
  const telling = ({ stem }: Link): string[] =>
    stem.filter(
      (word) => SIDES.has(word) || isNumber(word) || !links.every((link) => link.stem.includes(word)),
    );
  const words = links.map((link) => telling(link).join('_'));
  const stacked = words.includes('north') || words.includes('n');
  const sides = words.map((word) => (stacked && LAYERS.get(word)) || SIDES.get(word));
  const directions = (side: string): string =>
    links.flatMap((link, i) => (sides[i] === side ? [link.direction] : [])).join();
  // On their own, up and down are as likely a tree's or a pipeline's, and a lone letter could be anything.
  const compass =
    new Set(sides.filter((side) => side && side !== 'local')).size > 1 &&
    (sides.some((side) => side?.[0] === 'x') || !words.includes('up'));

  return links.map((link, i): NamedLink => {
    const { direction, ports } = link;
    const [word, side] = [words[i], sides[i]];
    const as = (names: string[], ...guesses: string[]): NamedLink => ({
      ...link,
      names,
      guesses: [...guesses, ...link.guesses],
    });
    const own = /^[a-z]/.test(word) ? word : direction + word;
    if (ports > 1) return as(Array.from({ length: ports }, (_, port) => own + port));
    if (side === 'local' ? compass || word !== 'l' : compass && word === '') return as([LOCAL[direction]]);
    if (!side || !compass) return as([own]);
    const axis = side[0];
    if (word.startsWith(axis)) return as([side]);
    // One-way links run towards +.
    if (directions(`${axis}+`) === 'in' && directions(`${axis}-`) === 'out') {
      const guess = `The links along ${axis} run one way, so ${axis}+ is taken to be the side where flits leave.`;
      return as([axis + (direction === 'out' ? '+' : '-')], guess);
    }
    const plus = { x: 'east or right', y: 'north or up', z: 'up' }[axis];
    return as([side], `${axis}+ is taken to be ${plus}.`);
  });
}

/** Five numbered ports each way, or four beside a local one, are most likely those of a 2-D mesh. */
function asMesh(links: readonly NamedLink[]): readonly NamedLink[] {
  const sideOf = (name: string, { direction }: Link): string | undefined =>
    name === LOCAL[direction]
      ? name
      : [...MESH_ORDER, LOCAL[direction]].find((_, port) => name === direction + port);
  const ports = links.flatMap((link) => link.names.map((name) => [sideOf(name, link), link.direction]));
  const mesh = ports.length === 2 * MESH_PORTS && new Set(ports.map(String)).size === ports.length;
  if (!mesh || ports.some(([side]) => !side)) return links;
  const guess = 'The order of the ports is a guess: x+, x-, y+, y-, and then the local one.';
  return links.map((link) => ({
    ...link,
    names: link.names.map((name) => sideOf(name, link) ?? name),
    guesses: link.names[0] === LOCAL[link.direction] ? link.guesses : [guess, ...link.guesses],
  }));
}

/** Sorts each link's data, lowest first. A narrow channel carries the low bits, so the commonest pins go there. */
function layOut(links: readonly NamedLink[]): NamedLink[] {
  const shape = (signal: Signal, link: Link): string => `${signal.member} ${signal.width / link.ports}`;
  const shapes = links.flatMap((link) => link.data.map((signal) => shape(signal, link)));
  return links.map((link) => {
    const count = (signal: Signal): number => shapes.filter((other) => other === shape(signal, link)).length;
    const data = link.data.toSorted(
      (a, b) => count(b) - count(a) || (a.role === b.role ? a.member.localeCompare(b.member, 'en') : 0),
    );
    const guess = 'The order of the data pins is a choice; the fields count bits in that order.';
    return { ...link, data, guesses: data.length > 1 ? [...link.guesses, guess] : link.guesses };
  });
}

function fieldsOf(links: readonly Link[]): Draft['fields'] {
  const layouts = links.map(({ data, ports }) => {
    let next = 0;
    return data.map(({ role, width }) => ({ role, low: next, high: (next += width / ports) - 1 }));
  });
  // A lone pin named data is the whole flit, with a header that its name does not show. AXI's is all payload.
  if (links.every(({ data }) => data.length === 1 && !/tdata/i.test(data[0].name))) return undefined;
  const fields: Record<string, number | readonly [number, number]> = {};
  for (const field of ['head', 'tail', 'node', 'x', 'y', 'z', 'data']) {
    const first = layouts.flat().find(({ role }) => role === field);
    const flag = field === 'head' || field === 'tail';
    if (!first || (flag && first.high > first.low)) continue;
    const agreed = layouts.every((layout) => {
      const own = layout.find(({ role }) => role === field);
      return own
        ? own.low === first.low && own.high === first.high
        : layout.every(({ high }) => high < first.low);
    });
    if (agreed) fields[field] = flag ? first.low : [first.high, first.low];
  }
  return Object.keys(fields).length > 0 ? fields : undefined;
}

/** All of an entry but its port. */
function bodyOf(link: Link, spell: (signal: Signal) => string): Record<string, unknown> {
  const data = link.data.map(spell).reverse();
  const wires = Object.entries(link.wires).map(
    ([key, signal]) => [key, (signal.inverted ? '!' : '') + spell(signal)] as const,
  );
  return {
    direction: link.direction,
    protocol: link.protocol,
    data: data.length === 1 ? data[0] : data,
    ...Object.fromEntries(wires),
    ...(link.protocol === 'credit' && { credits: 1 }),
    ...(link.vcs > 1 && { vcs: link.vcs }),
  };
}

const pinsOf = (link: Link): Signal[] => [...Object.values(link.wires), ...link.data];
const plain = ({ name }: Signal): string => name;
const labelOf = ({ name, label }: Signal): string => (label ? name.slice(...label) : '');
const starred = ({ name, label }: Signal): string =>
  label ? `${name.slice(0, label[0])}*${name.slice(label[1])}` : name;

/** Links whose pins differ in one word only become one entry. */
function entriesOf(links: readonly NamedLink[]): Draft['channels'] {
  const patterns = new Map<unknown, NamedLink[]>();
  for (const link of links) {
    const labels = new Set(pinsOf(link).map(labelOf));
    const regular = link.ports === 1 && labels.size === 1 && !labels.has('');
    const key = regular ? JSON.stringify(bodyOf(link, starred)) : link;
    patterns.set(key, [...(patterns.get(key) ?? []), link]);
  }
  return [...patterns.values()].map((alike) => {
    const [first] = alike;
    const labels = Object.fromEntries(alike.map((link) => [link.names[0], labelOf(link.data[0])]));
    const entry =
      alike.length > 1
        ? { port: labels, ...bodyOf(first, starred) }
        : { port: first.ports > 1 ? first.names : first.names[0], ...bodyOf(first, plain) };
    return { entry, guesses: [...new Set(alike.flatMap(({ guesses }) => guesses))] };
  });
}

/** `pins` exclude the clock and the reset. Whatever cannot be paired up, or could be paired in two ways, is left out. */
export function draftChannels(pins: readonly DraftPin[]): Draft {
  const signals = readPins(pins);
  const named = asMesh(namePorts(findLinks(signals, (word) => SIDES.get(word))));
  const clash = (a: NamedLink, b: NamedLink): boolean =>
    a !== b && a.direction === b.direction && a.names.some((name) => b.names.includes(name));
  const distinct = named.filter((link) => !named.some((other) => clash(link, other)));
  const links = layOut(distinct.toSorted((a, b) => a.direction.localeCompare(b.direction, 'en')));
  const used = new Set(named.flatMap(pinsOf).map(plain));
  const ties = signals.flatMap((signal) => {
    const place = used.has(signal.name) ? undefined : placeOf(signal);
    return place ? [[signal.name, place] as const] : [];
  });
  const fields = fieldsOf(links);
  return { channels: entriesOf(links), ...(fields && { fields }), ties: Object.fromEntries(ties) };
}
