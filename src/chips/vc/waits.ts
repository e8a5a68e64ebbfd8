import { plural } from '../../base/text.js';
import { ON_THE_PINS, type FlitBuffer, type Wait } from '../../core/chip.js';
import { FLIT } from './flit.js';
import type { Hosts } from './hosts.js';
import { VC_SHIFT } from './pins.js';
import type { Plan } from './plan.js';
import type { VcRouters } from './router/router.js';
import { portOf } from './routing/choice.js';

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** Reads the modelled routers' state, to say what each queue holds and waits for. */
export class Inspector {
  constructor(
    private readonly plan: Plan,
    private readonly routers: VcRouters,
  ) {}

  buffers(node: number): FlitBuffer[] {
    return [...this.inputBuffers(node), ...this.outputBuffers(node)];
  }

  private outputBuffers(node: number): FlitBuffer[] {
    const { outputs } = this.routers;
    if (!outputs) return [];
    return upTo(this.plan.ports).map((port) => ({
      name: `${this.plan.design.pinout.portName(port, 'out')} output`,
      capacity: outputs.size,
      flits: outputs.waiting(node, port).map((word) => BigInt(word & FLIT)),
      connection: '',
    }));
  }

  private inputBuffers(node: number): FlitBuffer[] {
    const { registers } = this.routers;
    const { pinout } = this.plan.design;
    const { vcBits, vcMask, damqBits, slots, queues, buffer } = registers;
    const inputs = upTo(slots).filter((slot) => (slot & vcMask) < this.plan.vcs);
    return inputs.map((slot) => {
      const own = upTo(1 << damqBits).map((output) => (slot << damqBits) | output);
      const flits = own.flatMap((queue) => {
        const at = node * queues + queue;
        return upTo(registers.length[at]).map((i) => BigInt(registers.flits[registers.position(at, i)]));
      });
      const connections = own.map((queue) => this.connection(node, queue)).filter((text) => text !== '');
      const name = `${pinout.portName(slot >> vcBits, 'in')} vc ${slot & vcMask}`;
      return { name, capacity: buffer, flits, connection: connections.join(', ') };
    });
  }

  /** `owed` counts each channel's missing credits, which holds for a board too. */
  waits(hosts: Hosts, owed: Int32Array): Wait[] {
    const { plan } = this;
    const waits: Wait[] = [];
    const fromPins = (channel: number, reason: string): number =>
      waits.push({ channel, node: ON_THE_PINS, on: [], reason });
    plan.peers.forEach((peer, end) => {
      const [node, port] = [Math.floor(end / plan.ports), end % plan.ports];
      for (const vc of peer < 0 ? this.vcsOf(hosts.awaitedVcs(node, port)) : [])
        fromPins(plan.entering(node, port, vc), 'its host has flits left to send');
    });
    owed.forEach((credits, channel) => {
      if (credits > 0) fromPins(channel, `its receiver has not returned ${plural(credits, 'credit')}`);
    });
    // A channel's last wait counts, and only its receiver's can be part of a cycle.
    for (let node = 0; node < plan.topology.nodes; node++) waits.push(...this.outputWaits(node));
    for (let node = 0; node < plan.topology.nodes; node++) waits.push(...this.waitsAt(node));
    return waits;
  }

  private waitsAt(node: number): Wait[] {
    const { registers } = this.routers;
    const byChannel = new Map<number, Wait>();
    for (let queue = 0; queue < registers.queues; queue++) {
      const channel = this.channelInto(node, queue);
      const wait = this.waitOf(node, queue);
      // The queues of a DAMQ share a channel.
      if (wait)
        byChannel.set(channel, {
          ...wait,
          channel,
          node,
          on: [...wait.on, ...(byChannel.get(channel)?.on ?? [])],
        });
    }
    return [...byChannel.values()];
  }

  private outputWaits(node: number): Wait[] {
    const { plan, routers } = this;
    return upTo(plan.ports).flatMap((port) =>
      (routers.outputs?.waiting(node, port) ?? []).slice(0, 1).map((word) => ({
        channel: plan.leaving(node, port, word >> VC_SHIFT),
        node,
        on: [],
        reason: 'its sender lacks the token',
      })),
    );
  }

  private waitOf(node: number, queue: number): Pick<Wait, 'on' | 'reason'> | undefined {
    const { registers } = this.routers;
    const { active, waiting, filled, spent, slots } = registers;
    const target = registers.target[node * registers.queues + queue];
    if (!registers.has(filled, node, queue)) {
      const unacknowledged = this.plan.design.switching.acknowledges && spent[node * slots + target] > 0;
      if (!unacknowledged || !registers.has(active, node, queue)) return undefined;
      return { on: [this.channelOut(node, target)], reason: 'its head is not acknowledged' };
    }
    if (registers.has(active, node, queue)) {
      if (spent[node * slots + target] < registers.buffer)
        return { on: [], reason: 'its output lacks the token' };
      return { on: [this.channelOut(node, target)], reason: 'it has no credit' };
    }
    if (!registers.has(waiting, node, queue)) return { on: [], reason: 'its tail has not arrived' };
    const on = this.permitted(node, queue).flatMap((slot) => {
      const holders = upTo(registers.queues).filter(
        (other) => other !== queue && this.held(node, other).includes(slot),
      );
      const channels = holders.map((holder) => this.channelInto(node, holder));
      const others = channels.filter((channel) => channel !== this.channelInto(node, queue));
      return spent[node * slots + slot] > 0 ? [this.channelOut(node, slot), ...others] : others;
    });
    return { on, reason: 'no VC that it may take is open' };
  }

  /** The output slots that a waiting head may take. */
  private permitted(node: number, queue: number): number[] {
    const { registers } = this.routers;
    const { routes, places } = this.plan;
    const { vcBits, vcMask, wanted, flits } = registers;
    const at = node * registers.queues + queue;
    const head = flits[registers.position(at, 0)];
    const choices = wanted[at]
      ? [wanted[at]]
      : [...routes.choices.subarray(0, routes.list(places[node], head, queue >> vcBits, queue & vcMask))];
    return choices.flatMap((choice) => this.vcsOf(choice).map((vc) => (portOf(choice) << vcBits) | vc));
  }

  private held(node: number, queue: number): number[] {
    const { registers, forks } = this.routers;
    const at = node * registers.queues + queue;
    const branches = forks?.held(at) ?? [];
    return branches.length === 0 && registers.has(registers.active, node, queue)
      ? [registers.target[at]]
      : branches;
  }

  private connection(node: number, queue: number): string {
    const { registers } = this.routers;
    const port = (slot: number): string => this.plan.design.pinout.portName(slot >> registers.vcBits, 'out');
    if (registers.has(registers.waiting, node, queue))
      return `waits for ${[...new Set(this.permitted(node, queue).map(port))].join(' or ')}`;
    return this.held(node, queue)
      .map((slot) => `${port(slot)} vc ${slot & registers.vcMask}`)
      .join(', ');
  }

  private vcsOf(mask: number): number[] {
    return upTo(this.plan.vcs).filter((vc) => mask & (1 << vc));
  }

  private channelInto(node: number, queue: number): number {
    const { vcBits, vcMask, damqBits } = this.routers.registers;
    return this.plan.entering(node, queue >> (damqBits + vcBits), (queue >> damqBits) & vcMask);
  }

  private channelOut(node: number, slot: number): number {
    const { vcBits, vcMask } = this.routers.registers;
    return this.plan.leaving(node, slot >> vcBits, slot & vcMask);
  }
}
