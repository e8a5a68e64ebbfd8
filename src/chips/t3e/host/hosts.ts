import type { Job } from '../../../core/chip.js';
import type { Fabric } from '../../../core/network.js';
import { ADAPTIVE_VC, BARRIER_VC, REQUEST_VC, RESPONSE_VC, TOP } from '../flit.js';
import type { Links } from '../links.js';
import type { Plan } from '../options.js';
import { channelOf, CONTROL, EJECT, EJECT_HOLD_SHIFT, HOST, INJECT, VALID, vcOf, WORDS } from '../pins.js';
import { InjectPort } from './inject-port.js';
import { FLIT, OPERAND_SHIFT, PROGRAM_JOB } from './jobs.js';
import { LookupTables } from './lookup-table.js';
import { Memory } from './memory.js';
import { Requester } from './requester.js';
import { Responder } from './responder.js';
import { BOOT_CYCLES, Sequencer } from './sequencer.js';

/** The hosts of docs/t3e-host.md. */
export class Hosts {
  readonly memory: Memory;
  readonly requester: Requester;
  readonly responder: Responder;
  readonly sequencer: Sequencer;
  /** A vector has queued flits that need not make packets. */
  hasRawFlits = false;
  private readonly port: InjectPort;

  constructor(
    private readonly fabric: Fabric,
    plan: Plan,
    links: Links,
  ) {
    const tables = new LookupTables(plan, links, fabric.state);
    this.memory = new Memory(plan.topology.nodes, fabric.state);
    this.port = new InjectPort(fabric);
    this.requester = new Requester(fabric, plan, tables, links, this.port);
    this.responder = new Responder(plan, fabric.state, tables, this.memory);
    this.sequencer = new Sequencer(fabric, plan, tables, links, this.port, this.memory);
  }

  wire(node: number): void {
    const { fabric } = this;
    this.port.wire(node);
    if (fabric.tick >= fabric.stallsEnd) return;
    for (let vc = REQUEST_VC; vc <= RESPONSE_VC; vc += RESPONSE_VC) {
      if (fabric.stalled(channelOf(node, HOST, vc)))
        fabric.pins[node * WORDS + INJECT + CONTROL] |= 1 << (EJECT_HOLD_SHIFT + (vc >> 1));
    }
  }

  clock(node: number): boolean {
    const { fabric, port, requester, responder, sequencer } = this;
    let changed = port.clock(node);
    if (fabric.tick < BOOT_CYCLES) {
      sequencer.boot(node);
      return true;
    }
    requester.announce(node);
    if (this.receive(node)) changed = true;
    if (responder.returnCredit(node, port)) changed = true;
    if (sequencer.step(node) || responder.responses.send(node, port, RESPONSE_VC) || requester.send(node))
      return true;
    if (!sequencer.isResting(node)) return changed;
    fabric.working();
    return true;
  }

  queue(node: number, job: Job): void {
    const entries = job.slice(1);
    if (job[0] === PROGRAM_JOB) this.sequencer.queue(node, entries);
    else this.requester.queue(node, entries);
    this.hasRawFlits ||= job[0] === PROGRAM_JOB ? sendsRawFlits(entries) : (entries[0] & 0xff) === FLIT;
  }

  private receive(node: number): boolean {
    const { pins } = this.fabric;
    const at = node * WORDS + EJECT;
    const control = pins[at + CONTROL];
    if (!(control & VALID)) return false;
    const vc = vcOf(control);
    if (vc === REQUEST_VC) this.responder.receive(node, pins[at], pins[at + 1], control & TOP);
    else if (vc === RESPONSE_VC) this.port.credit(node, vc);
    else if (vc === BARRIER_VC) this.sequencer.signal(node, pins[at], pins[at + 1]);
    return true;
  }
}

function sendsRawFlits(program: Job): boolean {
  for (let at = 0; at < program.length; at++) {
    if ((program[at] & 0xff) !== FLIT) continue;
    if (program[at] >> OPERAND_SHIFT < ADAPTIVE_VC) return true;
    at += 3;
  }
  return false;
}
