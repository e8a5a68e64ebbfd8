import type { FlitBuffer, Job, Machine, Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { lowestBit } from '../../core/node-set.js';
import { noMemory } from '../hosts.js';
import { ChannelDecoder } from './channel-decoder.js';
import { Hosts } from './hosts.js';
import type { Pinout } from './pins.js';
import type { Plan } from './plan.js';
import { VcRouters } from './router/router.js';
import { Inspector } from './waits.js';
import { Wires } from './wires.js';

export class VcMachine implements Machine {
  readonly routers: VcRouters;
  readonly write = noMemory;
  readonly read = noMemory;
  private readonly pinout: Pinout;
  private readonly wires: Wires;
  private readonly hosts: Hosts;
  private readonly decoder: ChannelDecoder;
  private readonly inspector: Inspector;
  /** For each node, its ports at an edge; and those of them whose far end has ever had anything to do. */
  private readonly edges: Int32Array;
  private readonly edgesInUse: Int32Array;

  constructor(
    private readonly plan: Plan,
    private readonly fabric: Fabric,
  ) {
    const { design, topology, peers, ports } = plan;
    this.pinout = design.pinout;
    this.routers = new VcRouters(design, topology.nodes, fabric.pins, fabric.state);
    this.wires = new Wires(plan, fabric);
    this.hosts = new Hosts(plan, fabric, this.wires.words);
    this.decoder = new ChannelDecoder(plan, fabric);
    this.inspector = new Inspector(plan, this.routers);
    this.edges = new Int32Array(topology.nodes);
    this.edgesInUse = fabric.state.int32(topology.nodes);
    peers.forEach((peer, end) => {
      if (peer < 0 && end % ports !== ports - 1) this.edges[Math.floor(end / ports)] |= 1 << (end % ports);
    });
  }

  wire(node: number): void {
    this.wires.wire(node);
  }

  listeners(node: number, port: number): readonly number[] {
    const { peers, ports } = this.plan;
    const peer = peers[node * ports + port];
    return peer < 0 ? [] : [Math.floor(peer / ports)];
  }

  copyOf(node: number, word: number): number {
    return this.wires.copyOf(node, word);
  }

  decode(node: number): boolean {
    const crossed = this.decoder.decode(node);
    return this.wires.clock(node) || crossed;
  }

  clockHost(node: number): boolean {
    const { words, out, host } = this.pinout;
    const outputs = node * words + out;
    const changed = this.hosts.clock(node, host, this.fabric.pins[outputs + host]);
    return (this.edges[node] !== 0 && this.clockEdges(node, outputs)) || changed;
  }

  queue(channel: number, job: Job): void {
    const { plan } = this;
    const node = Math.floor(channel / plan.lanes.length);
    const port = plan.portOf(channel);
    this.edgesInUse[node] |= 1 << port;
    this.hosts.queue(node * plan.ports + port, job);
  }

  waits(): Wait[] {
    return this.inspector.waits(this.hosts, this.decoder.owed);
  }

  releasedUntil(): number {
    return this.wires.releasedUntil[0];
  }

  inspect(node: number): FlitBuffer[] {
    return this.inspector.buffers(node);
  }

  private clockEdges(node: number, outputs: number): boolean {
    const { edgesInUse } = this;
    let changed = false;
    for (let edges = this.edges[node]; edges !== 0; edges &= edges - 1) {
      const port = lowestBit(edges);
      const heard = this.fabric.pins[outputs + port];
      if (heard !== 0) edgesInUse[node] |= 1 << port;
      if (edgesInUse[node] & (1 << port) && this.hosts.clock(node, port, heard)) changed = true;
    }
    return changed;
  }
}
