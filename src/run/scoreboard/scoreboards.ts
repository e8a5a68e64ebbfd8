import type { Failure } from '../../base/errors.js';
import type { TraceBatch } from '../../core/batch.js';
import type { CompareLevel } from '../../core/chip.js';
import type { Emulator } from '../../core/emulator.js';
import type { DetachedRouter, NetlistRouters } from '../../netlist/routers.js';
import type { TimedFailure } from '../../trace/channel-failure.js';
import type { BoardSlot } from '../sync/driver.js';
import { drain } from './drain.js';
import { Scoreboard } from './scoreboard.js';

/** A drain waits this many cycles longer than the quiet window before it calls a packet lost. */
export const PATIENCE = 1024;

const UNDRAINED = 'the packets and credits that an emulated router still owes, since it is not drained';

export interface Watched {
  /** The boards whose outputs drive the network. */
  readonly slots: readonly BoardSlot[];
  /** Other nodes to watch. Of these, only netlists can be drained. */
  readonly nodes: readonly number[];
  readonly netlists?: { readonly nodes: readonly number[]; readonly routers: NetlistRouters };
  readonly compare: CompareLevel;
  readonly quietWindow: number;
  readonly accounting: boolean;
  readonly unjudged: Set<string>;
}

/** The scoreboards of one run. */
export class Scoreboards {
  readonly all: readonly Scoreboard[];
  private readonly quiet: number;
  /** The twins do not follow a drain. */
  private draining = false;

  constructor(
    private readonly emulator: Emulator,
    private readonly watched: Watched,
  ) {
    const { network } = emulator;
    const boards = network.design.ports ? watched.slots.map(({ node }) => node) : [];
    const designs = [...boards, ...(watched.netlists?.nodes ?? [])];
    const quiet = (this.quiet = watched.quietWindow * network.design.ticksPerCycle);
    this.all = [...new Set([...boards, ...watched.nodes])].map((node) => {
      const hasTwin = boards.includes(node) && !network.routerAt(node).wrapped;
      const equalsModel = (tick: number): boolean =>
        hasTwin && !this.draining && tick < emulator.divergedAt(node);
      const feeds = (other: number): boolean =>
        network.lanes.some((_, lane) => network.neighbour(other * network.lanes.length + lane) === node);
      return new Scoreboard(network, node, {
        ...watched,
        quiet,
        equalsModel,
        emulatedNeighbours: !designs.some(feeds),
      });
    });
  }

  /** Whether some router holds flits that no channel shows. */
  get holding(): boolean {
    return this.all.some(({ holding }) => holding);
  }

  /** Takes the run's next batch, and returns its first violation. */
  accept(batch: TraceBatch): TimedFailure | undefined {
    return this.all
      .flatMap((scoreboard) => scoreboard.accept(batch) ?? [])
      .sort((a, b) => a.tick - b.tick)
      .at(0);
  }

  /** For a network in which nothing moves or is seen to wait: the failure for packets inside a router, if any. */
  blockage(): Failure | undefined {
    for (const scoreboard of this.all) scoreboard.rest();
    return this.all.flatMap((scoreboard) => scoreboard.blockage() ?? []).at(0);
  }

  /** For a run that has failed. A packet that has begun to leave may show the cause. */
  checkOpenPackets(): void {
    for (const scoreboard of this.all) scoreboard.checkOpenPackets();
  }

  /**
   * Ends the run. A board is drained if it still owes something, or if the network was `heldUp` when it last settled,
   * since flits that it has invented may then be waiting too. If the run ends without settling, a tick or two with
   * every output accepted show whether one is.
   */
  async finish(idle: boolean, heldUp: boolean): Promise<void> {
    const { network } = this.emulator;
    const { netlists } = this.watched;
    this.checkOpenPackets();
    this.draining = true;
    for (const scoreboard of this.all) {
      const stream = this.watched.slots.find(({ node }) => node === scoreboard.node)?.stream;
      const { following, owing } = scoreboard;
      const quiet = heldUp || owing ? this.quiet : network.design.ticksPerCycle;
      const isDue = following ? !idle || owing : idle && owing;
      const empty = (router: DetachedRouter): Promise<void> =>
        drain(scoreboard, router, quiet, PATIENCE * network.design.ticksPerCycle);
      if (isDue && stream) await empty(stream);
      else if (isDue && netlists?.nodes.includes(scoreboard.node))
        await netlists.routers.detached(scoreboard.node, empty);
      else if (idle) scoreboard.checkAtRest();
      scoreboard.noteDebts();
    }
  }

  /** For the end of a run. A model is not drained, so a packet that it has lost looks like one that it holds. */
  noteUndrained(): void {
    const { slots, netlists, unjudged } = this.watched;
    const drainable = [...slots.map(({ node }) => node), ...(netlists?.nodes ?? [])];
    if (this.all.some(({ node, owing }) => owing && !drainable.includes(node))) unjudged.add(UNDRAINED);
  }

  /**
   * Why a router was not held to all that entered it. An idle board that did just what its twin did, and had no drain,
   * needs no more, unless the scoreboard has seen both go wrong.
   */
  gaps(idle: boolean): string[] {
    const { emulator } = this;
    const { network } = emulator;
    return this.all.flatMap(({ node, tick, disputed, doubt, gap = doubt }) => {
      const isBoard = this.watched.slots.some((slot) => slot.node === node);
      const asTwin = isBoard && !network.routerAt(node).wrapped && emulator.divergedAt(node) === Infinity;
      const isVouchedFor = idle && asTwin && tick === emulator.tick && !disputed && doubt === undefined;
      if (gap === undefined || isVouchedFor) return [];
      return `the scoreboard could not judge the ${isBoard ? 'board' : 'router'} at ${network.topology.name(node)}: ${gap}`;
    });
  }
}
