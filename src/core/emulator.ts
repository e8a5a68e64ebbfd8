import type { Failure } from '../base/errors.js';
import { flitRow, type TraceBatch } from './batch.js';
import type { FlitBuffer, Job, Machine, Routers, Wait } from './chip.js';
import { Settler, type Replacement } from './combinational.js';
import { Fabric, type Network, type SourceFactory } from './network.js';
import { NodeLoop } from './node-loop.js';
import { PinChanges, type PinTracing } from './pin-changes.js';
import type { PinTable } from './pin-table.js';
import { writePin, type Pin } from './pins.js';
import type { Checkpoint } from './state.js';

export interface EmulatorCheckpoint {
  readonly state: Checkpoint;
  readonly tick: number;
  readonly activeUntil: number;
  readonly progressUntil: number;
}

/** A batch is full at this many numbers: large enough to pay for an emission, small enough to stay in cache. */
const BATCH_VALUES = 1 << 16;
const BATCH_TICKS = 1 << 14;

/** Once this share of the nodes is awake, clocking them all costs less than finding out which may sleep. */
const BUSY_SHARE = 0.75;
const BUSY_NODES = 32;
/** A busy network still looks for nodes that may sleep, once in this many ticks. */
const BUSY_TICKS = 64;

/**
 * The tick loop. A tick is `wire`, which sets the inputs of every node that is awake, then `clock`, which records
 * their pins and pulses them. A node sleeps from when an edge changes nothing until one of its inputs may have.
 *
 * It is synchronous and deterministic. Methods that steer the network (`queue`, `write`, `stall`, `drive`) are
 * not undone by `restore`, so they invalidate earlier checkpoints.
 */
export class Emulator {
  private readonly fabric: Fabric;
  private readonly machine: Machine;
  private readonly routers: Routers;
  private readonly replacement: Replacement | undefined;
  private readonly settler: Settler | undefined;
  private readonly changes: PinChanges;
  /** For each node, 1 more than the first tick in which its outputs were made to differ from its model's, or 0. */
  private readonly diverged: Float64Array;
  private readonly active: Int32Array;
  private activeCount = 0;
  /** The network is busy with this many nodes awake, but not before this tick, since all are awake as it boots. */
  private readonly busyCount: number;
  private readonly busyFrom: number;
  /** Whether this tick records which nodes must be awake in the next. A busy network mostly does not. */
  private tracksWakeUps = true;
  private readonly wiring: NodeLoop;
  private readonly decoding: NodeLoop;
  private readonly clocking: NodeLoop;
  private readonly alwaysAwake: number[] = [];
  /** For each driven node, the mask of its held input bits, then their values. */
  private readonly driven = new Map<number, [Int32Array, Int32Array]>();
  private playing: { node: number; table: PinTable; start: number } | undefined;
  private readonly stallEnds = new Map<number, number[]>();

  /**
   * Without `tracesPins` its batches hold no pins, which saves much of a tick. It must then never be forced.
   * `replace` gives the routers that run in place of the chip's own.
   */
  constructor(
    readonly network: Network,
    source?: SourceFactory,
    private readonly tracesPins: PinTracing = true,
    replace?: (fabric: Fabric, own: Routers) => Replacement,
  ) {
    const { nodes } = network.topology;
    this.fabric = new Fabric(network, source);
    this.machine = network.design.build(this.fabric);
    const replacement = (this.replacement = replace?.(this.fabric, this.machine.routers));
    this.routers = replacement ?? this.machine.routers;
    this.changes = new PinChanges(this.fabric, this.machine, tracesPins);
    this.settler = replacement?.combinational.size
      ? new Settler(
          this.fabric,
          replacement,
          (node) => this.changes.wakeListeners(node),
          () => this.setInputs(),
        )
      : undefined;
    this.diverged = this.fabric.state.float64(nodes);
    this.active = new Int32Array(nodes);
    this.busyCount = Math.max(BUSY_NODES, Math.ceil(BUSY_SHARE * nodes));
    this.busyFrom = network.design.bootTicks + BUSY_TICKS;
    this.wiring = new NodeLoop(this.active, (node) => this.machine.wire(node));
    this.decoding = new NodeLoop(this.active, (node) => this.decodeNode(node));
    this.clocking = new NodeLoop(this.active, (node) => this.clockNode(node));
    this.fabric.awake.fill(nodes);
  }

  /** The tick that runs next. */
  get tick(): number {
    return this.fabric.tick;
  }

  /** The first tick since which no flit has moved and no host has worked. */
  get quietSince(): number {
    return this.fabric.activeUntil;
  }

  /** The first tick since which no flit has entered or left the network. */
  get noProgressSince(): number {
    return this.fabric.progressUntil;
  }

  /** @deprecated Use `noProgressSince`. */
  get closedSince(): number {
    return this.noProgressSince;
  }

  get violation(): Failure | undefined {
    return this.fabric.violation;
  }

