/** The parts that a chip implements. `Chip`, in network.ts, puts them together. */
import type { Pin, PinLayout } from './pins.js';
import type { PinTable } from './pin-table.js';
import type { Dice } from './random.js';
import type { State } from './state.js';
import type { TopologyKind } from './topology.js';

export const COMPARE_LEVELS = ['cycle', 'flit', 'packet'] as const;
/** What must agree with the model: every pin in every tick, each flow's flits in order, or the packets delivered. */
export type CompareLevel = (typeof COMPARE_LEVELS)[number];

/** A network's `options`, whose keys each chip defines. */
export type ChipOptions = Readonly<Record<string, unknown>>;

/** A network file's content. */
export interface NetworkConfig {
  readonly chip: string;
  readonly topology: TopologyKind;
  readonly size: readonly number[];
  /** Each output port is wired to the matching input of its own node, so that one router can be tested alone. */
  readonly loopback?: boolean;
  readonly options?: ChipOptions;
  /** Every node that has no board is the chip's Verilog, simulated as a netlist. */
  readonly routers?: 'rtl';
  /** Only this node's router exists, and traffic is between its ports. */
  readonly alone?: readonly number[];
  /** Single nodes whose boards hold another chip that speaks the same channels. */
  readonly nodes?: readonly { readonly node: readonly number[] | string; readonly chip: string }[];
}

/** The options that tell a router from others with the same pins, so that a board with other options is not blamed. */
export interface Variant {
  /** Leave out those that the pin layout tells, and those that concern only the hosts or the network. */
  readonly options: ChipOptions;
  /** Boards are flashed with a hash of what differs from these, so they must not change in a later release. */
  readonly defaults: ChipOptions;
  /** The keys that change only timing or the size of hidden buffers, and so matter only when comparing cycles. */
  readonly timing?: readonly string[];
  /** Those of `timing` that the Verilog has at their defaults, whatever is asked. */
  readonly modelOnly?: readonly string[];
}

/** A router as its pins. */
export interface RouterDesign {
  readonly chip: string;
  readonly layout: PinLayout;
  /** Without it, any board with these pins fits. */
  readonly variant?: Variant;
  /** Holding this input at `level` for `ticks`, with all others at 0, gives the model's initial state. */
  readonly reset: {
    readonly pin: string;
    readonly level: 0 | 1;
    readonly ticks: number;
    /** The ticks after that in which a user's design may still be in reset. */
    readonly wait?: number;
  };
  /** The model of `count` routers, whose pins stand in `pins`, `layout.words` each. */
  model(count: number, pins: Int32Array, state: State): Routers;
  /** Faults that need knowledge of the chip, by name. Every chip has `drop-flit`, `repeat-flit` and `delay`. */
  readonly faults: Readonly<Record<string, Fault>>;
  /** A small network of this router, in which traffic keeps the first one busy. */
  readonly sampleNetwork: NetworkConfig;
  /** Why a bit does nothing, if it is an input that the router ignores or an output that is always 0. */
  inertBit?(pin: Pin, bit: number): string | undefined;
  /** Why swapping a bit with the next changes nothing, where they are not both inert. */
  harmlessSwap?(pin: Pin, bit: number): string | undefined;
  /** Whether a packet that enters by one link port can leave by another. Default: in dimension order. */
  canTurn?(from: string, to: string): boolean;
  /** If false, its host cannot send to itself, and traffic has no such packets. */
  readonly sendsToSelf?: boolean;
  /** Present if the real chip has no clock. A board of it may then answer its inputs within a tick. */
  readonly selfTimed?: {
    /** Inputs that make a router which has just been reset change an output. The others are 0. */
    readonly request: Readonly<Record<string, number>>;
    /** What samples cannot show, if a router's outputs went from `before` to `after` between two of them. */
    unseen?(before: Int32Array, after: Int32Array): string | undefined;
  };
  /** The same router in Verilog, written apart from the model. */
  hdl(): Hdl;
  /** Present for a user's design. It has no `model` and no `faults` until its netlist has been made. */
  readonly wrapped?: {
    /** The content of its chip.yaml. */
    readonly description?: object;
    /** Some output depends on an input within a cycle. */
    readonly combinational: boolean;
    /** Its channels' wires, lowest bit first, by names that designs with the same channels share. */
    readonly signals: ReadonlyMap<string, readonly WireBit[]>;
    readonly channels: readonly WrappedChannel[];
    /** Nobody has checked some of those yet. */
    readonly hasGuesses?: boolean;
    /** The outputs that must never be unknown after a reset, since they move a flit or a credit. */
    readonly controls?: readonly WireBit[];
    /** Those that must be known once `reset.wait` is over: the ready wires, and the error output. */
    readonly lateControls?: readonly WireBit[];
    /** High while the design is held in reset. */
    readonly inReset?: WireBit;
    /** The faults that act on the flits of this model of it. */
    faults?(model: RouterDesign['model']): RouterDesign['faults'];
    /** The data wires of a lane. */
    flitOn?(lane: number, pins: Int32Array): bigint;
    /** A node's words while nothing drives them. */
    restingPins(node: number, coordinates: readonly number[]): Int32Array;
  };
}

