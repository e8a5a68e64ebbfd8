import { TAIL } from '../flit.js';
import type { TokenExchange } from '../token-exchange.js';
import type { OutputBuffers } from './output-buffers.js';
import type { Registers } from './registers.js';

/**
 * Keeps from the arbiter the requests for an output that is in another's packet, or whose buffer is full, or
 * that has no buffer and lacks its token.
 */
export class RequestFilter {
  /** The output ports that a queue was ready for in this cycle, and those that sent a tail. The router clears them. */
  wanted = 0;
  finished = 0;
  /** For each output port, the queue whose packet it is in the middle of, plus 1. */
  private readonly owners: Int32Array | undefined;

  constructor(
    private readonly registers: Registers,
    private readonly tokens: TokenExchange | undefined,
    private readonly outputs: OutputBuffers | undefined,
  ) {
    this.owners =
      registers.design.options.packets === 'together' ? registers.add(registers.ports) : undefined;
  }

  passes(node: number, queue: number, port: number): boolean {
    this.wanted |= 1 << port;
    if (this.outputs) {
      if (!this.outputs.hasRoom(node, port)) return false;
    } else if (this.tokens && !(this.tokens.held[node] & (1 << port))) return false;
    const owner = (this.owners?.[node * this.registers.ports + port] ?? 0) - 1;
    return owner < 0 || owner === queue || !this.ready(node, owner, port);
  }

  sent(node: number, queue: number, port: number, flit: number): void {
    const { owners } = this;
    this.outputs?.reserve(node, port);
    if (flit & TAIL) this.finished |= 1 << port;
    if (owners) owners[node * this.registers.ports + port] = flit & TAIL ? 0 : queue + 1;
  }

  /** A packet that cannot move must not keep others from the link, or VCs would no longer prevent deadlock. */
  private ready(node: number, queue: number, port: number): boolean {
    const { registers } = this;
    const slot = registers.target[node * registers.queues + queue];
    return (
      registers.has(registers.filled, node, queue) &&
      registers.has(registers.active, node, queue) &&
      slot >> registers.vcBits === port &&
      registers.spent[node * registers.slots + slot] < registers.buffer
    );
  }
}
