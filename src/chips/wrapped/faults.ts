/** Faults of a user's design on a virtual board. A relay behind each output passes the flits on, or does not. */
import { InputError } from '../../base/errors.js';
import type { Fault, RouterDesign, Routers } from '../../core/chip.js';
import type { State } from '../../core/state.js';
import { roundRobin } from '../arbiter.js';
import { FLIT_FAULTS, injectFault, SLOW_HOP, type FaultHooks } from '../faults.js';
import { controlWires, type Channel } from './channel.js';
import type { Interface } from './interface.js';
import { movedAt, stateAfter, WIRES } from './protocols.js';

const DEPTH = 2;

/** What becomes of a flit: the delay of each copy that goes out. */
type Fate = readonly number[];

/** One VC of a relay: the states of its two ends, and the flits between them. */
class Lane {
  receiver = 0;
  sender = 0;
  last = WIRES[0];
  queue: { flit: bigint; due: number }[] = [];
  late: typeof this.queue = [];
}

/** A FIFO for each VC of an output channel. Until it is `engaged` it only watches, so that the board still equals its twin. */
class Relay {
  engaged = false;
  private readonly lanes: readonly Lane[];
  /** The VC that is the first to be offered. */
  private turn = 0;

  constructor(
    private readonly channel: Channel,
    private readonly pins: Int32Array,
    private readonly inner: Int32Array,
  ) {
    this.lanes = Array.from({ length: channel.vcs }, () => new Lane());
  }

  /** It can step in between two flits. */
  engage(): void {
    const { protocol, rules } = this.channel;
    this.engaged ||= this.lanes.every(
      ({ last }) => !rules.pending(last) && !(protocol === 'four-phase' && last.back),
    );
  }

  answer(): void {
    const { rules, wires } = this.channel;
    const answers = this.lanesWith((lane) => rules.answer(lane.receiver, this.hasRoom(lane)));
    if (this.engaged) wires.back.write(this.inner, 0, wires.back.index ? answers & -answers : answers);
  }

  offer(): void {
    const { rules, wires, credits } = this.channel;
    if (!this.engaged) return;
    const offers = this.lanesWith(({ sender, queue }) => rules.offer(sender, queue.length > 0, credits));
    const vc = offers === 0 ? 0 : roundRobin(offers, this.turn);
    wires.forward.write(this.pins, 0, offers & (1 << vc));
    wires.data.write(this.pins, 0, this.lanes[vc].queue.at(0)?.flit ?? 0n);
  }

  /** `fate` is asked for each flit that the design sends, and heeded once the relay is engaged. */
  clock(tick: number, fate: (engaged: boolean) => Fate): void {
    const { rules, wires, protocol, hold } = this.channel;
    this.lanes.forEach((lane, vc) => {
      const [now, inside] = [this.pins, this.inner].map((words) =>
        controlWires({ ...this.channel, vc }, words, 0),
      );
      if (!this.engaged) {
        if (rules.crosses(now, lane.last)) fate(false);
        const used = protocol === 'credit' ? lane.sender + Number(now.forward) - Number(now.back) : 0;
        lane.sender = lane.receiver = protocol === 'two-phase' ? Number(now.back) : used;
        lane.last = now;
        return;
      }
      const sent = rules.send(lane.sender, lane.queue.length > 0, now);
      const received = rules.receive(lane.receiver, this.hasRoom(lane), inside);
      [lane.sender, lane.receiver] = [stateAfter(sent), stateAfter(received)];
      if (movedAt(sent)) lane.queue.shift();
      if (now.forward) this.turn = movedAt(sent) || !hold ? vc + 1 : vc;
      const flit = wires.data.read(this.inner, 0);
      if (movedAt(received)) lane.late.push(...fate(true).map((delay) => ({ flit, due: tick + delay })));
      lane.queue.push(...lane.late.filter(({ due }) => due <= tick));
      lane.late = lane.late.filter(({ due }) => due > tick);
    });
  }

  /** One ready for several VCs cannot refuse just the full one, and refusing all could close a cycle of waits. */
  private hasRoom({ queue }: Lane): boolean {
    return queue.length < DEPTH || this.channel.wires.back.isShared;
  }

  private lanesWith(holds: (lane: Lane) => boolean): number {
    return this.lanes.reduce((mask, lane, vc) => mask | (Number(holds(lane)) << vc), 0);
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
    channel.direction === 'out' && channel.vc === 0 ? new Relay(channel, pins, inner) : [],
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
  const outputs = design.channels.filter(({ direction, vc }) => direction === 'out' && vc === 0);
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
