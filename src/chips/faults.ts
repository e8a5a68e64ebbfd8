/**
 * Fault injection. `injectFault` wraps a sound router. A fault that acts on flits is a policy, which needs to know
 * no protocol, because each chip supplies an adapter for each of its outputs.
 */
import type { Fault, RouterDesign, Routers } from '../core/chip.js';
import type { PinLayout } from '../core/pins.js';
import { RESET_PIN } from './pins.js';

export interface SoundRouter<Router extends Routers = Routers> {
  readonly layout: PinLayout;
  /** Default: that of the bundled chips. */
  readonly reset?: RouterDesign['reset'];
  create(pins: Int32Array): Router;
}

export interface FaultHooks {
  /** The inputs have been copied to the inner pins, where this may change them. */
  beforeEdge?(resetting: boolean): void;
  /** The outputs have been copied to the outer pins, where this may change them. */
  afterEdge?(): void;
  /** The same two around a look at the outputs, for a router that has `settle`. */
  beforeSample?(resetting: boolean): void;
  afterSample?(): void;
}

/**
 * A device on `pins` that holds a sound router on inner pins. `start` is called at once, and again between the two
 * hooks of each edge in reset, so whatever state it creates starts afresh with the router's.
 */
export function injectFault<Router extends Routers>(
  sound: SoundRouter<Router>,
  pins: Int32Array,
  start: (inner: Int32Array, router: Router) => FaultHooks,
): Routers {
  const { layout, reset = RESET_PIN } = sound;
  const resetPin = layout.named('in').get(reset.pin);
  const inner = new Int32Array(layout.words);
  const router = sound.create(inner);
  const inputs = pins.subarray(0, layout.inputs.words);
  const outputs = inner.subarray(inputs.length);
  pins.set(outputs, inputs.length);
  let hooks = start(inner, router);
  const inReset = (): boolean =>
    resetPin ? ((pins[resetPin.word] >> resetPin.shift) & 1) === reset.level : false;
  const settle = (): boolean => {
    inner.set(inputs);
    hooks.beforeSample?.(inReset());
    router.settle?.(0);
    pins.set(outputs, inputs.length);
    hooks.afterSample?.();
    return true;
  };
  return {
    ...(router.settle && { settle }),
    clock() {
      const resetting = inReset();
      inner.set(inputs);
      hooks.beforeEdge?.(resetting);
      router.clock(0);
      pins.set(outputs, inputs.length);
      if (resetting) hooks = start(inner, router);
      hooks.afterEdge?.();
      return true;
    },
  };
}

/** One output's protocol. After each edge, every output's `offer` runs, then the policy, then every `drive`. */
export interface OutputAdapter<Flit> {
  beforeEdge?(): void;
  /** The flit that the router now offers, if any. It goes out unless the policy hides it. */
  offer(): Flit | undefined;
  /** Whether this edge took the previous tick's offer. Without this, each flit is offered once and taken at once. */
  taken?(): boolean;
  /** Keeps this tick's offer off the pins, without holding the router up. */
  hide(): void;
  /** Adds a flit, which goes out as soon as the protocol allows once `delay` cycles have passed. */
  send(flit: Flit, delay: number): void;
  drive(): void;
}

/** An adapter's `send` and `drive`. `show` gets the first flit that is due in each tick, until it returns true. */
export function showWhenDue<Flit>(show: (flit: Flit) => boolean) {
  const waiting: { flit: Flit; due: number }[] = [];
  let tick = 0;
  return {
    send: (flit: Flit, ticks: number): void => {
      waiting.push({ flit, due: tick + ticks });
      waiting.sort((a, b) => a.due - b.due);
    },
    drive: (): void => {
      while (waiting.length > 0 && waiting[0].due <= tick && show(waiting[0].flit)) waiting.shift();
      tick++;
    },
  };
}

export interface Offer<Flit> {
  readonly flit: Flit;
  readonly output: OutputAdapter<Flit>;
  /** The output's number. */
  readonly index: number;
}

/** Runs after each edge with the flits on offer, lowest output first. It acts through their adapters. */
export type Policy<Flit> = (offers: readonly Offer<Flit>[]) => void;

/** The hooks that run these adapters. Without a policy, every flit is left alone. */
export function adapterHooks<Flit>(
  outputs: readonly OutputAdapter<Flit>[],
  policy?: Policy<Flit>,
): FaultHooks {
  return {
    beforeEdge: () => outputs.forEach((output) => output.beforeEdge?.()),
    afterEdge() {
      const offers = outputs.map((output, index) => ({ flit: output.offer(), output, index }));
      policy?.(offers.filter((offer): offer is Offer<Flit> => offer.flit !== undefined));
      for (const output of outputs) output.drive();
    },
  };
}

export interface AdaptedRouter<Flit, Router extends Routers = Routers> extends SoundRouter<Router> {
  adapters(pins: Int32Array, inner: Int32Array, router: Router): OutputAdapter<Flit>[];
}

/** A `Fault`'s `create`, for a router whose flits are subject to a policy. The policy is made anew at each reset. */
export function withPolicy<Flit, Router extends Routers>(
  chip: AdaptedRouter<Flit, Router>,
  createPolicy: (parameters: Fault['parameters']) => Policy<Flit>,
): Fault['create'] {
  return (pins, _, parameters) =>
    injectFault(chip, pins, (inner, router) =>
      adapterHooks(chip.adapters(pins, inner, router), createPolicy(parameters)),
    );
}

/**
 * Chooses the `nth` flit out, counted over all outputs. Where an offer can be refused, the choice is made again in
 * each tick until the chosen flit is taken, and other flits may pass it meanwhile.
 */
function atNthFlit<Flit>(
  nth: number,
  actions: { whileOffered?(offer: Offer<Flit>): void; onceTaken?(offer: Offer<Flit>): void },
): Policy<Flit> {
  let sent = 0;
  let previous: readonly Offer<Flit>[] = [];
  let chosen: Offer<Flit> | undefined;
  let done = false;
  return (offers) => {
    if (done) return;
    if (!chosen?.output.taken?.()) {
      sent += previous.filter(({ output }) => output.taken?.() ?? true).length;
      previous = offers;
      chosen = offers.find(({ output }, i) => (output.taken ? sent + i + 1 >= nth : sent + i + 1 === nth));
      if (chosen) actions.whileOffered?.(chosen);
      if (!chosen || chosen.output.taken) return;
    }
    done = true;
    actions.onceTaken?.(chosen);
  };
}

export const FLIT_FAULTS = {
  'drop-flit': { help: 'loses its nth flit out', parameters: { nth: 3 } },
  'repeat-flit': {
    help: 'sends its nth flit again, `after` cycles later',
    parameters: { nth: 3, after: 20 },
  },
};

/** The faults that every chip gets from its adapters. */
export function flitFaults<Flit, Router extends Routers>(chip: AdaptedRouter<Flit, Router>) {
  return {
    'drop-flit': {
      ...FLIT_FAULTS['drop-flit'],
      create: withPolicy(chip, ({ nth }) => atNthFlit(nth, { whileOffered: ({ output }) => output.hide() })),
    },
    'repeat-flit': {
      ...FLIT_FAULTS['repeat-flit'],
      create: withPolicy(chip, ({ nth, after }) =>
        atNthFlit(nth, { onceTaken: ({ output, flit }) => output.send(flit, after) }),
      ),
    },
  } satisfies Record<string, Fault>;
}

export const SLOW_HOP = { help: 'takes one more cycle a hop, and is otherwise sound', parameters: {} };
