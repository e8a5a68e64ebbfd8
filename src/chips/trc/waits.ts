import { ON_THE_PINS, type Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import type { BootCheck } from './boot-check.js';
import { outputName } from './monitor.js';
import { CHANNELS, PROCESSOR, type Pinout } from './pins.js';
import type { Processors } from './processor.js';
import type { TrcRouters } from './router.js';
import { NONE } from './routing-chip.js';
import type { Wires } from './wires.js';

interface MachineParts {
  readonly fabric: Fabric;
  readonly pinout: Pinout;
  readonly routers: TrcRouters;
  readonly processors: Processors;
  readonly wires: Wires;
  readonly bootCheck: BootCheck;
  channel(node: number, lane: number): number;
  incoming(node: number, port: number): number;
}

/** The wait-for graph of a network that stands still. */
export function findWaits(machine: MachineParts): Wait[] {
  const { stalled, unacknowledged } = wireWaits(machine);
  // Of a channel's reasons to wait, the first found is the most telling.
  const best = new Map<number, Wait>();
  const add = (wait: Wait): void => {
    if (!best.has(wait.channel)) best.set(wait.channel, wait);
  };
  const inspector = new Inspector(machine, add);
  stalled.forEach(add);
  inspector.eachInput(inspector.latchedFlit);
  inspector.unbootedSenders();
  unacknowledged.forEach(add);
  inspector.eachInput(inspector.starvedOutput);
  inspector.eachInput(inspector.missingTail);
  // The pins' own account remains where a board's twin is not believed.
  return [...unacknowledged.filter((wait) => best.get(wait.channel) !== wait), ...best.values()];
}

function wireWaits({
  fabric,
  pinout,
  wires,
  processors,
}: MachineParts): Record<'stalled' | 'unacknowledged', Wait[]> {
  const { network } = fabric;
  const stalled: Wait[] = [];
  const unacknowledged: Wait[] = [];
  for (let node = 0, channel = 0; node < network.topology.nodes; node++) {
    for (let lane = 0; lane < pinout.lanes.length; lane++, channel++) {
      const { vc } = pinout.lanes[lane];
      const queued = lane === pinout.injectLane && processors.hasFlits(node);
      if ((wires.kept(channel - vc) >> vc) & 1)
        stalled.push({ channel, node: ON_THE_PINS, on: [], reason: 'it is stalled' });
      else if (queued || (wires.awaited(channel - vc) >> vc) & 1)
        unacknowledged.push({ channel, node: ON_THE_PINS, on: [], reason: 'its receiver gives no ACK' });
    }
  }
  return { stalled, unacknowledged };
}

type InputVisitor = (node: number, stage: number, input: number) => void;

/** The channels between cascaded chips have no lanes, so a wait on one is followed to a channel that has. */
class Inspector {
  constructor(
    private readonly machine: MachineParts,
    private readonly add: (wait: Wait) => void,
  ) {}

  eachInput(visit: InputVisitor): void {
    const { fabric, pinout, routers } = this.machine;
    for (let chip = 0; chip < fabric.network.topology.nodes * pinout.chips; chip++) {
      if (routers.chips.isEmpty(chip)) continue;
      for (let input = 0; input < CHANNELS; input++)
        visit(Math.floor(chip / pinout.chips), chip % pinout.chips, input);
    }
  }

  unbootedSenders(): void {
    const { machine } = this;
    for (let node = 0; node < machine.fabric.network.topology.nodes; node++) {
      const reason = machine.processors.hasFlits(node) && this.unbooted(node, 0);
      if (reason)
        this.add({ channel: machine.channel(node, machine.pinout.injectLane), node, on: [], reason });
    }
  }

  readonly latchedFlit: InputVisitor = (node, stage, input) => {
    const { routers, pinout, fabric } = this.machine;
    const { flit, output, holds } = routers.view(node, stage, input);
    if (flit === undefined || (input === PROCESSOR && stage > 0)) return;
    const [channel] = this.feeder(node, stage, input);
    const unbooted = this.unbooted(node, stage);
    if (unbooted || output === NONE) {
      this.add({ channel, node, on: [], reason: unbooted ?? 'its flit is about to be stripped' });
      return;
    }
    const place = `${outputName(pinout, stage, output)} at ${fabric.network.topology.name(node)}`;
    const reason = holds
      ? `its packet goes on by ${place}, which has no ACK`
      : `its header needs ${place}, which is taken`;
    const on = this.blocker(node, stage, output);
    const later = on.length === 0 ? this.unbooted(node, stage + 1) : undefined;
    this.add({ channel, node, on, reason: later ?? reason });
  };

  readonly starvedOutput: InputVisitor = (node, stage, input) => {
    const { output, holds } = this.machine.routers.view(node, stage, input);
    if (!holds || this.isInternal(stage, output)) return;
    const channel = this.machine.channel(node, 4 * stage + output);
    this.add({
      channel,
      node,
      on: this.feeder(node, stage, input),
      reason: 'the rest of its packet is there',
    });
  };

  readonly missingTail: InputVisitor = (node, stage, input) => {
    if (!this.machine.routers.view(node, stage, input).midPacket) return;
    for (const channel of this.feeder(node, stage, input))
      this.add({ channel, node, on: [], reason: 'its packet has no tail yet' });
  };

  /** Why a chip has not booted, if it has not. */
  private unbooted(node: number, stage: number): string | undefined {
    const { routers, pinout, bootCheck, fabric } = this.machine;
    if (stage >= pinout.chips || routers.chips.isReady(node * pinout.chips + stage)) return undefined;
    return `${fabric.network.topology.name(node)} has not booted: ${bootCheck.obstacle(node, stage)}`;
  }

  private isInternal(stage: number, output: number): boolean {
    return output === PROCESSOR && stage < this.machine.pinout.chips - 1;
  }

  /** The channel by which an input's packet enters the node; none if all of it is inside. */
  private feeder(node: number, stage: number, input: number): number[] {
    const { machine } = this;
    if (input < PROCESSOR) return [machine.incoming(node, 2 * stage + (input >> 1)) + (input & 1)];
    if (stage === 0) return [machine.channel(node, machine.pinout.injectLane)];
    return this.holder(node, stage - 1);
  }

  /** The feeder of the packet that holds the way from a chip to the next. */
  private holder(node: number, stage: number): number[] {
    const owner = this.machine.routers.chips.owner(node * this.machine.pinout.chips + stage, PROCESSOR);
    return owner === NONE ? [] : this.feeder(node, stage, owner);
  }

  /** The channel that must move before an output can; none if a chip that has not booted is in the way. */
  private blocker(node: number, stage: number, output: number): number[] {
    if (!this.isInternal(stage, output)) return [this.machine.channel(node, 4 * stage + output)];
    if (this.unbooted(node, stage + 1)) return [];
    const next = this.machine.routers.view(node, stage + 1, PROCESSOR);
    if (next.flit === undefined) return this.holder(node, stage);
    return next.output === NONE ? [] : this.blocker(node, stage + 1, next.output);
  }
}
