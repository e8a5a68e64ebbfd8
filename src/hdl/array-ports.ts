/**
 * Makes each unpacked array port of the top module one vector, since Yosys reads no such port and the other tools
 * order the elements differently. The array stays inside the module, joined to the vector with its lowest index in
 * the lowest bits.
 */
import { InputError } from '../base/errors.js';
import { after, CONDITIONAL, isName, next, respell, spelt, wordAt, type Token } from './tokens.js';

/** Ends the name of the vector that stands for an array. */
export const FLAT = '__flat';

const DIRECTION = /^(input|output|inout)$/;
const KEYWORD = /^(wire|tri|reg|logic|bit|var|signed|unsigned)$/;

/** One port of a declaration. */
interface Item {
  /** The comma before it, if it follows another. */
  readonly comma?: Token;
  readonly tokens: readonly Token[];
  /** The direction and the type, which may be those of an earlier item. */
  readonly head: readonly Token[];
  readonly name: Token;
  readonly dimensions: readonly Dimension[];
}

/** Expressions for the lowest index and the number of elements. */
interface Dimension {
  readonly low: string;
  readonly size: string;
}

function dimensionsIn(tokens: readonly Token[]): Dimension[] {
  const dimensions: Dimension[] = [];
  for (let at = next(tokens, '[', 0); at < tokens.length; at = next(tokens, '[', after(tokens, at))) {
    const inside = tokens.slice(at + 1, after(tokens, at) - 1);
    let colon = 0;
    for (let choices = 0; colon < inside.length; colon = after(inside, colon)) {
      if (inside[colon].word === '?') choices++;
      else if (inside[colon].word === ':' && choices-- === 0) break;
    }
    const [a, b] = [inside.slice(0, colon), inside.slice(colon + 1)].map((side) => `(${spelt(side)})`);
    dimensions.push(
      colon >= inside.length
        ? { low: '0', size: a }
        : { low: `(${a}<${b}?${a}:${b})`, size: `(${a}<${b}?${b}-${a}+1:${a}-${b}+1)` },
    );
  }
  return dimensions;
}

function itemsOf(list: readonly Token[]): Item[] {
  const items: Item[] = [];
  let head: readonly Token[] = [];
  for (let start = 0, end; start < list.length; start = end + 1) {
    end = next(list, ',', start);
    let first = start;
    while (wordAt(list, first) === '(') first = after(list, first);
    const tokens = list.slice(first, end);
    let name = -1;
    for (let at = 0; at < tokens.length && tokens[at].word !== '='; at = after(tokens, at))
      if (tokens[at].word !== '[') name = at;
    if (name > 0)
      head = [...(DIRECTION.test(tokens[0].word) ? [] : head.slice(0, 1)), ...tokens.slice(0, name)];
    if (!isName(wordAt(tokens, name)) || !DIRECTION.test(wordAt(head, 0))) continue;
    const dimensions = dimensionsIn(tokens.slice(name, next(tokens, '=', name)));
    items.push({
      comma: start > 0 ? list[start - 1] : undefined,
      tokens,
      head,
      name: tokens[name],
      dimensions,
    });
  }
  return items;
}

