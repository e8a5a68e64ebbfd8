/** The order in which a circuit's gates are computed. */
import { groupBy } from '../base/groups.js';
import { coneOf, type Circuit, type Edge, type Store } from './circuit.js';
import { DepthFirst } from './depth-first.js';
import { INPUTS, nodeOf, type Gates, type Net } from './gates.js';

/** A `hold` computes a register's next value, and its `commit` stores that once nothing needs the old one. */
export type Step =
  | { readonly kind: 'gate'; readonly node: number; readonly reads: readonly Net[] }
  | { readonly kind: 'choices'; readonly nodes: readonly number[]; readonly reads: readonly Net[] }
  | { readonly kind: 'observe'; readonly index: number; readonly reads: readonly Net[] }
  | { readonly kind: 'hold' | 'commit'; readonly register: number; readonly reads: readonly Net[] }
  | { readonly kind: 'store'; readonly store: Store; readonly reads: readonly Net[] };

/** Collects steps. Depth-first order keeps a value close to its uses, so that most never leave the processor. */
class Sequence {
  private steps: Step[] = [];
  private readonly order: DepthFirst;

  private readonly seen = new Set<number>();
  /** For each `choice`, those that are computed with it. */
  private readonly words = new Map<number, number[]>();

  constructor(private readonly gates: Gates) {
    const readsOf = (node: number): Net[] =>
      (this.words.get(node) ?? [node]).flatMap((each) => gates.nodes[each].operands);
    const firstOf = (node: number): number => this.words.get(node)?.[0] ?? node;
    this.order = new DepthFirst(
      gates.nodes.length,
      (node) => (firstOf(node) === node ? readsOf(node).map(nodeOf) : [firstOf(node)]),
      (node) => {
        const nodes = this.words.get(node);
        if (nodes?.[0] === node) this.steps.push({ kind: 'choices', nodes, reads: readsOf(node) });
        else if (['and', 'xor', 'mux', 'port'].includes(gates.nodes[node].kind))
          this.steps.push({ kind: 'gate', node, reads: readsOf(node) });
      },
    );
  }

  /**
   * Call before these nets are computed. It joins the choices among them that have the same selects. Those of a word
   * lie behind equally many others, so that none needs another.
   */
  findWords(nets: readonly Net[]): void {
    const { nodes } = this.gates;
    const depths = new Map<number, number>();
    const cone = coneOf(this.gates, nets, this.seen).sort((a, b) => a - b);
    for (const node of cone) {
      const below = nodes[node].operands.reduce(
        (most, net) => Math.max(most, depths.get(nodeOf(net)) ?? 0),
        0,
      );
      depths.set(node, below + Number(nodes[node].kind === 'choice'));
    }
    const words = groupBy(
      cone.filter((node) => nodes[node].kind === 'choice'),
      (node) => {
        const { operands, support } = nodes[node];
        return [depths.get(node), support & INPUTS, operands.slice(0, operands.length / 2)].join();
      },
    );
    for (const word of words.values()) for (const node of word) this.words.set(node, word);
  }

  compute(nets: Iterable<Net>): void {
    for (const net of nets) this.order.from(nodeOf(net));
  }

  add(step: Step): void {
    this.compute(step.reads);
    this.steps.push(step);
  }

  take(): Step[] {
    return this.steps.splice(0);
  }

  edge({ next, stores }: Edge): Step[] {
    const writes = stores.map((store): Step => ({
      kind: 'store',
      store,
      reads: [...store.address, store.enable, ...store.data],
    }));
    this.findWords([...next.values(), ...writes.flatMap(({ reads }) => reads)]);
    for (const [register, net] of [...next].sort(([a], [b]) => a - b))
      this.add({ kind: 'hold', register, reads: [net] });
    // Every read of a memory comes before any write.
    for (const { reads } of writes) this.compute(reads);
    const steps = this.take().concat(writes);
    const lastUse = new Map<number, Step>();
    for (const step of steps) {
      if (step.kind === 'hold') lastUse.set(step.register, step);
      for (const { kind, index } of step.reads.map((net) => this.gates.at(net)))
        if (kind === 'state' && next.has(index)) lastUse.set(index, step);
    }
    const commits = groupBy(lastUse.keys(), (register) => lastUse.get(register));
    return steps.flatMap((step) => [
      step,
      ...(commits.get(step) ?? []).map((register): Step => ({ kind: 'commit', register, reads: [] })),
    ]);
  }
}

export interface Schedule {
  /** Computes the outputs as far as they follow from the state. */
  readonly present: readonly Step[];
  /** Computes the rest of them, from the inputs. */
  readonly respond: readonly Step[];
  /** The first uses the results of those two. The state has changed by the others, which start afresh. */
  readonly edges: readonly (readonly Step[])[];
}

export function scheduleOf({ netlist: { gates }, observed, edges }: Circuit): Schedule {
  const sequence = new Sequence(gates);
  const observe = (support: number): void =>
    observed.forEach((net, index) => {
      if ((gates.at(net).support & INPUTS) === support)
        sequence.add({ kind: 'observe', index, reads: [net] });
    });
  sequence.findWords(observed);
  observe(0);
  sequence.compute(
    coneOf(gates, observed).flatMap((node) => (gates.nodes[node].support & INPUTS ? [] : 2 * node)),
  );
  const present = sequence.take();
  observe(INPUTS);
  const respond = sequence.take();
  return {
    present,
    respond,
    edges: edges.map((edge, i) => (i === 0 ? sequence : new Sequence(gates)).edge(edge)),
  };
}