/** Bit `at` of a node's words. */
export interface WireBit {
  readonly at: number;
  readonly inverted: boolean;
}

/** A channel's two control wires in one tick: valid or req, and ready, credit or ack. */
export interface ControlWires {
  readonly forward: boolean;
  readonly back: boolean;
}

/** A channel of a user's design. */
export interface WrappedChannel {
  /** Absent if it carries no flits. */
  readonly port?: string;
  readonly direction: 'in' | 'out';
  readonly data: readonly WireBit[];
  readonly forward: WireBit;
  readonly back: WireBit;
  /** Whether a flit is on offer or crosses in this tick. If not, the data means nothing. */
  readonly carries: (now: ControlWires, before: ControlWires) => boolean;
}

/** Where a router's Verilog is, and how its ports map to the pins. */
export interface Hdl {
  readonly top: string;
  /** Absolute paths. */
  readonly files: readonly string[];
  /** Text is a string parameter, unless it is a sized number such as 8'hff. */
  readonly parameters: Readonly<Record<string, number | string>>;
  readonly includes?: readonly string[];
  readonly defines?: Readonly<Record<string, number | string>>;
  /** Read .v files as SystemVerilog too. */
  readonly systemVerilog?: boolean;
  readonly clock: string;
  /** The clock rests high, so that each pulse begins with its falling edge. */
  readonly fallsFirst?: boolean;
  /** Each is driven with input pin `value` while input pin `enable` is high, and sampled as the output pin `port`. */
  readonly inouts?: readonly { readonly port: string; readonly value: string; readonly enable: string }[];
  /** The module's port for a pin. Pins that share one are joined, the layout's first in the lowest bits. */
  port(pin: Pin): string;
}

/** The model of some routers, whose state lives in a `State`. */
export interface Routers {
  /**
   * One clock edge: reads the node's inputs and writes all its outputs. Outputs follow from the state alone, and
   * are never read back, since a board's may replace them. Returns false only if nothing changed, and nothing
   * would on further edges with the same inputs.
   */
  clock(node: number): boolean;
  /**
   * For a netlist, whose outputs can depend on its inputs within a tick: writes the outputs for the present inputs.
   * Returns false only if none changed.
   */
  settle?(node: number): boolean;
}

/** A way in which a virtual board's router can be wrong. It starts afresh at each reset. */
export interface Fault {
  readonly help: string;
  /** Its numeric parameters, with their defaults. */
  readonly parameters: Readonly<Record<string, number>>;
  /** One faulty router on `pins`. */
  create(pins: Int32Array, state: State, parameters: Readonly<Record<string, number>>): Routers;
}

/** A channel as every node has it. Channel numbers are `node * lanes.length + lane`. */
export interface Lane {
  readonly port: string;
  readonly vc: number;
  /** A `link` leaves by its port. An `edge` lane enters by its port, from outside a mesh. */
  readonly role: 'link' | 'inject' | 'eject' | 'edge';
  /** Timing decides which VC of this port a packet takes, so flows are compared across all of them. */
  readonly pooled?: boolean;
  /** Where the route, not timing, decides between sets of a port's pooled VCs: this one's set. */
  readonly vcClass?: number;
  /** It has no flow control, so it is never blocked. */
  readonly unstoppable?: boolean;
}

