import { InputError } from '../../../base/errors.js';
import { mix } from '../../../core/random.js';
import type { State } from '../../../core/state.js';
import { ADAPTIVE } from '../flit.js';
import type { Links } from '../links.js';
import type { Plan } from '../options.js';
import { NO_ROUTE, RouteGenerator } from '../routes.js';

/** Section 2: beyond this many nodes, the two low bits of a logical number are not translated. */
const ENTRIES = 544;
const GROUP = 4;

const NOT_FOUND_YET = -2;

/** Section 2: every host's table from logical numbers to routes. An entry is generated when it is first used. */
export class LookupTables {
  readonly generator: RouteGenerator;
  readonly physical: Int32Array;
  readonly logical: Int32Array;
  /** The dead links that the tables avoid, and a hash of them, which is 0 for none. */
  private readonly avoided: Uint8Array;
  private readonly edition: Int32Array;
  /** Follows from `avoided`, so it is no state: a rollback that changes the edition renews it. */
  private cache: { edition: number; routes?: Int32Array; tree?: Int32Array } = { edition: 0 };

  constructor(
    private readonly plan: Plan,
    private readonly links: Pick<Links, 'dead' | 'isKilled'>,
    state: State,
  ) {
    const { nodes } = plan.topology;
    this.physical = state.int32(nodes);
    this.logical = state.int32(nodes);
    this.avoided = state.uint8(nodes);
    this.edition = state.int32(1);
    this.generator = new RouteGenerator(plan, this.avoided);
    for (let node = 0; node < nodes; node++) this.physical[node] = this.logical[node] = node;
    for (const [a, b] of plan.renamed) this.rename(a, b);
    this.reroute();
  }

  reroute(): void {
    this.avoided.set(this.links.dead);
    this.edition[0] = this.avoided.some(Boolean) ? this.avoided.reduce(mix, 0) | 1 : 0;
  }

  rename(a: number, b: number): void {
    const { logical, physical } = this;
    const group = logical.length > ENTRIES ? GROUP : 1;
    for (let i = 0; i < group; i++) {
      const [one, other] = [a - (a % group) + i, b - (b % group) + i];
      if (Math.max(one, other) >= logical.length) return;
      [logical[one], logical[other]] = [logical[other], logical[one]];
      physical[logical[one]] = one;
      physical[logical[other]] = other;
    }
  }

  /** The route between two physical nodes. Throws an `InputError` if there is none. */
  route(from: number, to: number, mayAdapt: boolean): number {
    const { topology } = this.plan;
    const apart = topology.loopback && from !== to;
    const route =
      this.edition[0] === 0 ? this.generator.shortest(from, to) | ADAPTIVE : this.detour(from, to);
    if (route !== NO_ROUTE && !apart) return mayAdapt ? route : route & ~ADAPTIVE;
    const dead = [from, to].find((node) => this.links.isKilled(node));
    const reason = apart
      ? 'in loop-back a node reaches only itself'
      : dead === undefined
        ? 'dead links block every way that direction order allows'
        : `${topology.name(dead)} is dead`;
    throw new InputError(`there is no route from ${topology.name(from)} to ${topology.name(to)}: ${reason}`);
  }

  /** The node's `BSU` register for the machine's tree. */
  tree(node: number): number {
    return (this.current().tree ??= this.generator.spanningTree())[node];
  }

  private detour(from: number, to: number): number {
    const { nodes } = this.plan.topology;
    const routes = (this.current().routes ??= new Int32Array(nodes * nodes).fill(NOT_FOUND_YET));
    const at = from * nodes + to;
    if (routes[at] === NOT_FOUND_YET) routes[at] = this.generator.find(from, to);
    return routes[at];
  }

  private current(): typeof this.cache {
    if (this.cache.edition !== this.edition[0]) this.cache = { edition: this.edition[0] };
    return this.cache;
  }
}
