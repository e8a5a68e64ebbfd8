import type { Fabric } from '../../core/network.js';
import { ADAPTIVE_VC, FLIT_WORDS, HEAD } from './flit.js';
import type { Plan } from './options.js';
import { channelOf, CONTROL, CREDITS, HOLD_SHIFT, LINKS, OUT, VALID, vcOf, WORDS } from './pins.js';

const ALL_HELD = 0x1f << HOLD_SHIFT;

/** Why a link or a node is dead. */
const DECLARED = 1;
const PROGRAMMED = 2;

/** The wires between routers, and what can go wrong with them. */
export class Links {
  /** For each node, a bit for each of its dead links. */
  readonly dead: Uint8Array;
  /** A `FLIP` has been carried out, so check bits need no longer fit. */
  readonly noisy: Uint8Array;
  private readonly cuts: Uint8Array;
  private readonly killed: Uint8Array;
  /** For each node, a bit for each input whose next flit is to be damaged; and for each input, in which bit. */
  private readonly flipping: Uint8Array;
  private readonly flipBits: Uint8Array;
  private readonly neighbours: Int32Array;

  constructor(
    private readonly fabric: Fabric,
    plan: Plan,
  ) {
    const { state } = fabric;
    const { nodes } = plan.topology;
    this.neighbours = plan.neighbours;
    this.dead = state.uint8(nodes);
    this.noisy = state.uint8(1);
    this.cuts = state.uint8(nodes * LINKS);
    this.killed = state.uint8(nodes);
    this.flipping = state.uint8(nodes);
    this.flipBits = state.uint8(nodes * LINKS);
    for (const link of plan.deadLinks) this.cut(Math.floor(link / LINKS), link % LINKS, true, DECLARED);
    for (const node of plan.deadNodes) this.kill(node, true, DECLARED);
  }

  /** Sets the inputs of the node's six links. */
  wire(node: number): void {
    const { fabric } = this;
    const { pins } = fabric;
    for (let port = 0, to = node * WORDS; port < LINKS; port++, to += FLIT_WORDS) {
      const from = this.driver(node, port);
      pins[to] = pins[from];
      pins[to + 1] = pins[from + 1];
      pins[to + CONTROL] = pins[from + CONTROL];
    }
    if ((this.dead[node] | this.flipping[node]) === 0 && fabric.tick >= fabric.stallsEnd) return;
    for (let port = 0; port < LINKS; port++) this.disturb(node, port);
  }

  copyOf(node: number, word: number): number {
    const port = Math.floor(word / FLIT_WORDS);
    if (port >= LINKS || (this.dead[node] >> port) & 1) return -1;
    return this.driver(node, port) + (word % FLIT_WORDS);
  }

  /** Forgets the flips that this tick's flits have suffered. Call it before any host can ask for a new one. */
  retireFlips(node: number): void {
    if (this.flipping[node] === 0) return;
    for (let port = 0; port < LINKS; port++) if (this.flips(node, port)) this.flipping[node] &= ~(1 << port);
  }

  isKilled(node: number): boolean {
    return this.killed[node] !== 0;
  }

  cut(node: number, port: number, dies: boolean, cause = PROGRAMMED): void {
    const far = this.neighbours[node * LINKS + port];
    for (const link of [node * LINKS + port, far * LINKS + (port ^ 1)])
      this.cuts[link] = dies ? this.cuts[link] | cause : this.cuts[link] & ~cause;
    this.refresh(node, port);
  }

  kill(node: number, dies: boolean, cause = PROGRAMMED): void {
    this.killed[node] = dies ? this.killed[node] | cause : this.killed[node] & ~cause;
    for (let port = 0; port < LINKS; port++) this.refresh(node, port);
  }

  flip(node: number, port: number, bit: number): void {
    const far = this.neighbours[node * LINKS + port];
    this.flipping[far] |= 1 << (port ^ 1);
    this.flipBits[far * LINKS + (port ^ 1)] = bit;
    this.noisy[0] = 1;
  }

  /** The first slot of the outputs that drive this input. */
  private driver(node: number, port: number): number {
    return this.neighbours[node * LINKS + port] * WORDS + OUT + (port ^ 1) * FLIT_WORDS;
  }

  private refresh(node: number, port: number): void {
    const { dead, killed } = this;
    const far = this.neighbours[node * LINKS + port];
    const bit = this.cuts[node * LINKS + port] | killed[node] | killed[far] ? 1 : 0;
    dead[node] = (dead[node] & ~(1 << port)) | (bit << port);
    dead[far] = (dead[far] & ~(1 << (port ^ 1))) | (bit << (port ^ 1));
    this.fabric.awake.add(node);
    this.fabric.awake.add(far);
  }

  private disturb(node: number, port: number): void {
    const { fabric } = this;
    const { pins } = fabric;
    const at = node * WORDS + port * FLIT_WORDS;
    if (this.flips(node, port)) {
      const bit = this.flipBits[node * LINKS + port];
      pins[at + (bit >> 5)] ^= 1 << bit;
    }
    if ((this.dead[node] >> port) & 1) {
      if (vcOf(pins[at + CONTROL]) > ADAPTIVE_VC) {
        pins[at] = pins[at + 1] = 0;
        pins[at + CONTROL] &= CREDITS;
      }
      pins[at + CONTROL] |= ALL_HELD;
    }
    if (fabric.tick >= fabric.stallsEnd) return;
    for (let vc = 0; vc <= ADAPTIVE_VC; vc++)
      if (fabric.stalled(channelOf(node, port, vc))) pins[at + CONTROL] |= 1 << (HOLD_SHIFT + vc);
  }

  private flips(node: number, port: number): boolean {
    const control = this.fabric.pins[node * WORDS + port * FLIT_WORDS + CONTROL];
    const isBody = (control & (VALID | HEAD)) === VALID && vcOf(control) <= ADAPTIVE_VC;
    return isBody && ((this.flipping[node] >> port) & 1) !== 0;
  }
}
