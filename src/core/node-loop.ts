import { setFlagsFromString } from 'node:v8';

/** A run of fewer node-ticks is better off without compiling. */
const LONG_RUN = 1 << 21;
/** By now V8 has seen the paths that a run takes. */
const WARM = 1 << 18;

/** Enough to inline a whole node. */
const INLINING_FLAGS = [
  '--max-inlined-bytecode-size=2000',
  '--max-inlined-bytecode-size-cumulative=60000',
  '--max-inlined-bytecode-size-absolute=60000',
];

let compileAfter = Infinity;
let copies = 0;

/**
 * Lets long runs go about twice as fast, with the same results. The first one raises V8's inlining limits for the
 * whole process, so the choice is left to the program that owns it. If the `expected` nodes × ticks of the next run
 * are given, a long one need not prove itself first.
 */
export function favourLongRuns(expected = 0): void {
  compileAfter = expected > LONG_RUN ? WARM : LONG_RUN;
}

/**
 * Visits a list of nodes. Once a run has proved long, the loop gets a copy of its own source. Within a closure that
 * is the only one of its source, V8 takes the captured objects, and their fields that are never reassigned, as
 * constants: sizes, options and the addresses of typed arrays then cost no loads, and absent blocks no tests.
 */
export class NodeLoop {
  private visits = 0;
  private own: ((count: number) => void) | undefined;

  constructor(
    private readonly nodes: Int32Array,
    private readonly visit: (node: number) => void,
  ) {}

  /** Visits the first `count` of the nodes. */
  run(count: number): void {
    const { nodes, visit, own } = this;
    if (own) return own(count);
    for (let i = 0; i < count; i++) visit(nodes[i]);
    if ((this.visits += count) > compileAfter) this.own = this.copy();
  }

  private copy(): (count: number) => void {
    if (copies === 0) INLINING_FLAGS.forEach((flag) => setFlagsFromString(flag));
    const source = `return function loop${copies++}(count) { for (let i = 0; i < count; i++) visit(nodes[i]); };`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- no outside text enters the source
    const create = new Function('nodes', 'visit', source) as (...parts: unknown[]) => (count: number) => void;
    // V8 does not inline through a proxy, so it does not compile the whole loop again for each caller.
    return new Proxy(create(this.nodes, this.visit), {});
  }
}
