import { InputError } from '../base/errors.js';
import { addTo } from '../base/groups.js';
import { quoted } from '../base/text.js';
import { parseTimescale } from './time.js';
import { type Tokens } from './tokens.js';

const MAX_WIDTH = 1 << 20;
const MAX_BITS = 1 << 27;
/** An export of the largest torus of single TRCs has 1.6 million. */
const MAX_VARIABLES = 1 << 21;
/** Of all variables' names, each with its scopes. */
const MAX_NAME_CHARACTERS = 1 << 28;
const MAX_DEPTH = 256;
const MAX_WORDS = 32;
const MAX_COMMENTS = 16;

/** What one identifier code carries. Variables that share a code are aliases. */
export interface Net {
  readonly index: number;
  /** Where its lowest bit stands among the reader's states. Place 0 belongs to no net, and is always X. */
  readonly offset: number;
  readonly width: number;
  readonly kind: 'bits' | 'text' | 'event';
}

/** A named value. A bus that was dumped bit by bit, or slice by slice, is one signal. */
export interface Signal {
  /** Its scopes, joined by dots; empty at the top. */
  readonly scope: string;
  readonly name: string;
  readonly width: number;
  /** Lowest bits first. */
  readonly nets: readonly Net[];
}

export interface VcdHeader {
  readonly signals: readonly Signal[];
  readonly nets: ReadonlyMap<string, Net>;
  /** One more than the bits of all nets. */
  readonly bits: number;
  readonly timescale?: bigint;
  /** The first few. */
  readonly comments: readonly string[];
}

/** A `$var`. `low` is the lowest index of its range, if it has one. */
interface Piece {
  readonly scope: string;
  readonly name: string;
  readonly select: string;
  readonly low?: number;
  readonly net: Net;
}

export function pathOf({ scope, name }: Pick<Signal, 'scope' | 'name'>): string {
  return scope ? `${scope}.${name}` : name;
}

/** The places of a signal's bits among the reader's states, lowest first. */
export function placesOf({ nets }: Signal): number[] {
  return nets.flatMap(({ offset, width }) => Array.from({ length: width }, (_, bit) => offset + bit));
}

/** Tools differ on whether a space comes before a range. An index on a wide variable picks from an array. */
function pieceOf(scope: string, reference: string, net: Net): Piece {
  const at = reference.lastIndexOf('[');
  const match = at > 0 ? /^\[(-?\d+)(?::(-?\d+))?\]$/.exec(reference.slice(at)) : null;
  if (!match || (!match[2] && net.width > 1)) return { scope, name: reference, select: '', net };
  const [select, left, right = left] = match;
  const name = reference.slice(0, at).replace(/(\[\d+:\d+\]){1,8}$/, '');
  return { scope, name, select, low: Math.min(Number(left), Number(right)), net };
}

