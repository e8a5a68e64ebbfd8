import { Backlog } from '../../core/backlog.js';
import type { Job } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { BIRTH, type Senders } from '../automata/senders.js';
import { NONE, type Shape } from '../automata/shape.js';
import type { Alphabet } from './alphabet.js';
import { INSTRUCTION, operationOf, valueOf, WAIT } from './assembler.js';
import { InputChannel } from './input-channel.js';
import { OutputChannel } from './output-channel.js';
import * as reg from './registers.js';

/** The processor and the packet interface of 2.5, which share the storage bus. */
export class Hosts {
  readonly storage: reg.Storage;
  readonly input: InputChannel;
  private readonly output: OutputChannel;
  /** Instructions and, negated, the number of symbols of each `send` or `inject`, which wait in `senders`. */
  private readonly program: Backlog;
  /** The symbols that the current `send` or `inject` has left. */
  private readonly symbolsLeft: Int32Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly shape: Shape,
    alphabet: Alphabet,
    private readonly senders: Senders,
  ) {
    const { state } = fabric;
    const { nodes } = fabric.network.topology;
    this.storage = new reg.Storage(nodes, shape.dimensions, state);
    this.input = new InputChannel(alphabet, this.storage, nodes, state);
    this.output = new OutputChannel(alphabet, this.storage, nodes, state);
    this.program = new Backlog(nodes, state);
    this.symbolsLeft = state.int32(nodes);
  }

  queue(node: number, job: Job): void {
    if (job.every((entry) => entry & INSTRUCTION)) return this.program.push(node, job);
    this.program.push(node, [Number(job[0] === BIRTH) - job.length]);
    this.senders.queue(this.slot(node), job);
  }

  /** Takes up the next packet, if free. A second call in a cycle changes nothing. */
  prepare(node: number): void {
    const { program, symbolsLeft } = this;
    if (this.output.busy(node)) return;
    if (symbolsLeft[node] === 0 && program.has(node) && program.peek(node) < 0)
      symbolsLeft[node] = -program.shift(node);
    if (symbolsLeft[node] > 0 || !program.has(node)) this.senders.prepare(node, this.shape.host);
  }

  /** The symbol for the `inject` channel, or NONE. */
  offer(node: number): number {
    return this.output.busy(node) ? this.output.offer(node) : this.senders.offer[this.slot(node)];
  }

  /** The event for which the node's program waits, if it does. */
  awaited(node: number): string | undefined {
    const instruction = this.program.has(node) ? this.program.peek(node) : NONE;
    if (instruction < 0 || operationOf(instruction) !== WAIT) return undefined;
    return reg.EVENTS[Math.log2(valueOf(instruction))];
  }

  /** `sent`: the router takes the symbol on offer. `arriving` is the symbol that it hands over, or NONE. */
  clock(node: number, sent: boolean, arriving: number): boolean {
    const { input, output, fabric } = this;
    const { registers, size } = this.storage;
    const enabled = registers[node * size + reg.ENABLE];
    const executes = this.ready(node);
    const stores = input.wantsBus(node);
    const fetches = output.wantsBus(node);
    const takes = arriving !== NONE && !input.ignores(node, arriving);
    let events = 0;
    this.senders.announce(node);
    if (sent) this.advance(node);
    if ((stores || fetches) && fabric.tick % (registers[node * size + reg.BUS] || 1) === 0)
      events |= stores ? input.store(node) : output.fetch(node);
    if (takes) events |= input.take(node, arriving);
    if (executes) events |= this.execute(node, this.program.shift(node));
    if (events) this.raise(node * size, events, enabled);
    if (stores || fetches || executes) fabric.working();
    return sent || takes || stores || fetches || executes;
  }

  private slot(node: number): number {
    return node * this.shape.tracks + this.shape.host;
  }

  private advance(node: number): void {
    if (this.output.busy(node)) return this.output.advance(node);
    this.senders.advance(this.slot(node));
    if (this.symbolsLeft[node] > 0) this.symbolsLeft[node]--;
  }

  /** Whether an instruction is next, and need not wait. */
  private ready(node: number): boolean {
    const { program, storage } = this;
    if (!program.has(node) || program.peek(node) < 0) return false;
    const operation = operationOf(program.peek(node));
    if (operation === WAIT)
      return (storage.registers[node * storage.size + reg.STATUS] & valueOf(program.peek(node))) !== 0;
    const sending = this.output.busy(node) || this.symbolsLeft[node] > 0;
    return !sending || (operation > reg.OUT_LIMIT && operation < reg.OFFSETS);
  }

  /** Returns the events that it raises. */
  private execute(node: number, instruction: number): number {
    const { registers, size } = this.storage;
    const at = node * size;
    const operation = operationOf(instruction);
    if (operation === WAIT || operation === reg.STATUS) registers[at + reg.STATUS] &= ~valueOf(instruction);
    else registers[at + operation] = valueOf(instruction);
    if (operation === reg.IN_POINTER || operation === reg.IN_LIMIT) registers[at + reg.DRAIN] = 0;
    return operation === size - 1 ? this.output.start(node) : 0;
  }

  private raise(at: number, events: number, enabled: number): void {
    const { registers } = this.storage;
    registers[at + reg.STATUS] |= events;
    for (let bit = 0; bit < reg.EVENTS.length; bit++) {
      const taken = ((events & enabled) >> bit) & 1;
      registers[at + reg.TAKEN + bit] = (registers[at + reg.TAKEN + bit] + taken) & 0xffff;
    }
  }
}