/**
 * Every way that a packet for one host can go, whatever the traffic. Following `next` from `first` reaches each
 * state that such a packet can be in; a hop's `channel` and `state` identify it, for one destination.
 */
export interface RoutingFunction {
  /** The `inject` channels that a packet can start on. */
  first(source: number, destination: number): Hop[];
  /** The `link` or `eject` channels that a packet which holds `hop` may take next. None after an `eject`. */
  next(hop: Hop, destination: number): Hop[];
  /** What keeps the network free of deadlock in spite of cycles, if channel dependencies cannot show it. */
  readonly caveat?: string;
}

export interface Hop {
  readonly channel: number;
  /** What else steers the packet once it is on this channel, such as a count in its header. */
  readonly state: number;
  /** The channel belongs to the routing subfunction, whose extended graph must be acyclic. Without one, all do. */
  readonly escape: boolean;
}

/** The state of a channel's flow control, as its pins show it. */
export interface Handshake {
  /** Its receiver refuses flits, or its sender waits for something else. */
  readonly blocked: boolean;
  /** A word or two, such as "token" or "Ack"; empty if there is nothing to say. */
  readonly note: string;
}

/** A place in a router that holds flits. */
export interface FlitBuffer {
  readonly name: string;
  readonly capacity: number;
  /** Front first. */
  readonly flits: readonly bigint[];
  /** Where its packet is going, such as "x+" or "waits for y-"; empty if nowhere. */
  readonly connection: string;
}

/** A host that must receive a packet. `tag` is what else must arrive intact, such as an address. */
export interface Destination {
  readonly node: number;
  readonly tag: number;
}

/** How a packet differs from one that carries data from host to host, by a fixed way and in order. */
export interface PacketTraits {
  /** It must arrive, but is no delivery: an acknowledgement, or a request for data. */
  readonly unlisted?: boolean;
  /** Routers make or consume such packets, so no account is kept of them. */
  readonly untracked?: boolean;
  /** A request's number at its source. The packet that `answers` it there counts as created with it. */
  readonly asks?: number;
  readonly answers?: number;
  /** As a `NetworkDesign`'s, for this packet alone. */
  readonly adaptive?: boolean;
  readonly unordered?: boolean;
  /** Timing decides which of these packets are ORed into one, so comparing flits judges only which bits they ever set. */
  readonly merged?: boolean;
}

/** How flits make packets. `flits` is always one packet so far on one channel, as words. */
export interface PacketFormat {
  /** Width of a payload value. */
  readonly wordBits: number;
  /** The legal length, in flits, for a wanted one or for the default. Throws if there is none. */
  length(wanted?: number): number;
  complete(flits: readonly number[], lane: Lane): boolean;
  /** The payload, as words. It is the same on every channel of the packet's way. */
  payload(flits: readonly number[], lane: Lane): number[];
  /** Where a packet that enters `source` by an `inject` or `edge` lane must arrive. */
  destinations(flits: readonly number[], source: number, lane: Lane): Destination[];
  /** Random traffic is requests, and what is delivered is their answers. */
  readonly answered?: boolean;
  /** Must follow from the packet's first flit. */
  traits?(flits: readonly number[], lane: Lane): PacketTraits;
  /** The tag of an ejected packet. */
  tag(flits: readonly number[]): number;
  /** A few words on the last flit, such as "header to 1,2". */
  describe(flits: readonly number[], lane: Lane): string;
}

/** A vector's `send` step, with its nodes as numbers and the chip's own keys in `extras`. */
export interface Send {
  readonly from: number;
  readonly to: readonly number[];
  readonly data: readonly bigint[];
  readonly extras: ChipOptions;
}

/** Numbers that only the chip's own hosts understand. */
export type Job = readonly number[];

/** A `program`, a `drive`, an `inject` or a `table` that expects nothing, with its node as a number. */
export type RandomStep = { readonly node: number } & (
  | { readonly text: string }
  | { readonly pins: Readonly<Record<string, number>> }
  | { readonly port: string; readonly flits: readonly bigint[] }
  | { readonly table: PinTable }
);

