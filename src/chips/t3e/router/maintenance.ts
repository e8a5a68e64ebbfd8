import { lowestBit } from '../../../core/node-set.js';
import type { State } from '../../../core/state.js';
import {
  DELTA_SHIFTS,
  deltaOf,
  maintenanceHigh,
  maintenanceLow,
  READ,
  registerOf,
  REPLY,
  routeOf,
  VALUE,
  withDelta,
  WRITE,
} from '../maintenance-flit.js';
import { CONTROL, HOST } from '../pins.js';
import { Latches } from './latches.js';
import type { Registers } from './registers.js';

/** The registers, as an output for reads and writes and as an input for replies. */
const REGISTER_PORT = 7;

/** Section 8: the virtual network without flow control. */
export class Maintenance {
  readonly arrived: Latches;
  readonly due: Latches;
  /** The flit for the registers, between `handle` and `finish`. */
  private readonly access = new Int32Array(3);
  private accessing = false;

  constructor(
    count: number,
    state: State,
    private readonly registers: Registers,
  ) {
    this.arrived = new Latches(count, state);
    this.due = new Latches(count, state);
  }

  /** Handles the flits that arrived in the cycle before. Call it before anything changes a register. */
  handle(node: number): void {
    const { arrived, access } = this;
    let used = 0;
    for (let ports = arrived.full[node]; ports !== 0; ports &= ports - 1)
      used |= this.forward(node, arrived.at(node, lowestBit(ports)), used);
    arrived.full[node] = 0;
    const isRead = (access[CONTROL] & (READ ^ WRITE)) !== 0;
    this.accessing = used >> REGISTER_PORT !== 0 && !isRead;
    if (used >> REGISTER_PORT === 0 || !isRead) return;
    const back = access[0] & VALUE;
    const register = registerOf(access[1]);
    const low = maintenanceLow(back, this.registers.read(node, register));
    arrived.set(node, REGISTER_PORT, low, maintenanceHigh(back, register), REPLY);
  }

  /** Carries out a write that `handle` has just found. Call it after all other changes of registers. */
  finish(node: number): void {
    if (this.accessing) this.registers.write(node, registerOf(this.access[1]), this.access[0]);
    this.accessing = false;
  }

  /** Passes a flit on unless its output is among the `used`, and returns the bit of that output. */
  private forward(node: number, at: number, used: number): number {
    const { words } = this.arrived;
    const top = words[at + CONTROL];
    let route = routeOf(words[at], words[at + 1]);
    let output = top & (REPLY ^ WRITE) ? HOST : REGISTER_PORT;
    for (let index = 0; index < DELTA_SHIFTS.length; index++) {
      const delta = deltaOf(route, index);
      if (delta === 0) continue;
      output = (index % 3) * 2 + (delta < 0 ? 1 : 0);
      route = withDelta(route, index, delta - Math.sign(delta));
      break;
    }
    if ((used >> output) & 1) return 0;
    if (output === REGISTER_PORT) {
      for (let word = 0; word <= CONTROL; word++) this.access[word] = words[at + word];
    } else {
      const high = maintenanceHigh(route, registerOf(words[at + 1]));
      this.due.set(node, output, maintenanceLow(route, words[at]), high, top);
    }
    return 1 << output;
  }
}
