import { FieldError, InputError } from '../../base/errors.js';
import type { Path } from '../../base/validation.js';
import type { ControlWires } from '../../core/chip.js';
import type { PinLayout } from '../../core/pins.js';
import { mustHold, type PortChannel, type WireKey } from './channel-list.js';
import { Control } from './control.js';
import { PROTOCOL_RULES, wireCode, WIRES, type Protocol } from './protocols.js';
import { Signal } from './signal.js';

/** One VC of a channel of the design. Its number is its lane, and a channel's VCs have lanes in a row. */
export interface Channel extends Pick<PortChannel, 'port' | 'direction' | 'protocol' | 'entry'> {
  readonly rules: Protocol;
  readonly credits: number;
  readonly hold: boolean;
  readonly vc: number;
  readonly vcs: number;
  readonly wires: { readonly data: Signal; readonly forward: Control; readonly back: Control };
  readonly constants: readonly (readonly [Signal, number])[];
}

const MOST_INDEX_BITS = 16;

export const isLink = (port: string): boolean => /[+-]$/.test(port);

/** The port that faces `port` across a link. */
export function facing(port: string): string {
  return port.slice(0, -1) + (port.endsWith('+') ? '-' : '+');
}

export function controlWires({ wires, vc }: Channel, pins: Int32Array, base: number): ControlWires {
  return WIRES[wireCode(wires.forward.isHigh(pins, base, vc), wires.back.isHigh(pins, base, vc))];
}

/** Gives an `InputError` of `read` this path. */
export function at<T>(path: Path, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError && !(error instanceof FieldError)
      ? new FieldError(error.reason, path)
      : error;
  }
}

function checkKeys(given: PortChannel): void {
  const { protocol, entry } = given;
  const refuse = (reason: string, key: string): FieldError =>
    new FieldError(reason, ['channels', entry, key]);
  const { keys } = PROTOCOL_RULES[protocol];
  const needed: unknown[] = [...keys, ...(protocol === 'credit' ? ['credits'] : [])];
  for (const key of ['valid', 'ready', 'credit', 'credits', 'req', 'ack'] as const) {
    if (needed.includes(key) === (given[key] !== undefined)) continue;
    throw refuse(
      `a ${protocol} channel has ${needed.join(' and ')}${given[key] === undefined ? `; ${key} is missing` : `, not ${key}`}`,
      key,
    );
  }
  for (const key of ['vcs', 'vc', 'credit-vc'] as const) {
    if (given[key] === undefined) continue;
    if (keys[0] !== 'valid' || (key === 'credit-vc' && protocol !== 'credit'))
      throw refuse(`a ${protocol} channel has no ${key}`, key);
    if (given.vcs === undefined) throw refuse(`with ${key}, vcs must say how many VCs there are`, key);
  }
}

/** The lanes of one channel. Its flits have `flitWords` words, whatever its own width. Throws a `FieldError`. */
export function lanesOf(given: PortChannel, layout: PinLayout, flitWords?: number): Channel[] {
  checkKeys(given);
  const { port, direction, protocol, entry, credits = 0, vcs = 1 } = given;
  const rules = PROTOCOL_RULES[protocol];
  const refuse = (reason: string, key: string): FieldError =>
    new FieldError(reason, ['channels', entry, key]);
  const signal = (key: WireKey, side: Channel['direction']): Signal =>
    at(['channels', entry, key], () => Signal.parse(layout, side, given[key] ?? []));

  function control(
    key: WireKey | undefined,
    indexKey: 'vc' | 'credit-vc',
    side: Channel['direction'],
  ): Control {
    if (!key) return new Control(new Signal([]), undefined, vcs);
    const [wires, index] = [
      signal(key, side),
      given[indexKey] === undefined ? undefined : signal(indexKey, side),
    ];
    const { length } = wires.bits;
    const mayBeShared = key === 'ready' && given.vc !== undefined;
    if (length !== (index ? 1 : vcs) && !(mayBeShared && length === 1)) {
      const indexed = `one beside ${key === 'credit' ? 'credit-vc' : 'vc'}`;
      const hint =
        given.vcs === undefined && rules.keys[0] === 'valid' ? '; if it has one for each VC, give vcs' : '';
      throw refuse(
        `${key} must be ${index || vcs === 1 ? 'one bit' : `a bit for each of ${vcs} VCs, or ${indexed}`}, not ${length}${hint}`,
        key,
      );
    }
    if (index && (2 ** index.bits.length < vcs || index.bits.length > MOST_INDEX_BITS))
      throw refuse(`${indexKey} has ${index.bits.length} bits, which is no index of ${vcs} VCs`, indexKey);
    return new Control(wires, index, vcs);
  }

  const wires = {
    data: new Signal(signal('data', direction).bits, flitWords),
    forward: control(rules.keys[0], 'vc', direction),
    back: control(rules.keys[1], 'credit-vc', direction === 'in' ? 'out' : 'in'),
  };
  const constants = Object.entries(given.constant ?? {}).map(([text, value]) => {
    const held = at(['channels', entry, 'constant'], () => Signal.parse(layout, 'in', text));
    if (value >= 2 ** held.bits.length) throw refuse(`${value} does not fit in ${text}`, 'constant');
    return [held, value] as const;
  });
  const hold = mustHold(given);
  return Array.from({ length: vcs }, (_, vc) => ({
    port,
    direction,
    protocol,
    entry,
    rules,
    credits,
    hold,
    vc,
    vcs,
    wires,
    constants,
  }));
}
