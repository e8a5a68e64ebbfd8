/**
 * What a chip tells the scoreboard: which flits its pins show, and what its router must do with a packet. All of it
 * follows from one node's own pins, and none of it depends on the router's timing or on the size of its buffers.
 */

/** An input or output of a router. Packets cross it one after another, so each virtual channel is one. */
export interface RouterPort {
  /** The side of the router, such as `x-` for the input that receives flits travelling `x+`. */
  readonly port: string;
  readonly vc?: number;
}

/** One legal way for a packet to leave. */
export interface Exit {
  /** The router may choose any of these. */
  readonly outputs: readonly number[];
  /** What must leave. For a packet that has not all entered, as much of that as is known. */
  readonly flits: readonly bigint[];
  /** The bits of each flit that are compared. Default: all. */
  readonly masks?: readonly bigint[];
  /** Packets from one input that name the same queue must leave in the order in which they entered. Default: the output. */
  readonly queue?: string;
  /** The router may discard the packet instead. */
  readonly optional?: boolean;
  /** It takes the packet no closer. That is allowed, but is the likely cause if the run goes wrong. */
  readonly detour?: boolean;
  /** It is a deflection, and so is wrong for a packet that met no other in the router. */
  readonly needsRival?: boolean;
  /** The router is not known to use it, so it is no excuse for passing a packet over at another exit. */
  readonly unlikely?: boolean;
  /** What is left unjudged if a packet leaves this way. */
  readonly unjudged?: string;
}

/** A packet that must leave exactly once, by one of these exits. The first that fits counts. */
export type Copy = readonly Exit[];

/**
 * What the router must make of a packet, or of the start of one: usually one copy, several for a multicast, and none
 * if it consumes the packet or cannot route it yet. Gives nothing for a packet whose fate the chip does not define.
 */
export type Forwarding = (
  input: number,
  flits: readonly bigint[],
  whole: boolean,
) => readonly Copy[] | undefined;

/** Where a `PortMonitor` reports. Within a tick, a flit's entry is reported before it leaves. */
export interface PortListener {
  /** Whether every packet of the run is one that a host built, as for `send` and traffic. */
  readonly onlySends: boolean;
  /** Whether no input comes from a board, be it this one in loop-back. */
  readonly emulatedNeighbours: boolean;
  enter(input: number, flit: bigint, isTail: boolean): void;
  leave(output: number, flit: bigint, isTail: boolean): void;
  /** The router is in reset, and so owes nothing any more. */
  reset(): void;
  /** The router was given something that its protocol forbids, so what it does from now on cannot be held against it. */
  distrust(reason: string): void;
  /** The router broke its protocol. A channel decoder may not see that, since it spares nodes whose pins a vector drives. */
  violate(summary: string, port?: string): void;
  /** The router itself says by this output that it has failed, which no stimulus excuses. */
  alarm(summary: string, pin: string): void;
  leaveUnjudged(what: string): void;
}

/** What an empty router at rest still owes a neighbour, such as "has not returned 2 credits". */
export type Debt = { readonly what: string } & ({ readonly input: number } | { readonly output: number });

/** Follows one router's pins through one run. Unlike a `Machine`, it is never rolled back. */
export interface PortMonitor {
  readonly inputs: readonly RouterPort[];
  readonly outputs: readonly RouterPort[];
  /** Gets the node's words in every tick, as they are before the clock edge. */
  observe(pins: Int32Array): void;
  /**
   * Replace it when the router's configuration changes. A packet that is then inside may follow either function.
   * Without one, flits are only counted.
   */
  readonly forward?: Forwarding;
  debts(): Debt[];
  /** The inputs that have long shown no room, to a sender that may be waiting for that without making an offer. */
  shutInputs?(): number[];
  /**
   * The first round-robin arbiter that an input's packets meet, in a router that has a chain of them. A packet has a
   * claim to its turn against inputs with the same number or a lower one. Without it, no input has such a claim.
   */
  arbiter?(input: number): number;
  /** Whether an input has no room for the rest of its packet. Default: yes, since a header need not wait for that. */
  refuses?(input: number): boolean;
  /** Whether the receiver of an output is refusing flits. Default: no. */
  blocks?(output: number): boolean;
  /** For a router that deflects: for how many ticks the receiver of an output has had room for a flit. */
  openFor?(output: number): number;
  /** Set if arbitration is not known to be fair. An input that is passed over then leaves this unjudged. */
  readonly arbitrationUnjudged?: string;
  /**
   * Sets the inputs for one tick of draining, in place of the neighbours: it accepts every flit, and completes each
   * packet that has begun to enter. `pins` holds the last tick's inputs and the present outputs, and
   * `observe` follows. Without it, the router cannot be drained.
   */
  readonly drain?: (pins: Int32Array) => void;
}