/** Checks a vector's steps before anything runs, and turns them into jobs. Throws a `FieldError`. */
export interface StepCompiler {
  send(send: Send): Job;
  inject(flits: readonly bigint[]): Job;
  program(text: string): Job;
  /** For coverage: the kinds of instruction that the chip has, and those in a job from `program`. */
  readonly instructions?: { readonly names: readonly string[]; of(job: Job): string[] };
  /**
   * These two are for a `traffic` step, whose seed must give the same in every release. This gives a packet random
   * extras; with `mayJam` also those that can deadlock a sound network.
   */
  vary?(send: Send, dice: Dice, mayJam: boolean): Send;
  /** For ever, and for each burst: what sets the router `node` up in another way, and the raw flits that try it. */
  randomSteps?(node: number, dice: Dice): Iterator<RandomStep[], never>;
  /** Checks that a host has `count` words of memory from `address`. */
  memory(address: number, count: number): void;
}

/** The `node` of a wait that the pins show, so that it holds for a board too. */
export const ON_THE_PINS = -1;

/** The flits of `channel` cannot move, because of `reason` at `node`. */
export interface Wait {
  readonly channel: number;
  /** Or `ON_THE_PINS`, which is −1. */
  readonly node: number;
  /** The channels that must move first. None if the cause lies outside the network. */
  readonly on: readonly number[];
  readonly reason: string;
}

/** One running network. The methods that return a boolean follow the rule of `Routers.clock`. */
export interface Machine {
  readonly routers: Routers;
  /**
   * Sets the node's inputs from the outputs around it and from its host. It may be repeated within a tick, so it
   * reports no flit, birth or violation.
   */
  wire(node: number): void;
  /** The other nodes whose `wire` or `decode` reads this output word of `node`. */
  listeners(node: number, outputWord: number): readonly number[];
  /**
   * The slot that this word of the node's pins always equals under generated traffic, or −1: usually the output that
   * `wire` copies to it. That slot must be no copy itself. A recording then need not hold the word twice.
   */
  copyOf?(node: number, word: number): number;
  /** Reports this tick's flits and protocol violations. Reads pins, never a router's state. */
  decode(node: number): boolean;
  /** The clock edge of the node's host, before its router's. */
  clockHost(node: number): boolean;
  /** Queues a job behind an `inject` or `edge` channel. */
  queue(channel: number, job: Job): void;
  write(node: number, address: number, words: readonly bigint[]): void;
  read(node: number, address: number, count: number): bigint[];
  /** Every channel that has flits left; of two waits for one, the later counts. Meaningful once nothing moves. */
  waits(): Wait[];
  /** For a chip whose stalls hold credits back: the tick after the last in which one of them was handed over. */
  releasedUntil?(): number;
  /** The buffers of the node's modelled router, for the monitor. */
  inspect(node: number): FlitBuffer[];
}

/** A router by itself. Each of its inputs is a host of the traffic, and each output has the role `eject`. */
export interface Alone {
  readonly inputs: readonly string[];
  /** The outputs that a packet at this input can be bound for. */
  outputsFrom(input: string): readonly string[];
  /** The destination of such a packet. `draw` is a random 32-bit word. */
  destination(input: string, output: string, draw: number): number;
  /** A packet with a random payload. */
  flits(packet: {
    readonly to: number;
    readonly vc: number;
    readonly length: number;
    readonly seed: number;
  }): bigint[];
}

/** Endless or bounded traffic. A host takes its next packet when it is free, so a queue costs no memory. */
export interface PacketSource {
  /** The tick in which the host's next packet is created, perhaps long past, or Infinity. */
  created(host: number): number;
  /** That packet's flits: a length that the chip allows. */
  length(host: number): number;
  destination(host: number): number;
  /** The `index`th of any number of random 32-bit words that belong to that packet. */
  word(host: number, index: number): number;
  /** Moves on to the packet after it. */
  advance(host: number): void;
  /** Before tick `end`, the receivers of some channels refuse flits at times. */
  readonly stalls?: { readonly end: number; has(channel: number, tick: number): boolean };
}