/** The variables of one name, as one signal if they adjoin, and otherwise each by its own name. */
function join(declared: readonly Piece[]): Signal[] {
  const pieces = [...new Map(declared.map((piece) => [`${piece.net.index}${piece.select}`, piece])).values()];
  pieces.sort((a, b) => (a.low ?? 0) - (b.low ?? 0));
  const [{ scope, name, select, low }] = pieces;
  const whole =
    pieces.length === 1
      ? !low || select.includes(':')
      : pieces.every(
          (piece, i) =>
            piece.net.kind === 'bits' &&
            (i === 0 || piece.low === (pieces[i - 1].low ?? NaN) + pieces[i - 1].net.width),
        );
  const nets = pieces.map(({ net }) => net);
  if (whole) return [{ scope, name, width: nets.reduce((sum, net) => sum + net.width, 0), nets }];
  const seen = new Map<string, number>();
  return pieces.map(({ select, net }) => {
    const count = (seen.get(select) ?? 0) + 1;
    seen.set(select, count);
    return { scope, name: `${name}${select}${count > 1 ? `#${count}` : ''}`, width: net.width, nets: [net] };
  });
}

class Declarations {
  readonly nets = new Map<string, Net>();
  bits = 1;
  private readonly totals = { variables: 0, bits: 0, characters: 0 };
  private readonly scopes: string[] = [];
  private readonly pieces = new Map<string, Piece[]>();

  constructor(private readonly tokens: Tokens) {}

  get signals(): Signal[] {
    return [...this.pieces.values()].flatMap(join);
  }

  enter([, ...words]: readonly string[]): void {
    if (this.scopes.length === MAX_DEPTH) throw this.tokens.refuse(`scopes nest over ${MAX_DEPTH} deep`);
    this.scopes.push(pathOf({ scope: this.scopes.at(-1) ?? '', name: words.join('').replace(/^\\/, '') }));
  }

  leave(): void {
    this.scopes.pop();
  }

  declare([type, size, code, ...reference]: readonly string[]): void {
    if (reference.length === 0 || !/^\d+$/.test(size))
      throw this.tokens.refuse('a $var needs a type, a width, a code and a name');
    const kind = type === 'event' ? 'event' : /real|string/.test(type) ? 'text' : 'bits';
    const net = this.net(code, kind === 'bits' ? Math.max(1, Number(size)) : 1, kind);
    const piece = pieceOf(this.scopes.at(-1) ?? '', reference.join('').replace(/^\\/, ''), net);
    const path = pathOf(piece);
    this.count(net.width, path.length);
    addTo(this.pieces, path, piece);
  }

  /** Aliases count too, since each is compared and bound by itself. */
  private count(bits: number, characters: number): void {
    const { totals, tokens } = this;
    if (++totals.variables > MAX_VARIABLES)
      throw tokens.refuse(`a file may have at most ${MAX_VARIABLES} variables; dump only the router's scope`);
    if ((totals.bits += bits) > MAX_BITS) throw tokens.refuse(`a file may have at most ${MAX_BITS} bits`);
    if ((totals.characters += characters) > MAX_NAME_CHARACTERS)
      throw tokens.refuse(`a file's names may have at most ${MAX_NAME_CHARACTERS} characters in all`);
  }

  private net(code: string, width: number, kind: Net['kind']): Net {
    const known = this.nets.get(code);
    if (known && known.width !== width)
      throw this.tokens.refuse(`the code ${quoted(code)} has both ${known.width} and ${width} bits`);
    if (known) return known;
    if (width > MAX_WIDTH) throw this.tokens.refuse(`a variable may have at most ${MAX_WIDTH} bits`);
    const net = { index: this.nets.size, offset: this.bits, width, kind };
    this.bits += width;
    this.nets.set(code, net);
    return net;
  }
}

/** Reads up to and including `$enddefinitions`. Sections of other tools' own, and text between them, are skipped. */
export function readHeader(tokens: Tokens): VcdHeader {
  const declarations = new Declarations(tokens);
  const comments: string[] = [];
  let timescale: bigint | undefined;
  while (tokens.next()) {
    const keyword = tokens.text.replace(/^\ufeff/, '');
    if (!keyword.startsWith('$') || keyword === '$end') continue;
    const words = tokens.untilEnd(MAX_WORDS);
    if (keyword === '$scope') declarations.enter(words);
    else if (keyword === '$upscope') declarations.leave();
    else if (keyword === '$var') declarations.declare(words);
    else if (keyword === '$comment' && comments.length < MAX_COMMENTS) comments.push(words.join(' '));
    else if (keyword === '$timescale') {
      timescale = parseTimescale(words.join(''));
      if (!timescale) throw tokens.refuse(`${quoted(words.join(' '))} is no timescale, such as 10 ps`);
    } else if (keyword === '$enddefinitions') {
      const { signals, nets, bits } = declarations;
      return { signals, nets, bits, timescale, comments };
    }
  }
  throw new InputError('it has no $enddefinitions, so it is not a VCD, or is compressed or cut off', {
    file: tokens.file,
  });
}
