/**
 * Turns the parameters that differ by node into input ports, so that Yosys elaborates a router once for all nodes.
 *
 * Each such parameter stays, with the first node's value, and gains a wire that has the node's own. A use becomes
 * `(1'b1 ? $signed(wire) : parameter)`, which has the wire's value and the parameter's width and signedness, so no
 * type is worked out here. Yosys refuses that where it needs a constant, as in a generate condition, and where the
 * name is declared again. This file refuses the places where Yosys would take it and might mean something else.
 */
import type { Sources } from './preprocess.js';
import { after, next, render, respell, spelt, tokenise, wordAt, type Token } from './tokens.js';

interface Parameter {
  readonly name: Token;
  readonly type: readonly Token[];
  readonly value: readonly Token[];
  /** The semicolon that its wire follows. */
  readonly end: Token;
}

interface Module {
  readonly name: string;
  readonly tokens: readonly Token[];
  /** The list of ports, with its brackets and the semicolon. */
  readonly ports: readonly Token[];
  /** Those of the header and of the body's outermost scope. */
  readonly parameters: readonly Parameter[];
  /** The names of those that differ by node. */
  readonly varying: Set<string>;
}

interface Instance {
  readonly parent: Module;
  readonly type: string;
  /** The mention of `type` that begins it, and the bracket that ends its ports. */
  readonly first: Token;
  readonly close: Token;
  readonly overrides: ReadonlyMap<string, readonly Token[]>;
}

const [PORT, WIRE, PORT_BITS] = ['__node_port', '__node', 64];
const DECLARES = /^(parameter|localparam)$/;
/** `after` one of these, a statement is complete. */
const ENDS_STATEMENT = /^(;|begin|case[xz]?)$/;
const INTEGRAL = /^(signed|unsigned|integer|int|shortint|longint|byte|logic|bit|reg)$/;
/** Real numbers, which no wire holds, and the ways to reach a parameter without naming it in its module. */
const UNFIT =
  /^(\d[\d_]*[.eE].*|(short)?real(time)?|\$(itor|bitstoreal|ln|log10|exp|sqrt|pow|floor|ceil|a?(sin|cos|tan)h?|atan2|hypot)|defparam|bind|``)$/;
/** Strings, x and z digits, literals such as '1 that have no width, and casts, which Yosys folds otherwise. */
const NO_PLAIN_BITS = /"|'s?[bodh]\s*[\da-f_]*[xz?]|'\s*[01xz({]/i;

class Unsure extends Error {}
function need(condition: unknown): asserts condition {
  if (!condition) throw new Unsure();
}

const nameOf = ({ word }: Token): string => word.replace(/^\\/, '');
const inside = (tokens: readonly Token[], open: number): Token[] =>
  tokens.slice(open + 1, after(tokens, open) - 1);
const mentions = ({ varying }: Module, tokens: readonly Token[] = []): boolean =>
  tokens.some((token) => varying.has(nameOf(token)));
/** The tokens on one line, as they have been respelt. */
const current = (tokens: readonly Token[]): string =>
  spelt(tokens.map((token) => ({ ...token, word: token.text })));

function itemsOf(list: readonly Token[]): Token[][] {
  const items: Token[][] = [];
  for (let at = 0; at < list.length; at++) items.push(list.slice(at, (at = next(list, ',', at))));
  return items;
}

function parametersIn(list: readonly Token[], end: Token): Parameter[] {
  let type: Token[] = [];
  return itemsOf(list).map((item) => {
    const equals = next(item, '=', 0);
    need(equals > 0);
    if (equals > 1) type = item.slice(0, equals - 1).filter(({ word }) => !DECLARES.test(word));
    return { name: item[equals - 1], type, value: item.slice(equals + 1), end };
  });
}

