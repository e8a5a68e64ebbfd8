/** Every place where a router's Verilog can be given a one-line bug, and a seeded draw from them. */
import { readFileSync } from 'node:fs';
import type { Hdl } from '../../src/core/chip.js';
import type { Dice } from '../hunt/dice.js';
import { variablesOf, type Variable } from './hierarchy.js';
import type { Mutant } from './mutant.js';
import { readModule, type Expression, type Slot, type Span } from './syntax.js';

/** `register` and `cell` are a stuck bit, in one register or in one word of an array. */
export const KINDS = ['operator', 'term', 'negation', 'constant', 'reset', 'register', 'cell'] as const;
export type Kind = (typeof KINDS)[number];

export interface DrawnMutant extends Mutant {
  readonly kind: Kind;
}

type Edit = Omit<Mutant, 'path'>;

/** A place and a kind. The dice decide the rest, such as which bit is stuck. */
interface Site {
  readonly kind: Kind;
  edit(dice: Dice): Edit;
}

const SWAPS = new Map(
  ['&& ||', '& |', '== !=', '< <=', '> >=', '+ -'].flatMap((pair) => {
    const [one, other] = pair.split(' ');
    return [[one, other] as const, [other, one] as const];
  }),
);
const JUNCTIONS = ['&&', '||', '&', '|'];
const RADIX = { b: 2, o: 8, d: 10, h: 16 };

const replacing = ({ start, end }: Span, text: string): Edit => ({ start, end, text });
const fixed = (kind: Kind, span: Span, text: string): Site => ({ kind, edit: () => replacing(span, text) });

/** Parameters are told from signals by their capitals. */
const isConstant = ({ type, word }: Expression) => type === 'leaf' && /^(\d|[A-Z][A-Z\d_]*$)/.test(word);

function otherConstant(word: string, dice: Dice): string {
  if (/^\d+$/.test(word)) return String(word === '0' ? 1 : Number(word) - 1);
  const [, width, base, digits] = /^(\d+)'([bodh])(\w+)$/.exec(word) ?? [];
  if (!width) return `(${word} ^ 1'b1)`;
  const value = BigInt(base === 'd' ? digits : `0${base.replace('h', 'x')}${digits}`);
  const changed = value ^ (1n << BigInt(dice.between(0, Number(width) - 1)));
  return `${width}'${base}${changed.toString(RADIX[base])}`;
}

class Sites {
  constructor(
    private readonly source: string,
    private readonly variables: readonly Variable[],
  ) {}

  *of({ expression, isCondition, write }: Slot): Iterable<Site> {
    if (isCondition) yield this.negation(expression);
    yield* this.within(expression);
    if (!write) return;
    const { type, parts } = expression;
    const resets = type === 'choice' && this.text(parts[0]) === 'reset_i';
    if (write.inReset || resets)
      yield fixed('reset', resets ? parts[1] : expression, this.text(write.target));
    if (!write.inReset && !isConstant(expression)) yield* this.stuckBit(write.target, expression);
  }

  private text({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  /** In parentheses, unless it binds tightly enough without them. */
  private operand(expression: Expression): string {
    return ['leaf', 'index', 'group'].includes(expression.type)
      ? this.text(expression)
      : `(${this.text(expression)})`;
  }

  private negation(condition: Expression): Site {
    const text = condition.word === '!' ? this.text(condition.parts[0]) : `!${this.operand(condition)}`;
    return fixed('negation', condition, text);
  }

  private *within(expression: Expression): Iterable<Site> {
    const { type, word, at, parts } = expression;
    if (isConstant(expression))
      yield { kind: 'constant', edit: (dice) => replacing(expression, otherConstant(word, dice)) };
    if (type === 'choice') yield this.negation(parts[0]);
    if (type === 'binary' && SWAPS.has(word))
      yield fixed('operator', { start: at, end: at + word.length }, SWAPS.get(word)!);
    if (type === 'binary' && JUNCTIONS.includes(word)) {
      const [left, right] = parts;
      yield fixed('term', { start: left.end, end: right.end }, '');
      // In a chain, the left side is several terms, and each has a site of its own.
      if (left.type !== 'binary' || left.word !== word)
        yield fixed('term', { start: left.start, end: right.start }, '');
    }
    // An index such as `5*o+n` is wiring, and a change to it would mostly select a bit that does not exist.
    for (const part of parts) if (type !== 'index' || isConstant(part)) yield* this.within(part);
  }

  private *stuckBit(target: Expression, value: Expression): Iterable<Site> {
    const copies = this.variables.filter(({ name, width }) => name === target.word && width > 1);
    if (copies.length === 0 || (target.type !== 'leaf' && !copies[0].words)) return;
    yield {
      kind: copies[0].words ? 'cell' : 'register',
      edit: (dice) => {
        const { scope, width, words } = dice.pick(copies);
        const bit = `${width}'d1 << ${dice.between(0, width - 1)}`;
        const stuck = `${this.operand(value)} ${dice.pick([`| ${bit}`, `& ~(${bit})`])}`;
        const text = words
          ? `${this.text(target.parts[0])} == ${dice.between(0, words - 1)} ? ${stuck} : ${this.text(value)}`
          : stuck;
        return { ...replacing(value, text), scope };
      },
    };
  }
}

/**
 * Up to `count` mutants, with every site as likely as any other. No site comes twice while another is unused, which
 * matters for a kind with few of them. A smaller count gives the first mutants of a larger one.
 */
export async function drawMutants(hdl: Hdl, dice: Dice, count: number, kinds: readonly string[]) {
  const used = await variablesOf(hdl);
  const sites = hdl.files.flatMap((path) => {
    const source = readFileSync(path, 'utf8');
    const { name, slots } = readModule(source);
    if (!used.has(name)) return [];
    const finder = new Sites(source, used.get(name)!);
    return slots.flatMap((slot) =>
      [...finder.of(slot)].flatMap((site) => (kinds.includes(site.kind) ? { ...site, path } : [])),
    );
  });
  const drawn = new Map<string, DrawnMutant>();
  for (let round = 0; round < 2 * count && drawn.size < count; round++) {
    for (const left = [...sites]; left.length > 0 && drawn.size < count;) {
      const [{ kind, path, edit }] = left.splice(dice.between(0, left.length - 1), 1);
      const mutant = { kind, path, ...edit(dice) };
      drawn.set(JSON.stringify(mutant), mutant);
    }
  }
  return { sites: sites.length, mutants: [...drawn.values()] };
}
