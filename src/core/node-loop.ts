import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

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

/** Worker threads inherit this setting from the thread that starts them. */
const FAVOURED = 'flitrig: favour long runs';

let compileAfter = Infinity;
let copies = 0;

/**
 * Lets long runs go about twice as fast, with the same results, also on worker threads that start later. The first
 * long run raises V8's inlining limits for the whole process, so the library never does this unless it is asked.
 *
 * @param expected - The nodes × ticks of the next run, if they are known. A long run is then compiled sooner.
 */
export function favourLongRuns(expected = 0): void {
  setEnvironmentData(FAVOURED, true);
  expectRun(expected);
}

/** Gives the nodes × ticks of the next run. It has no effect unless long runs are favoured. */
export function expectRun(nodeTicks: number): void {
  if (getEnvironmentData(FAVOURED)) compileAfter = nodeTicks > LONG_RUN ? WARM : LONG_RUN;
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