/** The tokens that are code, each with a function that puts other code under the same `ifdef's. */
function withConditions(tokens: readonly Token[]): Map<Token, (code: string) => string> {
  const code = new Map<Token, (code: string) => string>();
  let open: readonly string[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const { word, macro } = tokens[at];
    if (macro !== undefined) continue;
    const [directive, named] = CONDITIONAL.exec(word) ?? [];
    const [text, within] = [named ? `${word} ${wordAt(tokens, ++at)} ` : `${word} `, open];
    if (!directive)
      code.set(tokens[at], (more) => ` ${within.join('')}${more}${' `endif'.repeat(within.length)} `);
    else if (word.startsWith('`if')) open = [...open, text];
    else open = [...open.slice(0, -1), ...(word === '`endif' ? [] : [(open.at(-1) ?? '') + text])];
  }
  return code;
}

const product = (dimensions: readonly Dimension[]): string => dimensions.map(({ size }) => size).join('*');

function elementWidth(head: readonly Token[]): string {
  const type = head.slice(1, next(head, '[', 0)).filter(({ word }) => !KEYWORD.test(word));
  const factors = [type.length > 0 ? `$bits(${spelt(type)})` : '1', product(dimensionsIn(head))];
  return `(${factors.filter(Boolean).join('*')})`;
}

/** The loops that join an array to its vector. */
function joining({ head, name, dimensions }: Item): string {
  const counters = dimensions.map((_, index) => `${name.word}__i${index} `);
  const loops = counters.map(
    (i, index) =>
      `for (${i} = 0; ${i} < ${dimensions[index].size}; ${i} = ${i} + 1) begin : ${name.word}__g${index} `,
  );
  const element = `${name.word} ${counters.map((i, index) => `[${dimensions[index].low}+${i}]`).join('')}`;
  const position = counters.reduce((sum, i, index) => `(${sum}*${dimensions[index].size}+${i})`, '0');
  const bits = `${name.word}${FLAT} [${position}*${elementWidth(head)} +: ${elementWidth(head)}]`;
  const assignment = head[0].word === 'input' ? `${element} = ${bits}` : `${bits} = ${element}`;
  return `genvar ${counters.join(', ')}; generate ${loops.join('')}assign ${assignment}; ${'end '.repeat(loops.length)}endgenerate`;
}

/** Respells the module `top`, if these tokens of `file` hold it. Returns the names of its array ports. */
export function flattenArrayPorts(file: string, all: readonly Token[], top: string): string[] {
  const isTop = (tokens: readonly Token[]) => (_: Token, at: number) =>
    tokens[at].word === 'module' && wordAt(tokens, at + 1).replace(/^\\/, '') === top;
  if (!all.some(isTop(all))) return [];
  const conditions = withConditions(all);
  const code = [...conditions.keys()];
  const start = code.findIndex(isTop(code));
  const tokens = code.slice(start, code.findIndex(({ word }, at) => at > start && word === 'endmodule') + 1);
  let open = 2;
  while (wordAt(tokens, open) === 'import') open = next(tokens, ';', open) + 1;
  if (wordAt(tokens, open) === '#') open = after(tokens, open + 1);
  const close = after(tokens, open);
  if (wordAt(tokens, open) !== '(' || wordAt(tokens, close) !== ';') return [];

  const header = tokens.slice(open + 1, close - 1);
  const declarations = [{ items: itemsOf(header), end: tokens[close] }];
  /** The names that the body declares again, as Verilog-95 does for a `reg`. */
  const redeclared = new Set<string>();
  for (let at = close; at < tokens.length; at = after(tokens, at)) {
    const { word } = tokens[at];
    if (word === 'function' || word === 'task') at = next(tokens, `end${word}`, at);
    else if (DIRECTION.test(word) || KEYWORD.test(word)) {
      const list = tokens.slice(at, (at = next(tokens, ';', at)));
      if (DIRECTION.test(word)) declarations.push({ items: itemsOf(list), end: tokens[at] });
      else for (let i = 0; i < next(list, '=', 0); i = after(list, i)) redeclared.add(list[i].word);
    }
  }

  const names: string[] = [];
  for (const [index, { items, end }] of declarations.entries()) {
    if (!items.some(({ dimensions }) => dimensions.length > 0)) continue;
    for (const item of items) {
      const { comma, head, name, dimensions } = item;
      // Each item gets a direction and a type of its own, since the one before may have lost its type.
      if (comma && index > 0) comma.text = ';';
      if (dimensions.length === 0) {
        if (item.tokens[0] === name) name.text = `${spelt(head)} ${name.word}`;
        continue;
      }
      if (head[0].word === 'inout') {
        const reason = `the inout port ${name.word} is an unpacked array; put a module around the design that makes it a vector`;
        throw new InputError(reason, { file, line: name.line });
      }
      const guarded = conditions.get(name) ?? String;
      const type = `${/^(\[|(un)?signed$|$)/.test(wordAt(head, 1)) ? 'wire' : ''} ${spelt(head.slice(1))}`;
      const array = spelt(item.tokens.slice(item.tokens.indexOf(name)));
      const width = `${product(dimensions)}*${elementWidth(head)}`;
      respell(item.tokens, `${head[0].word} wire [${width}-1:0] ${name.word}${FLAT} `);
      if (index > 0) for (const port of header) if (port.word === name.word) port.text += FLAT;
      if (!redeclared.has(name.word)) end.text += guarded(`${type} ${array};`);
      const last = tokens[tokens.length - 1];
      last.text = guarded(joining(item)) + last.text;
      names.push(name.word.replace(/^\\/, ''));
    }
  }
  return names;
}