  /** The first tick after `tick` in which a stall ends, if there is one. */
  stallEndAfter(tick: number): number | undefined {
    const ends = [...this.fabric.stalls.values()].filter((end) => end > tick);
    return ends.length > 0 ? ends.reduce((a, b) => Math.min(a, b)) : undefined;
  }

  /** The tick after the last in which a credit was handed over that a stall had held back. */
  get releasedUntil(): number {
    return this.machine.releasedUntil?.() ?? 0;
  }

  /** A live view of the node's pins: inputs, then outputs. */
  pins(node: number): Int32Array {
    const { words } = this.network.layout;
    return this.fabric.pins.subarray(node * words, (node + 1) * words);
  }

  wire(): void {
    this.setInputs();
    this.settler?.settle();
  }

  clock(): void {
    const { activeCount, fabric } = this;
    const busy = activeCount >= this.busyCount && fabric.tick > this.busyFrom;
    // A busy network finds its sleepers in phase 1, by comparing each node's outputs with those last seen. Tracking
    // therefore starts in phase 0, so that the outputs last seen are one tick old and not many.
    const phase = busy ? fabric.tick % BUSY_TICKS : -1;
    this.tracksWakeUps = phase <= 1;
    if (!busy || phase === 1) fabric.awake.clear();
    else if (activeCount < this.active.length) fabric.awake.fill(this.active.length);
    // Decoders may read a neighbour's outputs, so all of them run before any router moves.
    this.decoding.run(activeCount);
    this.replacement?.step(true);
    this.clocking.run(activeCount);
    fabric.tick++;
    this.wakeDue();
  }

  step(): void {
    this.wire();
    this.clock();
  }

  /** Steps until `done`, a violation or a full batch, and returns the batch. */
  run(done: () => boolean): TraceBatch {
    while (!done() && !this.fabric.violation && !this.batchFull) this.step();
    return this.takeBatch();
  }

  get batchFull(): boolean {
    const { fabric } = this;
    return (
      this.changes.weight + fabric.flits.length >= BATCH_VALUES ||
      fabric.tick - fabric.batchStart >= BATCH_TICKS
    );
  }

  /** The flit rows of the tick that has just run, unless its batch has been taken. */
  latestFlits(): Int32Array {
    const { flits, tick, batchStart } = this.fabric;
    const width = flitRow(this.network.design.flitBits);
    let from = flits.length;
    while (from > 0 && batchStart + flits.values[from - width] === tick - 1) from -= width;
    return flits.values.subarray(from, flits.length);
  }

  /** What happened since the last call. */
  takeBatch(): TraceBatch {
    const { fabric } = this;
    const start = fabric.batchStart;
    fabric.batchStart = fabric.tick;
    return {
      start,
      end: fabric.tick,
      ...this.changes.take(),
      flits: fabric.flits.take(),
      births: fabric.births.take(),
    };
  }

  /** Call between batches. `spare` is a checkpoint that is no longer needed. */
  checkpoint(spare?: EmulatorCheckpoint): EmulatorCheckpoint {
    const { state, tick, activeUntil, progressUntil } = this.fabric;
    return { state: state.save(spare?.state), tick, activeUntil, progressUntil };
  }

  restore({ state, tick, activeUntil, progressUntil }: EmulatorCheckpoint): void {
    const { fabric } = this;
    fabric.state.restore(state);
    Object.assign(fabric, { tick, activeUntil, progressUntil, batchStart: tick, violation: undefined });
    this.changes.rows.length = fabric.flits.length = fabric.births.length = 0;
  }

  /** Clocks the node on every tick, as a board's twin must be. */
  keepAwake(node: number): void {
    this.alwaysAwake.push(node);
    this.fabric.awake.add(node);
  }

  /** Replaces the node's outputs for this tick. Its neighbours see them if `wire` follows. */
  force(node: number, outputs: Int32Array): void {
    const { layout } = this.network;
    const { pins } = this.fabric;
    const base = node * layout.words + layout.inputs.words;
    for (let word = 0; word < outputs.length; word++) {
      if (pins[base + word] !== outputs[word]) this.diverged[node] ||= this.tick + 1;
      pins[base + word] = outputs[word];
    }
    if (this.settler) this.settler.forced[node] = this.tick + 1;
    if (this.changes.wakeListeners(node)) this.wake(node);
  }

  /** The first tick in which the node's outputs were not its model's, or infinity. */
  divergedAt(node: number): number {
    return (this.diverged[node] || Infinity) - 1;
  }

  /** Makes a node look at its traffic source again. */
  wake(node: number): void {
    this.fabric.awake.add(node);
  }

  queue(channel: number, job: Job): void {
    this.machine.queue(channel, job);
    this.fabric.awake.add(this.network.nodeOf(channel));
  }

  write(node: number, address: number, words: readonly bigint[]): void {
    this.machine.write(node, address, words);
    this.fabric.awake.add(node);
  }

