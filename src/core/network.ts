/** A chip, its network, and the fabric on which that runs. Their types refer to one another, so they share a file. */
import type { ZodRawShape } from 'zod';
import type { Failure } from '../base/errors.js';
import { Alarms } from './alarms.js';
import { flitRow } from './batch.js';
import { Channels } from './channels.js';
import type {
  Alone,
  ChipOptions,
  CompareLevel,
  Handshake,
  Lane,
  Machine,
  NetworkConfig,
  PacketFormat,
  PacketSource,
  RouterDesign,
  RoutingFunction,
  StepCompiler,
} from './chip.js';
import { NodeSet } from './node-set.js';
import type { PinAdapter } from './pin-adapter.js';
import type { PinLayout } from './pins.js';
import type { PortListener, PortMonitor } from './ports.js';
import { Rows } from './rows.js';
import { State } from './state.js';
import type { Topology } from './topology.js';

/** An entry of the chip registry. Its methods throw a `FieldError` for what the chip cannot do. */
export interface Chip {
  readonly name: string;
  /** What a trace must store of a chip that is not bundled: a chip.yaml's content, or null for a model in code. */
  readonly description?: object | null;
  /** The path of that chip.yaml, if it was read from one. */
  readonly file?: string;
  /** The keys of a network's `options`. They are checked before the chip sees them. */
  readonly options: ZodRawShape;
  /** The options whose value a file may give as the path of another YAML file. The chip sees that one's content. */
  readonly fileOptions?: readonly string[];
  /** The keys that `send` takes besides `from`, `to` and `data`, checked likewise. */
  readonly sendExtras: ZodRawShape;
  /** The router alone, as a board holds it. */
  router(options: ChipOptions): RouterDesign;
  /** For a chip that is built anew for each place in a network: the options of the router at a node. */
  nodeOptions?(node: number, coordinates: readonly number[]): ChipOptions;
  network(config: NetworkConfig): NetworkDesign;
}

/** A chip set up for one topology. */
export interface NetworkDesign {
  readonly topology: Topology;
  readonly router: RouterDesign;
  readonly lanes: readonly Lane[];
  readonly flitBits: number;
  readonly ticksPerCycle: number;
  /** Ticks that the hosts take to set their routers up, before the first step or packet. */
  readonly bootTicks: number;
  readonly defaultCompare: CompareLevel;
  /** Timing decides the order of one flow's packets, so comparing flits does not judge it. */
  readonly unordered?: boolean;
  /** Timing decides which links a packet takes, so comparing flits judges only the ways in and out. */
  readonly adaptive?: boolean;
  /** The most ticks that a flit takes to cross the empty network, where slow routers could pass for a livelock. */
  readonly longestTransit?: number;
  /** For a user's design: plain emulated routers can be a board's neighbours. */
  readonly hasStandIns?: boolean;
  readonly alone?: Alone;
  readonly packets: PacketFormat;
  /** The flits of the packet that a source has next for a host, and the channel on which they would enter. */
  nextPacket?(
    source: PacketSource,
    host: number,
  ): { readonly channel: number; readonly flits: readonly bigint[] };
  readonly steps: StepCompiler;
  /** The routing function, for a static deadlock check. */
  readonly routing?: RoutingFunction;
  /** What one node's pins say about a channel that it drives. The monitor shows it for recordings and boards too. */
  handshake(lane: number, pins: Int32Array): Handshake;
  /** For the scoreboard. `router` is the one at that node, which a network's `nodes` may have replaced. */
  ports?(listener: PortListener, node: number, router: RouterDesign): PortMonitor;
  build(fabric: Fabric): Machine;
}

/** A described network: it has no state, and any number of runs can share it. */
export class Network extends Channels {
  readonly design: NetworkDesign;
  readonly layout: PinLayout;
  /** The nodes whose boards hold another chip. */
  readonly adapters = new Map<number, PinAdapter>();

  constructor(
    readonly chip: Chip,
    readonly config: NetworkConfig,
  ) {
    const design = chip.network(config);
    super(design.topology, design.lanes);
    this.design = design;
    this.layout = design.router.layout;
  }

  /** The router that a board at this node must hold. */
  routerAt(node: number): RouterDesign {
    const { chip, config, topology } = this;
    const adapter = this.adapters.get(node);
    if (adapter || !chip.nodeOptions || this.design.alone) return adapter?.design ?? this.design.router;
    return chip.router({ ...chip.nodeOptions(node, topology.coordinates(node)), ...config.options });
  }

  /** How many hosts its traffic has. */
  get hosts(): number {
    return this.design.alone?.inputs.length ?? this.topology.hosts;
  }

