import { Backlog } from '../../core/backlog.js';
import type { Job } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import type { Design } from './design.js';
import { bootCycles, bootProgram } from './registers.js';

/** What drives each router's register port: its boot program, then a vector's programs, a write a cycle. */
export class Programs {
  /** Routers that a vector has programmed, and that may therefore have left the network's rules. */
  readonly programmed = new Set<number>();
  private readonly boot: Int32Array;
  private readonly bootCycles: number;
  private readonly backlog: Backlog;

  constructor(
    { grid, algorithm }: Design,
    private readonly fabric: Fabric,
  ) {
    this.bootCycles = bootCycles(grid);
    this.boot = new Int32Array(grid.nodes * this.bootCycles);
    for (let router = grid.firstRouter; router < grid.nodes; router++)
      this.boot.set(bootProgram(grid, algorithm, router), router * this.bootCycles);
    this.backlog = new Backlog(grid.nodes, fabric.state);
  }

  queue(router: number, job: Job): void {
    this.backlog.push(router, job);
    this.programmed.add(router);
  }

  /** The word on the router's register port in this tick. */
  word(router: number): number {
    const { tick } = this.fabric;
    if (tick < 2 * this.bootCycles) return this.boot[router * this.bootCycles + (tick >> 1)];
    return this.backlog.has(router) ? this.backlog.peek(router) : 0;
  }

  clock(router: number, secondEdge: boolean): boolean {
    if (this.fabric.tick < 2 * this.bootCycles) return true;
    if (!this.backlog.has(router)) return false;
    if (secondEdge) this.backlog.shift(router);
    this.fabric.working();
    return true;
  }
}
