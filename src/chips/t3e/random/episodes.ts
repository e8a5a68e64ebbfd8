/**
 * Random values for a router's inputs. They come in episodes, each of which makes one kind of
 * rare state common. The senders heed no credits, since docs/t3e.md says what the router does with any input.
 */
import type { PinTable } from '../../../core/pin-table.js';
import type { Dice } from '../../../core/random.js';
import {
  ADAPTIVE,
  ADAPTIVE_VC,
  BARRIER_VC,
  FINAL,
  HEAD,
  INITIAL_SHIFT,
  KIND,
  LENGTH_SHIFT,
  MAINTENANCE_VC,
  OPERATION_SHIFT,
  RESPONSE,
  TAIL,
} from '../flit.js';
import {
  ADAPTED,
  BSU,
  CONTROL_REGISTER,
  DAMAGED,
  DISCARDED,
  FLITS,
  REGISTER_NAMES,
  SHORTED,
  UNITS,
  VC_MINUS,
  VC_PLUS,
  WHOAMI,
} from '../maintenance-flit.js';
import { HOST, LINKS, PORTS } from '../pins.js';
import { Heads } from './heads.js';
import { InputPins, type Flit } from './input-pins.js';
import { barrierFlit, maintenanceFlit, nearCarry, read, sparseWord, write, writeUnit } from './unbuffered.js';

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

const ALL_PORTS = upTo(PORTS);
const ALL_VCS = 0x1f;
const COUNTERS = [...ALL_PORTS.map((port) => FLITS + port), ADAPTED, SHORTED, DAMAGED, DISCARDED];
/** The deterministic output VCs, each of which has an arbiter. */
const OUTPUT_VCS = ALL_PORTS.flatMap((output) =>
  (output === HOST ? [0, 2] : [0, 1, 2, 3]).map((vc) => ({ output, vc })),
);
/** A flit from `inject` is ripe for a link so many cycles later than one from another link. */
const INJECT_LAG = 4;
/** A flit is ripe for any output after fewer cycles than this. */
const RIPENING = 12;

/** Each stands here as often as it is to come. */
const EPISODES = [
  'scatter',
  'scatter',
  'contend',
  'contend',
  'contend',
  'adapt',
  'adapt',
  'carryData',
  'shortCircuit',
  'maintain',
  'synchronise',
  'ownAdaptive',
] as const;

interface Packets {
  readonly inputs?: readonly number[];
  /** Flits per cycle at each input. */
  readonly rate: number;
  readonly longest?: number;
  /** The words are random, and some flits are damaged or stray. Otherwise they are 0, which is quicker to send. */
  readonly noisy?: boolean;
  /** Bits 27:0 of a head. */
  readonly fields: () => number;
}

class Episodes {
  private readonly pins = new InputPins();
  private heads: Heads;
  /** Where the next episode begins. */
  private now = 0;

  constructor(private readonly dice: Dice) {
    this.heads = new Heads(dice);
  }

  table(): PinTable {
    const { dice } = this;
    this.reset();
    if (dice.chance(0.6)) this.toRegisters([...REGISTER_NAMES.values()].map((register) => read(register)));
    this.configure();
    if (dice.chance(0.6)) this.firstArbitrations();
    else this.exhaust();
    for (let left = dice.pick([0, 8, 16]); left > 0; left--) {
      this.toRegisters(
        COUNTERS.flatMap((counter) =>
          dice.chance(0.5) ? [read(counter), write(counter, nearCarry(dice))] : [],
        ),
      );
      this.configure();
      this[dice.pick(EPISODES)]();
      this.flow(RIPENING);
    }
    return this.pins.table();
  }

  /** Routes, output VCs and holds, all at random. */
  private scatter(): void {
    const { dice } = this;
    const fields = (): number =>
      this.heads.route(dice.below(PORTS)) |
      (dice.chance(0.25) ? ADAPTIVE | (dice.below(16) << LENGTH_SHIFT) : 0) |
      (dice.chance(0.15) ? dice.below(8) << INITIAL_SHIFT : 0) |
      (dice.chance(0.08) ? FINAL : 0);
    this.packets(80, { rate: dice.pick([0.2, 0.45]), longest: dice.pick([1, 1, 2]), fields });
    const holds = ALL_PORTS.map(() => 0);
    this.flow(90, (port) =>
      dice.chance(0.3) ? (holds[port] = sparseWord(dice, dice.between(1, 2))) : holds[port],
    );
  }

  /** Long packets with random words, which pass through every buffer slot. Some are discarded. */
  private carryData(): void {
    const { dice } = this;
    const fields = (): number => this.heads.route(dice.below(PORTS)) | (dice.below(512) << 19);
    if (dice.chance(0.3)) {
      const from = this.now + dice.below(40);
      this.pins.flit(from, HOST, MAINTENANCE_VC, write(CONTROL_REGISTER, 1));
      this.pins.flit(from + 1, HOST, MAINTENANCE_VC, read(CONTROL_REGISTER));
      this.pins.flit(from + dice.between(2, 10), HOST, MAINTENANCE_VC, write(CONTROL_REGISTER, 0));
    }
    this.packets(60, { rate: 0.6, longest: dice.pick([2, 6, 12]), noisy: true, fields });
    this.flow(80);
  }