  /** Whether a lane's packets come from a host, as those at every input of a router alone do. */
  isFromHost({ role }: Lane): boolean {
    return role === 'inject' || (role === 'edge' && this.design.alone !== undefined);
  }

  cycleOf(tick: number): number {
    return Math.floor(tick / this.design.ticksPerCycle);
  }

  describe(): string {
    return `${this.chip.name} ${this.topology.describe()}`;
  }
}

export type SourceFactory = (state: State) => PacketSource;

/** What the core gives a chip's machine: the pins, the time, and methods to report flits and violations. */
export class Fabric {
  readonly state = new State();
  /** Every node's pins, `layout.words` each. */
  readonly pins: Int32Array;
  readonly source: PacketSource | undefined;

  tick = 0;
  /** The tick after the last in which a flit moved or a host did some work. */
  activeUntil = 0;
  /** The tick after the last in which a flit entered or left the network. */
  progressUntil = 0;
  /** The first protocol violation. It ends the run. */
  violation: Failure | undefined;

  readonly awake: NodeSet;
  readonly alarms: Alarms;
  readonly flits = new Rows();
  readonly births = new Rows();
  batchStart = 0;

  /** For each channel that was ever stalled, the tick when that ends. */
  readonly stalls = new Map<number, number>();
  stallsEnd: number;
  /** Nodes whose inputs a vector has driven. Their neighbours are no longer checked against the protocol's rules. */
  readonly tampered = new Set<number>();

  private readonly flitRow: number;
  /** For each host, the tick of the alarm that `due` has set. */
  private readonly nextPacket: Float64Array;
  /** For each channel, whether it is a way into or out of the network. */
  private readonly boundary: Uint8Array;

  constructor(
    readonly network: Network,
    source?: SourceFactory,
  ) {
    const { topology, layout } = network;
    this.pins = this.state.int32(topology.nodes * layout.words);
    this.awake = new NodeSet(topology.nodes, this.state);
    this.alarms = new Alarms(topology.nodes, this.state);
    this.source = source?.(this.state);
    this.stallsEnd = this.source?.stalls?.end ?? 0;
    this.nextPacket = this.state.float64(source ? topology.hosts : 0);
    this.flitRow = flitRow(network.design.flitBits);
    this.boundary = network.perChannel(({ role }) => Number(role !== 'link'));
  }

  /** Reports a flit of up to 96 bits. */
  flit(channel: number, low: number, middle = 0, high = 0): void {
    const width = this.flitRow;
    const at = this.flits.reserve(width);
    const { values } = this.flits;
    values[at] = this.tick - this.batchStart;
    values[at + 1] = channel;
    values[at + 2] = low;
    if (width > 3) values[at + 3] = middle;
    if (width > 4) values[at + 4] = high;
    this.activeUntil = this.tick + 1;
    if (this.boundary[channel]) this.progressUntil = this.tick + 1;
  }

  /** Reports a flit of any width. The caller writes its words to `flits.values`, from the index returned. */
  wideFlit(channel: number): number {
    this.flit(channel, 0);
    return this.flits.length - this.flitRow + 2;
  }

  /** Whether the traffic source has a packet for the host by now. If not, the host is woken when it has. */
  due(host: number): boolean {
    const { source, nextPacket, tick } = this;
    if (!source || (tick < nextPacket[host] && this.alarms.isSet(host))) return false;
    const created = source.created(host);
    if (created <= tick) return true;
    if (created < Infinity) this.alarms.set(host, (nextPacket[host] = created));
    return false;
  }

  /** Says that the next packet on the node's `inject` channel was created in tick `created`, and must arrive. */
  born(node: number, created: number): void {
    this.births.add(this.tick - this.batchStart, node, this.tick - created);
  }

  /** Says that something is under way that moves no flit, so that the network is not yet quiet. */
  working(): void {
    this.activeUntil = this.progressUntil = this.tick + 1;
  }

  /** Says that flits move unseen within a slow router. Unlike `working`, it cannot hide a livelock. */
  movingInside(): void {
    this.activeUntil = this.tick + 1;
  }

  /** @deprecated Use `movingInside`. */
  stirring(): void {
    this.movingInside();
  }

  violate(node: number, port: string, summary: string, details: readonly string[] = []): void {
    const { network } = this;
    const cycle = network.cycleOf(this.tick);
    this.violation ??= { kind: 'protocol', summary, cycle, node: network.topology.name(node), port, details };
  }

  /** Whether a vector or the traffic has told this channel's receiver to refuse flits. */
  stalled(channel: number): boolean {
    const { tick } = this;
    return (
      tick < this.stallsEnd &&
      (tick < (this.stalls.get(channel) ?? 0) || this.source?.stalls?.has(channel, tick) === true)
    );
  }
}
