/** Faults of a user's design on a virtual board. A relay behind each output passes the flits on, or does not. */
import { InputError } from '../../base/errors.js';
import type { ControlWires, Fault, RouterDesign, Routers } from '../../core/chip.js';
import type { State } from '../../core/state.js';
import { FLIT_FAULTS, injectFault, SLOW_HOP, type FaultHooks } from '../faults.js';
import type { Channel, Interface } from './interface.js';
import { movedAt, stateAfter, WIRES } from './protocols.js';

const DEPTH = 2;

/** What becomes of a flit: the delay of each copy that goes out. */
type Fate = readonly number[];

/** A FIFO in an output channel. Until it is `engaged` it only watches, so that the board still equals its twin. */
class Relay {
  engaged = false;
  private last = WIRES[0];
  /** The states of its two ends. Before it is engaged, both follow the channel. */
  private receiver = 0;
  private sender = 0;
  private queue: { flit: bigint; due: number }[] = [];
  private late: typeof this.queue = [];

  constructor(
    private readonly channel: Channel,
    private readonly pins: Int32Array,
    private readonly inner: Int32Array,
  ) {}

  /** It can step in between two flits. */
  engage(): void {
    const { protocol, rules } = this.channel;
    this.engaged ||= !rules.pending(this.last) && !(protocol === 'four-phase' && this.last.back);
  }

  answer(): void {
    const { rules, wires } = this.channel;
    if (this.engaged)
      wires.back.setHigh(this.inner, 0, rules.answer(this.receiver, this.queue.length < DEPTH));
  }

  offer(): void {
    const { rules, wires, credits } = this.channel;
    if (!this.engaged) return;
    wires.forward.setHigh(this.pins, 0, rules.offer(this.sender, this.queue.length > 0, credits));
    wires.data.write(this.pins, 0, this.queue.at(0)?.flit ?? 0n);
  }

  /** `fate` is asked for each flit that the design sends, and heeded once the relay is engaged. */
  clock(tick: number, fate: (engaged: boolean) => Fate): void {
    const { rules, wires, protocol } = this.channel;
    const on = (words: Int32Array): ControlWires => ({
      forward: wires.forward.isHigh(words, 0),
      back: wires.back.isHigh(words, 0),
    });
    const now = on(this.pins);
    if (!this.engaged) {
      if (rules.crosses(now, this.last)) fate(false);
      const used = protocol === 'credit' ? this.sender + Number(now.forward) - Number(now.back) : 0;
      this.sender = this.receiver = protocol === 'two-phase' ? Number(now.back) : used;
      this.last = now;
      return;
    }
    const sent = rules.send(this.sender, this.queue.length > 0, now);
    const received = rules.receive(this.receiver, this.queue.length < DEPTH, on(this.inner));
    [this.sender, this.receiver] = [stateAfter(sent), stateAfter(received)];
    if (movedAt(sent)) this.queue.shift();
    const flit = wires.data.read(this.inner, 0);
    if (movedAt(received)) this.late.push(...fate(true).map((delay) => ({ flit, due: tick + delay })));
    this.queue.push(...this.late.filter(({ due }) => due <= tick));
    this.late = this.late.filter(({ due }) => due > tick);
  }
}

/** The `nth` flit out meets this fate. The relays step in just before it. */
function relayed(
  design: Interface,
  pins: Int32Array,
  inner: Int32Array,
  router: Routers,
  nth: number,
  fate: Fate,
): FaultHooks {
  const relays = design.channels.flatMap((channel) =>
    channel.direction === 'out' ? new Relay(channel, pins, inner) : [],
  );
  let [tick, flits, done] = [0, 0, false];
  const engage = (): void => relays.forEach((relay) => flits >= nth - 1 && relay.engage());
  const answer = (): void => relays.forEach((relay) => relay.answer());
  const offer = (): void => relays.forEach((relay) => relay.offer());
  const fateOfNext = (engaged: boolean): Fate => {
    flits++;
    if (done || !engaged) return [0];
    done = true;
    return fate;
  };
  engage();
  return {
    beforeSample: answer,
    afterSample: offer,
    beforeEdge() {
      answer();
      router.settle?.(0);
      for (const relay of relays) relay.clock(tick, fateOfNext);
      tick++;
      engage();
    },
    afterEdge: offer,
  };
}

export function faultsOf(
  design: Interface,
  { layout, reset }: RouterDesign,
  model: RouterDesign['model'],
): RouterDesign['faults'] {
  const outputs = design.channels.filter(({ direction }) => direction === 'out');
  const dataBits = outputs.flatMap(({ wires }) => wires.data.bits.map(({ at }) => at));
  const create =
    (plan: (parameters: Fault['parameters']) => [nth: number, fate: Fate]): Fault['create'] =>
    (pins: Int32Array, state: State, parameters) => {
      if (new Set(dataBits).size < dataBits.length)
        throw new InputError(
          `some outputs of ${design.description.name} share their data wires, so it takes only faults on pins`,
        );
      return injectFault(
        { layout, reset, create: (inner) => model(1, inner, state) },
        pins,
        (inner, router) => relayed(design, pins, inner, router, ...plan(parameters)),
      );
    };
  if (outputs.length === 0) return {};
  return {
    'drop-flit': { ...FLIT_FAULTS['drop-flit'], create: create(({ nth }) => [nth, []]) },
    'repeat-flit': { ...FLIT_FAULTS['repeat-flit'], create: create(({ nth, after }) => [nth, [0, after]]) },
    delay: { ...SLOW_HOP, create: create(() => [1, [0]]) },
  };
}