  /** Many buffers want a few output VCs. */
  private contend(): void {
    const { dice } = this;
    const [targets, share] = [dice.some(3, 3, () => dice.pick(OUTPUT_VCS)), dice.pick([0.3, 0.6, 1])];
    const spacing = Math.ceil(PORTS * share) + dice.below(2);
    for (let tick = INJECT_LAG; tick < 80; tick += spacing)
      targets.forEach((target, i) =>
        this.volley(this.now + tick + i, target, (input) =>
          dice.chance(share) ? this.anyVc(input) : undefined,
        ),
      );
    const period = dice.pick([1, 16, 40]);
    this.flow(90, (_, tick) => (2 * (tick % period) < period - 1 ? ALL_VCS : 0));
  }

  /** Every input takes part in each arbiter's first choice, which shows where reset has left its pointer. */
  private firstArbitrations(): void {
    const { dice } = this;
    const [first, offsets] = [dice.below(OUTPUT_VCS.length), ALL_PORTS.map(() => dice.below(20))];
    OUTPUT_VCS.forEach((_, i) => {
      const target = OUTPUT_VCS[(first + 5 * i) % OUTPUT_VCS.length];
      const vcOf = (input: number): number => (offsets[input] + i) % this.vcsAt(input);
      this.volley(this.now + INJECT_LAG + 5 * i, target, vcOf);
    });
    this.flow(5 * OUTPUT_VCS.length + RIPENING);
  }

  /** The adaptive VCs get few credits, so that their counts stay near the lengths of the waiting heads. */
  private adapt(): void {
    const { dice } = this;
    const shortest = upTo(LINKS).map(() => dice.below(15));
    const fields = (): number => {
      const output = dice.below(LINKS);
      const length = Math.min(15, shortest[output] + dice.below(3));
      return this.heads.route(output, true) | ADAPTIVE | (length << LENGTH_SHIFT);
    };
    const credits = (_: number, tick: number): number =>
      tick > 25 && dice.chance(0.25) ? 1 << ADAPTIVE_VC : 0;
    this.packets(25, { rate: 0.55, fields });
    this.packets(110, { rate: 0.2, fields }, 25);
    this.flow(120, () => ALL_VCS >> 1, credits);
    this.flow(20);
  }

  /** Packets of several flits own the adaptive VCs, and are held up in them. */
  private ownAdaptive(): void {
    const { dice } = this;
    const fields = (): number => this.heads.route(dice.below(LINKS), dice.chance(0.7)) | ADAPTIVE;
    this.packets(80, { rate: 0.4, longest: 3, fields });
    this.flow(100, () => (dice.chance(0.7) ? ALL_VCS >> 1 : 0) | (dice.chance(0.25) ? 1 << ADAPTIVE_VC : 0));
  }

  /** No credit comes back, so every count shows, and the buffers fill. */
  private exhaust(): void {
    const { dice } = this;
    const fields = (): number => this.heads.route(dice.below(PORTS)) | (dice.chance(0.3) ? ADAPTIVE : 0);
    this.packets(130, { rate: 0.9, longest: 6, fields });
    this.flow(130, undefined, () => 0);
    // A few credits that cannot be used leave each count at a random value.
    this.flow(
      16,
      () => ALL_VCS,
      () => sparseWord(dice, 2),
    );
  }

  /** One input sends straight on, and another now and then spoils its short circuit. */
  private shortCircuit(): void {
    const { dice } = this;
    for (const input of upTo(LINKS)) {
      this.packets(14, { inputs: [input], rate: 0.5, longest: 2, fields: () => this.heads.route(input ^ 1) });
      const fields = (): number => this.heads.route(dice.below(PORTS));
      this.packets(14, { inputs: [dice.below(PORTS)], rate: 0.3, fields }, 10);
      this.flow(24);
    }
  }

  /** Barrier and maintenance flits, which meet each other and a few packets. */
  private maintain(): void {
    const { dice, pins } = this;
    const [rate, sparseness] = [dice.pick([0.2, 0.5]), dice.between(1, 4)];
    for (let tick = this.now; tick < this.now + 80; tick++)
      for (const input of ALL_PORTS)
        if (dice.chance(rate)) pins.flit(tick, input, MAINTENANCE_VC, maintenanceFlit(dice));
        else if (dice.chance(0.02)) pins.flit(tick, input, BARRIER_VC, barrierFlit(dice, sparseness));
    this.packets(80, {
      rate: 0.1,
      fields: () => this.heads.route(dice.below(PORTS)) | (dice.below(2) * ADAPTIVE),
    });
    this.flow(80);
  }

