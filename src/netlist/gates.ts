import { NoNetlistError } from '../base/errors.js';

/** Twice the number of a node of `Gates`, plus 1 if it is inverted. Inverters therefore cost nothing. */
export type Net = number;
export const ZERO: Net = 0;
export const ONE: Net = 1;
export const not = (net: Net): Net => net ^ 1;
export const nodeOf = (net: Net): number => net >> 1;

/**
 * A `wire` stands for a net whose driver came later. A `port` reads a memory at the address that its operands give,
 * and a `bit` is one bit of that word. The operands of a `mux` are its select, then its inputs for 1 and for 0.
 * A `choice` is an AND-OR multiplexer, whose operands are its selects and then as many inputs.
 */
export const NODE_KINDS = [
  'zero',
  'clock',
  'input',
  'state',
  'wire',
  'and',
  'xor',
  'mux',
  'choice',
  'port',
  'bit',
] as const;
export type Kind = (typeof NODE_KINDS)[number];

export interface Node {
  readonly kind: Kind;
  readonly operands: Net[];
  /** Which input, register, memory, bit of a word or bit of the design it is. */
  readonly index: number;
  /** The sum of `INPUTS` and `STATE`, for those that it depends on. */
  readonly support: number;
  readonly origin?: Named;
}

/** Something of the source. `src` is Yosys's attribute for its file and line. */
export interface Named {
  readonly name: string;
  readonly src?: string;
}

export const INPUTS = 1;
export const STATE = 2;

/** Gates, flip-flops and memory bits together. Each takes 16 bytes, and so many take seconds to compile. */
export const MAX_GATES = 1_000_000;

const FEWEST_CASES = 4;
const MOST_FACTS = 16;

export const tooLarge = (): NoNetlistError =>
  new NoNetlistError(`it has more than ${MAX_GATES.toLocaleString('en')} gates, flip-flops and memory bits`);

/** A graph of gates. It folds constants, and never makes the same gate twice. */
export class Gates {
  readonly nodes: Node[] = [{ kind: 'zero', operands: [], index: 0, support: 0 }];
  /** The instance and the line that the next gates come from. */
  origin: Named | undefined;
  private readonly made = new Map<number | string, Net>();
  private room = MAX_GATES;

  at(net: Net): Node {
    return this.nodes[nodeOf(net)];
  }

  /** Throws once the design has grown past `MAX_GATES`. */
  count(gates: number): void {
    if ((this.room -= gates) < 0) throw tooLarge();
  }

  /** For a design that is complete, and whose gates are now only rewritten. */
  stopCounting(): void {
    this.room = Infinity;
  }

  leaf(kind: 'clock' | 'input' | 'state' | 'wire', index = 0): Net {
    const support = kind === 'input' ? INPUTS : kind === 'state' ? STATE : 0;
    return 2 * (this.nodes.push({ kind, operands: [], index, support }) - 1);
  }

  and(a: Net, b: Net): Net {
    if (a > b) [a, b] = [b, a];
    if (a === ZERO || a === not(b)) return ZERO;
    if (a === ONE || a === b) return b;
    const [left, right] = [this.given(a, b), this.given(b, a)];
    if (left !== a) return this.and(left, b);
    return right !== b ? this.and(a, right) : this.make(a * 2 ** 26 + b, 'and', [a, b]);
  }

  or(a: Net, b: Net): Net {
    return not(this.and(not(a), not(b)));
  }

  xor(a: Net, b: Net): Net {
    const [low, high, parity] = [Math.min(a, b) & ~1, Math.max(a, b) & ~1, (a ^ b) & 1];
    if (low === high) return parity;
    return (low === ZERO ? high : this.make(-(low * 2 ** 26 + high), 'xor', [low, high])) ^ parity;
  }

  mux(select: Net, high: Net, low: Net): Net {
    if (select & 1) [select, high, low] = [not(select), low, high];
    if (select === ZERO) return low;
    [high, low] = [this.given(high, select), this.given(low, not(select))];
    if (high === low) return low;
    if (high <= ONE) return high === ONE ? this.or(select, low) : this.and(not(select), low);
    if (low <= ONE) return low === ONE ? this.or(not(select), high) : this.and(select, high);
    if (high === not(low)) return this.xor(select, low);
    const flip = low & 1;
    const operands = [select, high ^ flip, low ^ flip];
    return this.make(operands.join(), 'mux', operands) ^ flip;
  }

  /** One bit of a wide multiplexer. It stays whole, since the inputs that no lane selects can then be skipped. */
  choice(selects: readonly Net[], inputs: readonly Net[]): Net {
    const cases = selects.flatMap((select, i) => (select === ZERO ? [] : [[select, inputs[i]]]));
    if (cases.filter((nets) => nets.every((net) => net > ONE)).length < FEWEST_CASES)
      return cases.reduce((any, [select, input]) => this.or(any, this.and(select, input)), ZERO);
    const operands = [...cases.map(([select]) => select), ...cases.map(([, input]) => input)];
    return this.make(`?${operands.join()}`, 'choice', operands);
  }

  /** `address` is lowest bit first. */
  port(memory: number, address: Net[]): Net {
    return this.make(`${memory}@${address.join()}`, 'port', address, memory);
  }

  bit(port: Net, index: number): Net {
    return this.make(`${port}.${index}`, 'bit', [port], index);
  }

  /** A net, simplified for the case that `fact` is 1, which may be the AND of the conditions of nested statements. */
  assuming(net: Net, fact: Net): Net {
    const facts = [fact];
    for (const each of facts)
      if (each % 2 === 0 && this.at(each).kind === 'and' && facts.length < MOST_FACTS)
        facts.push(...this.at(each).operands);
    for (let before = -1; net !== before;)
      [before, net] = [net, facts.reduce((simpler, each) => this.given(simpler, each), net)];
    return net;
  }

  /** A net, simplified by one gate for the case that `fact` is 1. Nested `if` statements give many such. */
  private given(net: Net, fact: Net): Net {
    if (net <= ONE) return net;
    if (nodeOf(net) === nodeOf(fact)) return Number(net === fact);
    const { kind, operands } = this.at(net);
    const [a, b, c] = operands;
    if (kind === 'mux' && nodeOf(a) === nodeOf(fact)) return (a === fact ? b : c) ^ (net & 1);
    if (kind !== 'and') return net;
    if (a === not(fact) || b === not(fact)) return net & 1;
    return a === fact || b === fact ? (a === fact ? b : a) ^ (net & 1) : net;
  }

  private make(key: number | string, kind: Kind, operands: Net[], index = 0): Net {
    let net = this.made.get(key);
    if (net !== undefined) return net;
    this.count(kind === 'choice' ? operands.length : 1);
    const support = operands.reduce((all, each) => all | this.at(each).support, kind === 'port' ? STATE : 0);
    this.made.set(
      key,
      (net = 2 * (this.nodes.push({ kind, operands, index, support, origin: this.origin }) - 1)),
    );
    return net;
  }
}