  read(node: number, address: number, count: number): bigint[] {
    return this.machine.read(node, address, count);
  }

  /** The channel's receiver refuses flits for `ticks`, in place of any stall that it is under. */
  stall(channel: number, ticks: number): void {
    const { fabric, network } = this;
    const end = fabric.tick + ticks;
    const ends = [network.nodeOf(channel), network.neighbour(channel)].filter((node) => node >= 0);
    fabric.stalls.set(channel, end);
    fabric.stallsEnd = Math.max(fabric.stallsEnd, end);
    for (const tick of this.stallEnds.keys()) if (tick < fabric.tick) this.stallEnds.delete(tick);
    this.stallEnds.set(end, [...(this.stallEnds.get(end) ?? []), ...ends]);
    for (const node of ends) fabric.awake.add(node);
  }

  /** Holds an input pin at `value`, whatever is wired to it; `undefined` lets it go. */
  drive(node: number, pin: Pin, value: bigint | undefined): void {
    const { words } = this.network.layout.inputs;
    const [mask, values] = this.driven.get(node) ?? [new Int32Array(words), new Int32Array(words)];
    writePin(pin, value === undefined ? 0n : -1n, mask);
    writePin(pin, value ?? 0n, values);
    this.driven.set(node, [mask, values]);
    this.fabric.tampered.add(node);
    this.fabric.awake.add(node);
  }

  /**
   * What holds the remaining flits up. A twin that has diverged from its board knows nothing of the board's
   * buffers, so its part is left out unless `guess` is set.
   */
  waits(guess = false): Wait[] {
    // Since the last edge such a node's pins have shown its twin's guess, and a wait must rest on what the board did.
    const guesses = this.alwaysAwake
      .filter((node) => this.diverged[node])
      .map((node) => ({ node, pins: this.pins(node).slice() }));
    for (const { node } of guesses) this.pins(node).set(this.changes.recorded(node));
    const waits = this.machine.waits().filter((wait) => guess || this.knows(wait.node));
    for (const { node, pins } of guesses) this.pins(node).set(pins);
    return waits;
  }

  /** The node's buffers, or nothing if it is a netlist, or if its twin has diverged from its board. */
  inspect(node: number): FlitBuffer[] | undefined {
    return this.knows(node) ? this.machine.inspect(node) : undefined;
  }

  /** Drives the node's inputs from a table, starting now. `undefined` ends that. */
  play(node: number, table: PinTable | undefined): void {
    this.playing = table && { node, table, start: this.tick };
    this.fabric.tampered.add(node);
    this.fabric.awake.add(node);
  }

  /** Takes what a playing table expects of a node's outputs as the guess for this tick. `wire` must follow. */
  guessFromTable(node: number): void {
    const { playing } = this;
    const { inputs, words } = this.network.layout;
    if (playing?.node !== node) return;
    if (this.settler) this.wire();
    const guess = this.pins(node).slice();
    playing.table.apply(this.tick - playing.start, guess, inputs.words, words);
    this.force(node, guess.subarray(inputs.words));
  }

  private knows(node: number): boolean {
    return node < 0 || !(this.diverged[node] || this.replacement?.hides(node));
  }

  private setInputs(): void {
    this.activeCount = this.fabric.awake.list(this.active);
    this.wiring.run(this.activeCount);
    if (this.driven.size > 0) this.holdDrivenInputs();
    const { playing } = this;
    playing?.table.apply(
      this.tick - playing.start,
      this.pins(playing.node),
      0,
      this.network.layout.inputs.words,
    );
  }

  private holdDrivenInputs(): void {
    const { pins } = this.fabric;
    for (const [node, [mask, values]] of this.driven) {
      const base = node * this.network.layout.words;
      for (let word = 0; word < mask.length; word++)
        pins[base + word] = (pins[base + word] & ~mask[word]) | values[word];
    }
  }

  private decodeNode(node: number): void {
    if (this.tracesPins) this.changes.record(node);
    if (this.machine.decode(node) && this.tracksWakeUps) this.fabric.awake.add(node);
  }

  private clockNode(node: number): void {
    const { machine } = this;
    const hostChanged = machine.clockHost(node);
    const changed = this.routers.clock(node);
    if (this.tracksWakeUps && (this.changes.wakeListeners(node) || changed || hostChanged))
      this.fabric.awake.add(node);
  }

  private wakeDue(): void {
    const { awake, alarms, tick, stallsEnd } = this.fabric;
    for (let node = alarms.take(tick); node >= 0; node = alarms.take(tick)) awake.add(node);
    for (let i = 0; i < this.alwaysAwake.length; i++) awake.add(this.alwaysAwake[i]);
    if (this.playing) awake.add(this.playing.node);
    if (tick <= stallsEnd) this.stallEnds.get(tick)?.forEach((node) => awake.add(node));
  }
}
