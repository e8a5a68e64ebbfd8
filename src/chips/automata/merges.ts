import type { State } from '../../core/state.js';
import { roundRobin } from '../arbiter.js';
import { NONE, type Shape } from './shape.js';

/**
 * The merge elements of `count` routers. The arrays have an entry for each input or output, from
 * `node * shape.elements`. Requests and releases are gathered during one router's edge, and take effect in `clock`.
 */
export class Merges {
  /** The input that an output serves, and the output that serves an input, or NONE. */
  readonly owner: Int32Array;
  readonly route: Int32Array;
  /** Set by a grant of a track, for the router to clear when it has decremented the offset. */
  readonly decrementing: Uint8Array;
  private readonly turn: Uint8Array;
  /** For each output, a bit for each requesting input of its automaton: the tracks, then previous. */
  private readonly requests: Uint8Array;
  private readonly releases: Uint8Array;
  private asked = false;

  constructor(
    private readonly shape: Shape,
    count: number,
    state: State,
  ) {
    this.owner = state.int32(count * shape.elements).fill(NONE);
    this.route = state.int32(count * shape.elements).fill(NONE);
    this.decrementing = state.uint8(count * shape.elements);
    this.turn = state.uint8(count * shape.elements);
    this.requests = new Uint8Array(shape.elements);
    this.releases = new Uint8Array(shape.elements);
  }

  request(input: number, output: number): void {
    const { host, width } = this.shape;
    this.requests[output] |= 1 << (input < host ? input % width : width);
    this.asked = true;
  }

  release(output: number): void {
    this.releases[output] = 1;
    this.asked = true;
  }

  /** Returns whether a connection was made or ended. */
  clock(node: number): boolean {
    if (!this.asked) return false;
    const { owner, requests, releases, shape } = this;
    const at = node * shape.elements;
    let changed = (this.asked = false);
    for (let output = 0; output < shape.elements; output++) {
      if (releases[output]) {
        this.route[at + owner[at + output]] = NONE;
        owner[at + output] = NONE;
        changed = true;
      } else if (requests[output] && owner[at + output] === NONE) {
        this.grant(at, output);
        changed = true;
      }
      requests[output] = releases[output] = 0;
    }
    return changed;
  }

  reset(node: number): void {
    const [from, to] = [node * this.shape.elements, (node + 1) * this.shape.elements];
    this.owner.fill(NONE, from, to);
    this.route.fill(NONE, from, to);
    this.decrementing.fill(0, from, to);
    this.turn.fill(0, from, to);
  }

  private grant(at: number, output: number): void {
    const { host, width } = this.shape;
    const dimension = this.shape.dimensionOf(output);
    const winner = roundRobin(this.requests[output], this.turn[at + output]);
    const input = winner === width ? host + dimension : dimension * width + winner;
    this.turn[at + output] = winner + 1;
    this.owner[at + output] = input;
    this.route[at + input] = output;
    this.decrementing[at + output] = Number(output < host);
  }
}
