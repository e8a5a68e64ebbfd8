import type { Fault } from '../../core/chip.js';
import { tapped, type Tap } from '../automata/saboteur.js';
import { NONE, type Shape } from '../automata/shape.js';
import { DROP_FLIT, REPEAT_FLIT } from '../faults.js';
import type { Alphabet } from './alphabet.js';
import { MosaicRouters } from './router.js';

/** Counts down the digits and signs that appear on a router's outputs. */
interface Countdown {
  left: number;
}

/** Watches an output for the chosen symbol. */
abstract class SymbolTap implements Tap {
  /** What the router shows, and whether that is the chosen symbol. */
  protected symbol = NONE;
  protected chosen = false;
  /** The router's output is within a packet. */
  protected open = false;

  constructor(
    protected readonly shape: Shape,
    protected readonly alphabet: Alphabet,
    private readonly countdown: Countdown,
  ) {}

  toRouter(input: number): number {
    if (input & this.shape.ack) {
      this.open = this.symbol !== this.alphabet.tail;
      this.symbol = NONE;
    }
    return input;
  }

  toPins(output: number): number {
    const { dot, tail } = this.alphabet;
    const symbol = output & this.shape.dataMask;
    if (symbol !== this.symbol)
      this.chosen = symbol !== dot && symbol !== tail && --this.countdown.left === 0;
    this.symbol = symbol;
    return (output & this.shape.ack) | this.replacement();
  }

  protected abstract replacement(): number;
}

class DropTap extends SymbolTap {
  protected replacement(): number {
    return this.chosen ? this.alphabet.dot : this.symbol;
  }
}

class RepeatTap extends SymbolTap {
  /** The copy, and the tail that ends it. */
  private extra: number[] = [];
  private showing = false;

  constructor(
    shape: Shape,
    alphabet: Alphabet,
    countdown: Countdown,
    private wait: number,
  ) {
    super(shape, alphabet, countdown);
  }

  override toRouter(input: number): number {
    if (!this.showing) return super.toRouter(input);
    if (input & this.shape.ack) this.extra.shift();
    this.showing = this.extra.length > 0;
    return input & ~this.shape.ack;
  }

  protected replacement(): number {
    const { tail } = this.alphabet;
    if (this.chosen) this.extra = [this.symbol, tail];
    else if (this.extra.length > 0 && --this.wait <= 0 && !this.open && this.symbol === tail)
      this.showing = true;
    return this.showing ? this.extra[0] : this.symbol;
  }
}

export function faultsOf(shape: Shape, alphabet: Alphabet): Record<string, Fault> {
  const withTaps =
    (createTap: (countdown: Countdown, after: number) => Tap): Fault['create'] =>
    (pins, state, { nth, after }) =>
      tapped(
        shape,
        pins,
        (inner) => new MosaicRouters(shape, alphabet, 1, inner, state),
        () => {
          const countdown = { left: nth };
          return Array.from({ length: shape.tracks }, () => createTap(countdown, after));
        },
      );
  return {
    'ack-switch': {
      help: 'never sees a low acknowledge, so a blocked output runs on, as on the first silicon',
      parameters: {},
      create: withTaps(() => ({ toRouter: (input) => input | shape.ack, toPins: (output) => output })),
    },
    'drop-flit': {
      ...DROP_FLIT,
      help: 'shows a filler in place of its nth digit or sign out',
      create: withTaps((countdown) => new DropTap(shape, alphabet, countdown)),
    },
    'repeat-flit': {
      ...REPEAT_FLIT,
      help: 'sends its nth digit or sign again, `after` cycles later',
      create: withTaps((countdown, after) => new RepeatTap(shape, alphabet, countdown, after)),
    },
    delay: {
      help: 'takes one more cycle in each automaton, and is otherwise sound',
      parameters: {},
      create: (pins, state) => new MosaicRouters(shape, alphabet, 1, pins, state, true),
    },
  };
}