function moduleOf(tokens: readonly Token[]): Module {
  let open = 2;
  while (wordAt(tokens, open) === 'import') open = next(tokens, ';', open) + 1;
  const header = wordAt(tokens, open) === '#' ? inside(tokens, open + 1) : undefined;
  if (header) open = after(tokens, open + 1);
  const body = next(tokens, ';', open);
  const parameters = parametersIn(header ?? [], tokens[body]);
  for (let at = body; at < tokens.length; at = after(tokens, at)) {
    const { word } = tokens[at];
    if (word === 'function' || word === 'task') at = next(tokens, `end${word}`, at);
    else if (DECLARES.test(word) && !/^(\)|else)$/.test(tokens[at - 1].word))
      parameters.push(...parametersIn(tokens.slice(at, (at = next(tokens, ';', at))), tokens[at]));
  }
  const ports = tokens.slice(open, body + 1);
  return { name: nameOf(tokens[1]), tokens, ports, parameters, varying: new Set() };
}

function modulesIn(file: readonly Token[]): Module[] {
  return file.flatMap(({ word, macro }, at) => {
    if (word !== 'module' || macro !== undefined) return [];
    const end = file.findIndex((token, index) => index > at && token.word === 'endmodule');
    need(end > 0);
    return moduleOf(file.slice(at, end));
  });
}

/** Those of the form `type #(.P(value)) name (.port(signal));`. */
function instancesIn(parent: Module): Instance[] {
  const { tokens } = parent;
  return tokens.flatMap((first, at) => {
    if (wordAt(tokens, at + 1) !== '#' || wordAt(tokens, at + 2) !== '(') return [];
    const [items, open] = [itemsOf(inside(tokens, at + 2)), after(tokens, at + 2) + 1];
    const end = after(tokens, open);
    if ([open, open + 1, end].map((index) => wordAt(tokens, index)).join('') !== '(.;') return [];
    if (!items.every((item) => wordAt(item, 0) === '.' && wordAt(item, 2) === '(')) return [];
    const overrides = new Map(items.map((item) => [nameOf(item[1]), inside(item, 2)]));
    return { parent, type: nameOf(first), first, close: tokens[end - 1], overrides };
  });
}

