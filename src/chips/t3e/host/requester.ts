import { Backlog } from '../../../core/backlog.js';
import type { Job, PacketSource } from '../../../core/chip.js';
import type { Fabric } from '../../../core/network.js';
import { below } from '../../../core/random.js';
import { COUNT_SHIFT, KIND, OPERATION_SHIFT, REQUEST_VC } from '../flit.js';
import {
  ATOMIC,
  DATA_WORDS,
  KIND_NAMES,
  LENGTHS,
  MAX_LENGTH,
  PUT,
  VECTOR_GET,
  VECTOR_PUT,
} from '../kinds.js';
import type { Links } from '../links.js';
import type { Plan } from '../options.js';
import { NO_HOP } from '../routes.js';
import { FlitQueue } from './flit-queue.js';
import type { InjectPort } from './inject-port.js';
import { FINAL_HOP, FLIT, OPERAND_SHIFT, ORDERED, REQUEST } from './jobs.js';
import type { LookupTables } from './lookup-table.js';
import { MEMORY_BYTES, NOISE } from './memory.js';

/** Forms the requests of a vector's steps and of traffic, and sends them in order. */
export class Requester {
  /** The request that is leaving. */
  private readonly flits: FlitQueue;
  private readonly backlog: Backlog;
  private readonly counts: Int32Array;
  /** When the request whose head is on the pins was created, or −1. */
  private readonly births: Float64Array;
  private readonly adapts: boolean;
  /** The kind of all traffic, or −1 for a mixture. */
  private readonly trafficKind: number | undefined;

  constructor(
    private readonly fabric: Fabric,
    plan: Plan,
    private readonly tables: LookupTables,
    private readonly links: Links,
    private readonly port: InjectPort,
  ) {
    const { state } = fabric;
    const { nodes } = plan.topology;
    const { routing = 'adaptive', kind } = plan.options;
    this.flits = new FlitQueue(nodes, state, MAX_LENGTH);
    this.backlog = new Backlog(nodes, state);
    this.counts = state.int32(nodes);
    this.births = state.float64(nodes).fill(-1);
    this.adapts = routing === 'adaptive';
    this.trafficKind = kind && KIND_NAMES.findIndex((name) => name === kind);
  }

  queue(node: number, entries: Job): void {
    const isRequest = (entries[0] & 0xff) === REQUEST;
    this.backlog.push(node, isRequest ? [entries[0], this.fabric.tick, ...entries.slice(1)] : entries);
  }

  /** Announces a request in the very tick of its head, so that no response can be taken for it. */
  announce(node: number): void {
    if (this.births[node] < 0) return;
    this.fabric.born(node, this.births[node]);
    this.births[node] = -1;
  }

  /** Sends a flit if it can, and says whether it did. */
  send(node: number): boolean {
    const { flits, port, backlog } = this;
    if (flits.counts[node] === 0) {
      if (backlog.has(node) && (backlog.peek(node) & 0xff) === FLIT) return sendRaw(backlog, node, port);
      const { source } = this.fabric;
      if (!(backlog.has(node) || (source && this.isDue(node, source))) || !port.isOpen(node, REQUEST_VC))
        return false;
      if (backlog.has(node) || !source) this.formStep(node);
      else this.formTraffic(node, source);
    }
    return flits.send(node, port, REQUEST_VC);
  }

  /** The VC on which the host has something to send, or −1. */
  wantedVc(node: number): number {
    const { backlog, fabric } = this;
    if (this.flits.counts[node] > 0) return REQUEST_VC;
    if (backlog.has(node))
      return (backlog.peek(node) & 0xff) === FLIT ? backlog.peek(node) >> OPERAND_SHIFT : REQUEST_VC;
    return fabric.source && fabric.source.created(node) < fabric.tick ? REQUEST_VC : -1;
  }

  /** Skips the traffic from and to dead nodes. */
  private isDue(node: number, source: PacketSource): boolean {
    const { fabric, links, tables } = this;
    for (; fabric.due(node); source.advance(node)) {
      if (!links.isKilled(node) && !links.isKilled(tables.physical[source.destination(node)])) return true;
    }
    return false;
  }

  private formStep(node: number): void {
    const { backlog, tables } = this;
    const operand = backlog.shift(node) >> OPERAND_SHIFT;
    const created = backlog.shift(node);
    const to = tables.physical[backlog.shift(node)];
    const initial = backlog.shift(node);
    const final = (operand & FINAL_HOP) !== 0;
    const route =
      initial !== NO_HOP || final
        ? tables.generator.shortest(node, to, initial, final)
        : tables.route(node, to, this.adapts && !(operand & ORDERED));
    const kind = operand & KIND;
    this.begin(node, kind, route | (backlog.shift(node) << OPERATION_SHIFT), created);
    for (let i = 1; i < LENGTHS[kind]; i++) this.flits.push(node, backlog.shift(node), backlog.shift(node));
    this.flits.close(node);
  }

  private formTraffic(node: number, source: PacketSource): void {
    const { flits, tables } = this;
    const chosen = this.trafficKind ?? (source.length(node) === MAX_LENGTH ? VECTOR_PUT : PUT);
    const kind = chosen < 0 ? below(source.word(node, 0), ATOMIC) : chosen;
    const route = tables.route(node, tables.physical[source.destination(node)], this.adapts);
    this.begin(node, kind, route, source.created(node));
    // Gets read what nothing writes, so that their data does not depend on timing.
    const draw = source.word(node, 1);
    flits.push(node, kind <= VECTOR_GET ? NOISE + (draw & 0xffffff8) : draw & (MEMORY_BYTES - 64), 0);
    if (kind === PUT) flits.push(node, 0, 0);
    for (let i = 1; i <= DATA_WORDS[kind]; i++)
      flits.push(node, source.word(node, 2 * i), source.word(node, 2 * i + 1));
    flits.close(node);
    source.advance(node);
  }

  private begin(node: number, kind: number, low: number, created: number): void {
    this.flits.pushHead(node, kind, low, (this.counts[node]++ << COUNT_SHIFT) | this.tables.logical[node]);
    this.births[node] = created;
  }
}

/** Sends the `FLIT` entry at the front of a backlog if its VC is open, and says whether it did. */
export function sendRaw(backlog: Backlog, node: number, port: InjectPort): boolean {
  const vc = backlog.peek(node) >> OPERAND_SHIFT;
  if (!port.isOpen(node, vc)) return false;
  backlog.shift(node);
  port.send(node, vc, backlog.shift(node), backlog.shift(node), backlog.shift(node));
  return true;
}