  /** Every barrier unit gets a new tree, and signals from all sides. With a `rate`, noisy packets fill the gaps. */
  private synchronise(ticks = 60, rate = 0): void {
    const { dice, pins } = this;
    this.toRegisters(upTo(UNITS).map((unit) => writeUnit(dice, unit)));
    for (let tick = this.now; tick < this.now + ticks; tick++)
      for (const input of ALL_PORTS)
        if (dice.chance(0.25)) pins.flit(tick, input, BARRIER_VC, barrierFlit(dice, dice.between(1, 4)));
        else if (dice.chance(0.1))
          pins.flit(
            tick,
            input,
            MAINTENANCE_VC,
            dice.chance(0.7) ? read(BSU + dice.below(UNITS)) : maintenanceFlit(dice),
          );
    this.packets(ticks, { rate, noisy: true, fields: () => this.heads.route(dice.below(PORTS)) });
    this.flow(ticks, undefined, () => 0);
  }

  /** It finds credits used up, barriers half complete, and flits and signals on their way. */
  private reset(): void {
    const { dice } = this;
    this.configure();
    if (dice.chance(0.3)) this.exhaust();
    this.synchronise(dice.between(10, 16), dice.pick([0, 1]));
    this.pins.reset(this.now++);
  }

  private configure(): void {
    const { whoami, tables } = (this.heads = new Heads(this.dice));
    this.toRegisters([write(WHOAMI, whoami), write(VC_PLUS, tables[0]), write(VC_MINUS, tables[1])]);
  }

  /** One a cycle, so that none eats another. */
  private toRegisters(flits: readonly Flit[]): void {
    const input = this.dice.below(PORTS);
    flits.forEach((flit, i) => this.pins.flit(this.now + i, input, MAINTENANCE_VC, flit));
    this.flow(flits.length, undefined, () => 0);
  }

  /** Lets time pass. Unless told otherwise, no output is held and credits never run short. */
  private flow(
    ticks: number,
    holds: (port: number, tick: number) => number = () => 0,
    credits: (port: number, tick: number) => number = () => ALL_VCS,
  ): void {
    for (let tick = 0; tick < ticks; tick++, this.now++)
      for (const port of ALL_PORTS)
        this.pins.flowControl(this.now, port, credits(port, tick) & ALL_VCS, holds(port, tick) & ALL_VCS);
  }

  /** Heads that become ripe for one output VC in the same cycle, in the buffers that `vcOf` names. */
  private volley(
    tick: number,
    target: { readonly output: number; readonly vc: number },
    vcOf: (input: number) => number | undefined,
  ): void {
    for (const input of ALL_PORTS) {
      const vc = vcOf(input);
      const route = vc === undefined ? vc : this.heads.routeOnVc(input, vc, target.output, target.vc & 1);
      if (vc === undefined || route === undefined) continue;
      const lag = input === HOST && target.output !== HOST ? INJECT_LAG : 0;
      this.pins.flit(tick - lag, input, vc, [route, 0, HEAD | TAIL | (target.vc & 2 ? RESPONSE : 0)]);
    }
  }

  /** Whole packets from cycle `from` of the episode until cycle `end`. */
  private packets(
    end: number,
    { inputs = ALL_PORTS, rate, longest = 1, noisy, fields }: Packets,
    from = 0,
  ): void {
    const { dice } = this;
    const word = (): number => (noisy ? dice.below(2 ** 32) : 0);
    for (const input of inputs)
      for (let tick = from, left = 0, vc = 0; tick < end; tick++) {
        if (!dice.chance(rate) && end - tick > left) continue;
        const isHead = left === 0;
        if (isHead) [left, vc] = [Math.min(end - tick, dice.between(1, longest)), this.anyVc(input, noisy)];
        const low = isHead ? fields() | (word() << OPERATION_SHIFT) : word();
        const kind = (word() & KIND) | (isHead ? dice.below(2) * RESPONSE : 0);
        const head = isHead !== (noisy === true && dice.chance(0.1)) ? HEAD : 0;
        const errors = noisy && dice.chance(0.5) ? dice.below(256) : 0;
        this.pins.flit(
          this.now + tick,
          input,
          vc,
          [low, word(), head | (--left === 0 ? TAIL : 0) | kind],
          errors,
        );
      }
  }

  private vcsAt(input: number): number {
    return input === HOST ? ADAPTIVE_VC : ADAPTIVE_VC + 1;
  }

  /** With `bySlots`, the adaptive VC comes twice as often, as its buffer is longer, and a VC that is ignored now and then. */
  private anyVc(input: number, bySlots = false): number {
    const { dice } = this;
    if (bySlots && dice.chance(0.02)) return dice.pick([ADAPTIVE_VC, 7]);
    return bySlots && input !== HOST ? Math.min(ADAPTIVE_VC, dice.below(6)) : dice.below(this.vcsAt(input));
  }
}

/** It has a reset near its start, so it may follow anything. */
export function randomTable(dice: Dice): PinTable {
  return new Episodes(dice).table();
}