/** Whether the module's tokens are all its code: it has no directive, and its macros stand for numbers. */
function isPlain({ tokens }: Module, all: readonly Token[]): boolean {
  const isNumber = (macro: string): boolean => {
    const body = all.filter((token) => token.macro === macro).map(({ word }) => word);
    return (
      body.length > 0 &&
      body.every((word) => word === macro || /^(`define|\d+|'s?[bodh][\da-f_]+)$/i.test(word))
    );
  };
  return tokens.every(
    ({ word, gap }) => !gap.includes('translate_off') && (!word.startsWith('`') || isNumber(word.slice(1))),
  );
}

/** The names of functions and tasks. None may call itself or a later one: on wires, Yosys expands a recursion for ever. */
function routinesIn(all: readonly Token[]): string[] {
  const called = new Set<string>();
  return all.flatMap(({ word }, at) => {
    if (/^end(module|package)$/.test(word)) called.clear();
    if (word !== 'function' && word !== 'task') return [];
    const tokens = all.slice(at, next(all, `end${word}`, at));
    const head = Math.min(next(tokens, '(', 0), next(tokens, ';', 0));
    for (let i = head; i < tokens.length; i++)
      if (wordAt(tokens, i + 1) === '(') called.add(nameOf(tokens[i]));
    need(!called.has(nameOf(tokens[head - 1])));
    return nameOf(tokens[head - 1]);
  });
}

/** The statement that starts at `start`, with its `else` branches. */
function statementAt(tokens: readonly Token[], start: number): Token[] {
  let at = start;
  for (
    let ended = false;
    at < tokens.length && (!ended || tokens[at].word === 'else');
    at = after(tokens, at)
  )
    ended = ENDS_STATEMENT.test(tokens[at].word);
  return tokens.slice(start, at);
}

/** The subject and the labels of a case statement, from the tokens between `case` and `endcase`. */
function comparedIn(tokens: readonly Token[]): Token[] {
  const compared = inside(tokens, 0);
  for (let at = after(tokens, 0), start = at, choices = 0; at < tokens.length; at = after(tokens, at)) {
    const { word } = tokens[at];
    if (word === '?') choices++;
    else if (word === ':' && choices > 0) choices--;
    else if (word === ':') compared.push(...tokens.slice(start, at));
    else if (ENDS_STATEMENT.test(word)) start = after(tokens, at);
  }
  return compared;
}

/** Respells every use of a varying parameter, even in the constants that stay. Returns those uses. */
function respellUses(module: Module, routines: readonly string[]): Token[] {
  const { tokens, varying, parameters } = module;
  const isBare = (item: readonly Token[]): boolean =>
    !mentions(module, item) || item.length === (wordAt(item, 1) === '[' ? after(item, 1) : 1);
  return tokens.filter((token, at) => {
    const [name, before, behind] = [nameOf(token), wordAt(tokens, at - 1), wordAt(tokens, at + 1)];
    // Yosys takes a wire as an index even where the selection is driven, and then drives nothing.
    if (token.word === '[') need(!mentions(module, inside(tokens, at)));
    // A constant divided by 0 is unknown, but a divider gives a value.
    if (/^[/%]$/.test(token.word)) need(!mentions(module, tokens.slice(at, after(tokens, at + 1))));
    // Yosys gives constants other widths than wires in an argument's operators, and in what a case compares.
    if (behind === '(' && routines.includes(name)) need(itemsOf(inside(tokens, at + 1)).every(isBare));
    if (token.word === 'case') need(!mentions(module, comparedIn(inside(tokens, at))));
    if (token.word === '.') need(behind !== '*');
    if (!varying.has(name) || parameters.some((each) => each.name === token)) return false;
    if (before === '.' && behind === '(') return false;
    need(before !== '.' && before !== '::' && /^\w+$/.test(name));
    // Without the plus, Yosys fails an assertion of its own when a signed use is connected to a port.
    token.text = behind === '[' ? name + WIRE : `(+(1'b1 ? $signed(${name}${WIRE}) : ${name}))`;
    return true;
  });
}

/** Declares the wire of a parameter. If its instances give it a value, that comes through a port. */
function addWire(
  { ports }: Module,
  { name: token, type, value, end }: Parameter,
  instances: readonly Instance[],
): void {
  const [name, bracket] = [nameOf(token), next(type, '[', 0)];
  need(
    type.slice(0, bracket).every(({ word }) => INTEGRAL.test(word)) && after(type, bracket) >= type.length,
  );
  const wire = `wire ${spelt(type.slice(bracket)) || `[$bits(${name})-1:0]`} ${name}${WIRE}`;
  if (!instances.some(({ overrides }) => overrides.has(name))) {
    need(!NO_PLAIN_BITS.test(spelt(value)));
    end.text += ` ${wire} = ${current(value)};`;
    return;
  }
  for (const { overrides, close } of instances) {
    const given = overrides.get(name);
    need(given && !NO_PLAIN_BITS.test(spelt(given)));
    // Yosys evaluates an override in its own width, and then extends it by its own sign.
    close.text = `, .${name}${PORT}((1'b1 ? $signed(${current(given)}) : (${spelt(given)})) | ${PORT_BITS}'sd0)${close.text}`;
  }
  const [port, close] = [`input wire [${PORT_BITS - 1}:0] ${name}${PORT}`, ports[ports.length - 2]];
  const isAnsi = ports.some(({ word }) => /^(input|output|inout)$/.test(word));
  close.text = `, ${isAnsi ? port : name + PORT}${close.text}`;
  end.text += `${isAnsi ? '' : ` ${port};`} ${wire} = ${name}${PORT};`;
  // There is no such module, so Yosys refuses a parameter that is wider than its port.
  end.text += ` if ($bits(${name}) > ${PORT_BITS}) begin : ${name}__wide flitrig_too_wide refusal (); end`;
}

/** The names to which these instances give different values. The values of a name must have one type. */
function differing(instances: readonly Instance[]): string[] {
  const typeOf = (value: string): string | undefined =>
    /^-?\d+$/.test(value) ? 'integer' : /^\d+'s?(?=[bodh])/i.exec(value)?.[0];
  return [...new Set(instances.flatMap(({ overrides }) => [...overrides.keys()]))].filter((name) => {
    const values = [...new Set(instances.map(({ overrides }) => spelt(overrides.get(name) ?? [])))];
    need(
      values.length === 1 || values.every((value) => typeOf(value) && typeOf(value) === typeOf(values[0])),
    );
    return values.length > 1;
  });
}

function convert(files: readonly (readonly Token[])[], top: string): void {
  const all = files.flat();
  need(!all.some(({ word }) => UNFIT.test(word)));
  const routines = routinesIn(all);
  const modules = files.flatMap(modulesIn);
  const instances = modules.flatMap(instancesIn);
  const instancesOf = (name: string): Instance[] => instances.filter(({ type }) => type === name);
  const nodes = instancesOf(top);
  const seeds = differing(nodes);
  const root = modules.find(({ name }) => name === top);
  need(
    root &&
      seeds.length > 0 &&
      seeds.every((seed) => root.parameters.some(({ name }) => nameOf(name) === seed)),
  );
  need(nodes.every(({ parent }) => parent.name.startsWith('flitrig_')));
  seeds.forEach((seed) => root.varying.add(seed));
  for (let grown = true; grown;) {
    grown = false;
    for (const module of modules)
      for (const { name: token, value } of module.parameters) {
        const name = nameOf(token);
        const isPassed = ({ parent, overrides }: Instance): boolean => mentions(parent, overrides.get(name));
        if (module.varying.has(name) || !(mentions(module, value) || instancesOf(module.name).some(isPassed)))
          continue;
        module.varying.add(name);
        grown = true;
      }
  }

  const changed = modules.filter(({ varying }) => varying.size > 0);
  const uses = new Set(changed.flatMap((module) => respellUses(module, routines)));
  /** The values that keep their spelling, since wires have taken over from them. */
  const constants: (readonly Token[])[] = [];
  for (const module of changed) {
    const own = instancesOf(module.name);
    need([module, ...own.map(({ parent }) => parent)].every((each) => isPlain(each, all)));
    need(!module.parameters.some(({ value }) => /'s?[bodh]?\s*[\da-f_]*[xz?]/i.test(spelt(value))));
    // Any other mention may be an instance that would leave the new ports open. A name before `(` is no type.
    const known = new Set([module.tokens[1], ...own.map(({ first }) => first)]);
    const isHarmless = (at: number): boolean =>
      wordAt(all, at + 1) === '(' || (wordAt(all, at - 2) === 'endmodule' && wordAt(all, at - 1) === ':');
    need(all.every((token, at) => nameOf(token) !== module.name || known.has(token) || isHarmless(at)));
    need(modules.filter(({ name }) => name === module.name).length === 1);
    for (const parameter of module.parameters.filter(({ name }) => module.varying.has(nameOf(name)))) {
      addWire(module, parameter, own);
      constants.push(
        parameter.value,
        ...own.map(({ overrides }) => overrides.get(nameOf(parameter.name)) ?? []),
      );
    }
  }
  for (const token of constants.flat()) if (uses.delete(token)) token.text = token.word;
  // No other use may be where a value is needed before the design runs, or where its digits are a pattern.
  for (const { tokens } of changed)
    tokens.forEach(({ word }, at) => {
      const isConstant = /^(initial|case[xz]|parameter|localparam)$/.test(word);
      const span =
        word === '#' ? tokens.slice(at, after(tokens, at + 1)) : isConstant ? statementAt(tokens, at) : [];
      need(!span.some((token) => uses.has(token)));
    });
  // With the same parameters at every node, Yosys elaborates the router once.
  for (const seed of seeds)
    for (const { overrides } of nodes)
      respell(overrides.get(seed) ?? [], spelt(nodes[0].overrides.get(seed) ?? []));
}

/**
 * Takes sources in which generated modules instantiate `top` with different parameters. Gives nothing if there is no
 * difference, or if the meaning might change. The result means the same only if Yosys's own reader accepts it.
 */
export function withParameterPorts(sources: Sources, top: string): Sources | undefined {
  const verilog = Object.keys(sources).filter((file) => /\.(s?v|vh)$/.test(file));
  const files = verilog.map((file) => tokenise(sources[file]));
  try {
    convert(files, top);
  } catch (error) {
    if (error instanceof Unsure) return undefined;
    throw error;
  }
  return { ...sources, ...Object.fromEntries(verilog.map((file, index) => [file, render(files[index])])) };
}
