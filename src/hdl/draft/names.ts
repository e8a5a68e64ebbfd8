/** Reads what a pin is for from the words of its name. */

export interface DraftPin {
  readonly name: string;
  readonly direction: 'in' | 'out' | 'inout';
  readonly width: number;
}

/** Maps each of the words, which spaces separate, to the key that lists it. */
export function lexicon<K extends string>(lists: Readonly<Record<K, string>>): ReadonlyMap<string, K> {
  const keys = Object.keys(lists) as K[];
  return new Map(keys.flatMap((key) => lists[key].split(' ').map((word) => [word, key] as const)));
}

/** Where a name has words of several roles, as `flit_valid` and `dest_x` do, the earliest role here wins. */
const ROLES = {
  credit: 'credit credits crd yummy',
  ready: 'ready rdy tready gnt grant',
  full: 'full stall stop busy',
  valid: 'valid vld val v tvalid',
  ack: 'ack',
  vc: 'vc vcid vch',
  other: 'src source type len length size addr keep strb user tkeep tstrb tuser tid',
  head: 'head sop first',
  tail: 'tail eop last tlast',
  x: 'x',
  y: 'y',
  z: 'z',
  node: 'dest dst destination tdest',
  data: 'data dat tdata payload din dout',
  flit: 'flit bits msg packet pkt',
  req: 'req',
};
export type Role = keyof typeof ROLES | 'credit-vc';
export const HANDSHAKE: readonly Role[] = ['valid', 'req', 'ready', 'full', 'ack', 'credit'];

const KINDS = lexicon({
  ...ROLES,
  way: 'i o in out input output rx tx recv send m',
  filler: 'io axis t is id idx return port link',
});

export interface Signal extends DraftPin {
  readonly role?: Role;
  /** The words that tell its port from others, such as `north` or `0`. */
  readonly stem: readonly string[];
  /** Its words for in and out. They may speak of the pin or of the channel, so they are only compared. */
  readonly ways: string;
  /** What it is within a flit. The same in every channel that has such a pin. */
  readonly member: string;
  /** Where the name has the part that varies by port. */
  readonly label?: readonly [start: number, end: number];
  readonly inverted: boolean;
}

const WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;
const SIGNS = lexicon({ p: 'p plus pos', m: 'm minus neg' });
export const isNumber = (word: string): boolean => /^\d+$/.test(word);

/** In lower case, without leading zeros, and with `x_plus` as the one word `xp`. */
function wordsOf(name: string): { text: string; span: [number, number] }[] {
  const words: ReturnType<typeof wordsOf> = [];
  for (const { 0: raw, index } of name.matchAll(WORD)) {
    const text = raw.toLowerCase().replace(/^0+(?=\d)/, '');
    const [last, sign, end] = [words.at(-1), SIGNS.get(text), index + raw.length];
    if (last && sign && /^[xyz]$/.test(last.text))
      words[words.length - 1] = { text: last.text + sign, span: [last.span[0], end] };
    else words.push({ text, span: [index, end] });
  }
  return words;
}

function read(pin: DraftPin, hasSouth: boolean): Signal {
  const words = wordsOf(pin.name);
  const texts = words.map(({ text }) => text);
  // Whatever follows Chisel's `bits` names a part of the flit, and not a port.
  const inner = texts.includes('bits') ? texts.indexOf('bits') + 1 : texts.length;
  const kinds = texts.map((text, i) => {
    const beforeAxis = texts.slice(i + 1).find((next) => !isNumber(next)) === 'axis';
    const kind = text === 's' && (beforeAxis || !hasSouth) ? 'way' : KINDS.get(text);
    return i >= inner && (!kind || HANDSHAKE.includes(kind as Role)) ? 'other' : kind;
  });
  let role: Role | undefined = (Object.keys(ROLES) as (keyof typeof ROLES)[]).find((r) => kinds.includes(r));
  if (role === 'credit' && kinds.indexOf('vc') > kinds.indexOf('credit')) role = 'credit-vc';
  if (!role && texts.includes('send') && !kinds.includes('filler')) role = 'valid';
  if ((role === 'data' || role === 'flit') && texts.includes('id')) role = 'other';
  // Beside another role, `req` names a network, as in req_valid and req_data.
  const stem = words.filter((_, i) => !kinds[i] || (kinds[i] === 'req' && role !== 'req'));
  const parts = texts.filter((_, i) => kinds[i] && kinds[i] !== 'way' && kinds[i] !== 'filler');
  return {
    ...pin,
    role,
    stem: stem.map(({ text }) => text),
    ways: texts.filter((_, i) => kinds[i] === 'way').join(),
    member: role === 'other' ? parts.join() : (role ?? ''),
    label: (stem.find(({ text }) => isNumber(text)) ?? stem.at(-1))?.span,
    inverted: role === 'full',
  };
}

/** Leaves out the pins that no channel can use. */
export function readPins(pins: readonly DraftPin[]): Signal[] {
  const usable = pins.filter(({ name, direction }) => direction !== 'inout' && /^\w+$/.test(name));
  const words = new Set(usable.flatMap(({ name }) => wordsOf(name).map(({ text }) => text)));
  // Without a compass, s is the slave side.
  const signals = usable.map((pin) => read(pin, words.has('e') || words.has('w') || !words.has('m')));
  const stems = new Set(signals.map(({ stem }) => stem.join()));
  const carrying = new Set(
    signals.filter(({ role }) => role === 'data' || role === 'flit').map(({ stem }) => stem.join()),
  );
  // A last n means active low, unless data has it too or it has a south to go with it.
  return signals.map((signal) => {
    const rest = signal.stem.slice(0, -1);
    const low =
      HANDSHAKE.some((role) => role === signal.role) &&
      /^n[io]?$/.test(signal.stem.at(-1) ?? '') &&
      !carrying.has(signal.stem.join()) &&
      !stems.has([...rest, 's'].join());
    return low ? { ...signal, stem: rest, label: undefined, inverted: !signal.inverted } : signal;
  });
}

const PLACE_WORDS = lexicon({
  way: 'i in',
  filler: 'io my own this cur curr current local router node tile pos position coord coordinate cord loc',
  id: 'id myid nodeid',
  x: 'x myx xpos posx xcoord',
  y: 'y myy ypos posy ycoord',
  z: 'z myz zpos posz zcoord',
});
export type Place = 'x' | 'y' | 'z' | 'node';

/** The coordinate or number of the node itself, for an input named like my_x or router_id. */
export function placeOf({ name, direction }: DraftPin): Place | undefined {
  const kinds = (name.match(WORD) ?? []).map((word) => PLACE_WORDS.get(word.toLowerCase()));
  // A second word for in, as in in_x_i, names a channel.
  if (direction !== 'in' || kinds.includes(undefined) || kinds.filter((kind) => kind === 'way').length > 1)
    return undefined;
  const axes = (['x', 'y', 'z'] as const).filter((axis) => kinds.includes(axis));
  if (axes.length > 0) return axes.length === 1 ? axes[0] : undefined;
  return kinds.includes('id') ? 'node' : undefined;
}
