import { Backlog } from '../../../core/backlog.js';
import type { Job } from '../../../core/chip.js';
import type { Fabric } from '../../../core/network.js';
import { lowestBit } from '../../../core/node-set.js';
import { BARRIER_VC, coordinatesOf, HEAD, MAINTENANCE_VC, TAIL } from '../flit.js';
import type { Links } from '../links.js';
import {
  BSU,
  DATELINE_SHIFT,
  maintenanceHigh,
  VC_MINUS,
  VC_PLUS,
  WHOAMI,
  WRITE,
} from '../maintenance-flit.js';
import type { Plan } from '../options.js';
import type { InjectPort } from './inject-port.js';
import * as jobs from './jobs.js';
import type { LookupTables } from './lookup-table.js';
import { BARRIER_COUNTS, EUREKA_COUNTS, UNIT_STATES, type Memory } from './memory.js';
import { sendRaw } from './requester.js';

const BOOT_REGISTERS = [WHOAMI, VC_PLUS, VC_MINUS, BSU];
/** The last of those writes is on the pins a cycle after its host decides on it. */
export const BOOT_CYCLES = BOOT_REGISTERS.length + 1;

/** Figure 6. */
const S_BAR = 0;
const S_ARM = 1;
const S_EUR = 2;

/** A host's processor: it boots its router, runs programs, and keeps the shell's barrier units. */
export class Sequencer {
  private readonly programs: Backlog;
  /** The tick in which a `WAIT` ends. */
  private readonly resumes: Float64Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly plan: Plan,
    private readonly tables: LookupTables,
    private readonly links: Links,
    private readonly port: InjectPort,
    private readonly memory: Memory,
  ) {
    this.programs = new Backlog(plan.topology.nodes, fabric.state);
    this.resumes = fabric.state.float64(plan.topology.nodes);
  }

  queue(node: number, entries: Job): void {
    this.programs.push(node, entries);
  }

  /** One cycle of boot. */
  boot(node: number): void {
    const register = BOOT_REGISTERS.at(this.fabric.tick);
    if (register !== undefined) this.writeRegister(node, register, this.bootValue(node, register));
  }

  isResting(node: number): boolean {
    return this.fabric.tick < this.resumes[node];
  }

  /** The instruction that has not been carried out yet, if any. */
  next(node: number): number | undefined {
    return this.programs.has(node) ? this.programs.peek(node) : undefined;
  }

  /** Carries out an instruction if it can, and says whether that took the host's cycle. */
  step(node: number): boolean {
    const { programs, fabric } = this;
    while (programs.has(node) && !this.isResting(node)) {
      const code = programs.peek(node) & 0xff;
      const operand = programs.peek(node) >>> jobs.OPERAND_SHIFT;
      if (code === jobs.FLIT) return sendRaw(programs, node, this.port);
      if (code === jobs.AWAIT && this.memory.read(node, UNIT_STATES + 8 * operand) === S_ARM) return false;
      programs.shift(node);
      fabric.working();
      if (code === jobs.WAIT) this.resumes[node] = fabric.tick + operand;
      else if (code !== jobs.AWAIT) {
        this.execute(node, code, operand & ((1 << jobs.SECOND_SHIFT) - 1), operand >> jobs.SECOND_SHIFT);
        return true;
      }
    }
    return false;
  }

  /** Takes a flit of `eject` VC 5. */
  signal(node: number, barriers: number, eurekas: number): void {
    const { memory } = this;
    for (; eurekas !== 0; eurekas &= eurekas - 1) {
      const unit = 8 * lowestBit(eurekas);
      memory.write(node, EUREKA_COUNTS + unit, memory.read(node, EUREKA_COUNTS + unit) + 1);
      if (memory.read(node, UNIT_STATES + unit) === S_BAR) memory.write(node, UNIT_STATES + unit, S_EUR);
    }
    for (; barriers !== 0; barriers &= barriers - 1) {
      const unit = 8 * lowestBit(barriers);
      memory.write(node, BARRIER_COUNTS + unit, memory.read(node, BARRIER_COUNTS + unit) + 1);
      memory.write(node, UNIT_STATES + unit, S_BAR);
    }
  }

  private execute(node: number, code: number, first: number, second: number): void {
    const { links, tables } = this;
    switch (code) {
      case jobs.JOIN:
        return this.writeRegister(node, BSU + first, tables.tree(node));
      case jobs.FLIP:
        return links.flip(node, first, second);
      case jobs.CUT:
      case jobs.MEND:
        return links.cut(node, first, code === jobs.CUT);
      case jobs.KILL:
      case jobs.REVIVE:
        return links.kill(first, code === jobs.KILL);
      case jobs.REROUTE:
        return tables.reroute();
      case jobs.RENAME:
        return tables.rename(first, second);
      default:
        return this.checkIn(node, first, code !== jobs.EUR, code !== jobs.BAR);
    }
  }

  private checkIn(node: number, unit: number, barrier: boolean, eureka: boolean): void {
    this.memory.write(node, UNIT_STATES + 8 * unit, barrier ? S_ARM : S_EUR);
    this.port.send(node, BARRIER_VC, Number(barrier) << unit, Number(eureka) << unit, HEAD | TAIL);
  }

  private writeRegister(node: number, register: number, value: number): void {
    this.port.send(node, MAINTENANCE_VC, value, maintenanceHigh(0, register), WRITE);
  }

  private bootValue(node: number, register: number): number {
    const { addresses, vcTables, options } = this.plan;
    if (register === BSU) return this.tables.tree(node);
    return coordinatesOf(addresses[node]).reduce(
      (value, here, dimension) =>
        register === WHOAMI
          ? value | (Number(here === 0 && options.datelines !== false) << (DATELINE_SHIFT + dimension))
          : value | (vcTables[2 * dimension + register - VC_PLUS][here] << (8 * dimension)),
      register === WHOAMI ? addresses[node] : 0,
    );
  }
}
