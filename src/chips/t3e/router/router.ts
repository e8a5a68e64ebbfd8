import type { Routers } from '../../../core/chip.js';
import type { State } from '../../../core/state.js';
import { checkBits } from '../check-bits.js';
import { ADAPTIVE_VC, BARRIER_VC, depthOf, FLIT_WORDS, MAINTENANCE_VC, TOP } from '../flit.js';
import {
  CHECK,
  CHECK_SHIFT,
  CONTROL,
  CREDIT_SHIFT,
  creditedVcs,
  CREDITS,
  HOST,
  INJECT,
  OUT,
  PORTS,
  RESET,
  VALID,
  vcOf,
  WORDS,
} from '../pins.js';
import { BarrierUnits } from './barrier-units.js';
import { Crossbar, END_POINT_AGE } from './crossbar.js';
import { InputBuffers, VCS_PER_NODE } from './input-buffers.js';
import { Maintenance } from './maintenance.js';
import { Registers } from './registers.js';

/** The routers of docs/t3e.md. */
export class T3eRouters implements Routers {
  readonly buffers: InputBuffers;
  readonly registers: Registers;
  readonly crossbar: Crossbar;
  private readonly barriers: BarrierUnits;
  private readonly maintenance: Maintenance;
  /** Each router's own count of edges, which dates its flits. It may stand still once they are all ripe. */
  private readonly times: Int32Array;
  /** How many more edges may change something without a new input. */
  private readonly unsettled: Uint8Array;

  /** `lag` makes a slower router. */
  constructor(
    count: number,
    private readonly pins: Int32Array,
    state: State,
    private readonly lag = 0,
  ) {
    this.buffers = new InputBuffers(count, state);
    this.registers = new Registers(count, state);
    this.crossbar = new Crossbar(count, pins, state, this.buffers, this.registers, lag);
    this.barriers = new BarrierUnits(count, state, this.registers);
    this.maintenance = new Maintenance(count, state, this.registers);
    this.times = state.int32(count);
    this.unsettled = state.uint8(count);
  }

  clock(node: number): boolean {
    const { pins, barriers, maintenance, unsettled } = this;
    const base = node * WORDS;
    for (let at = base + OUT; at < base + WORDS; at++) pins[at] = 0;
    if (pins[base + INJECT + CONTROL] & RESET) return this.reset(node);

    const now = ++this.times[node] | 0;
    const unbuffered =
      (barriers.arrived.full[node] |
        barriers.due.full[node] |
        maintenance.arrived.full[node] |
        maintenance.due.full[node]) !==
      0;
    const taken = unbuffered ? this.clockUnbuffered(node) : 0;
    const moved = this.buffers.occupied[node * 8 + PORTS] !== 0 && this.crossbar.clock(node, now, taken);
    if (unbuffered) maintenance.finish(node);

    let changed = unbuffered || moved;
    for (let port = 0; port < PORTS; port++) {
      const control = pins[base + port * FLIT_WORDS + CONTROL];
      if ((control & (VALID | CREDITS)) === 0) continue;
      const credited = creditedVcs(port, control);
      this.crossbar.credit(node, port, credited);
      if (control & VALID) this.receive(node, port, now);
      changed ||= credited !== 0 || (control & VALID) !== 0;
    }
    if (unsettled[node] === 0) return changed;
    unsettled[node] = this.buffers.occupied[node * 8 + PORTS] === 0 ? 0 : unsettled[node] - 1;
    return true;
  }

  /** Returns the outputs that barrier and maintenance flits take. */
  private clockUnbuffered(node: number): number {
    const { barriers, maintenance, pins } = this;
    let taken = barriers.due.send(node, pins, BARRIER_VC, 0);
    taken |= maintenance.due.send(node, pins, MAINTENANCE_VC, taken);
    maintenance.handle(node);
    barriers.handle(node);
    return taken;
  }

  private receive(node: number, port: number, now: number): void {
    const { pins, buffers } = this;
    const from = node * WORDS + port * FLIT_WORDS;
    const low = pins[from];
    const high = pins[from + 1];
    const control = pins[from + CONTROL];
    const vc = vcOf(control);
    if (vc === BARRIER_VC) return this.barriers.arrived.set(node, port, low, high, control & TOP);
    if (vc === MAINTENANCE_VC) return this.maintenance.arrived.set(node, port, low, high, control & TOP);
    if (vc > ADAPTIVE_VC || (vc === ADAPTIVE_VC && port === HOST)) return;

    const buffer = node * VCS_PER_NODE + port * 8 + vc;
    // This edge has just written the credit pin, for a flit that was still there at the start of the cycle.
    const left = (pins[from + OUT + CONTROL] >> (CREDIT_SHIFT + vc)) & 1;
    if (buffers.counts[buffer] + left === depthOf(vc)) return;
    const check = port === HOST ? checkBits(low, high, control) << CHECK_SHIFT : control & CHECK;
    buffers.push(buffer, low, high, (control & TOP) | check, now);
    this.unsettled[node] = END_POINT_AGE + this.lag;
  }

  private reset(node: number): boolean {
    const { barriers, maintenance } = this;
    this.buffers.reset(node);
    this.registers.reset(node);
    this.crossbar.reset(node);
    barriers.arrived.full[node] = barriers.due.full[node] = 0;
    maintenance.arrived.full[node] = maintenance.due.full[node] = 0;
    return true;
  }
}
