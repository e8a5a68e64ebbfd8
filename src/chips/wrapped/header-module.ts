import { InputError, messageOf } from '../../base/errors.js';
import { hex } from '../../base/text.js';
import { splitWords, wordsFor } from '../../core/words.js';
import type { Fields } from './fields.js';

type Node = readonly number[];

/**
 * The default export of the module that chip.yaml's `header` names. Nodes are coordinates, and `size` is the network's.
 * Each function must give the same result whenever it is called with the same arguments.
 *
 * @example
 * // Odd parity in bit 32.
 * export default {
 *   build: (flit) => flit | (BigInt(flit.toString(2).split('1').length % 2) << 32n),
 * };
 */
export interface HeaderModule {
  /** The `index`th of `length` flits of a new packet that is to enter the router `at`. Its fields are filled in. */
  build?(
    flit: bigint,
    packet: { index: number; length: number; at: Node; to: Node; vc: number; size: Node },
  ): bigint;
  /** What a flit must be when it leaves the router `at` by `port`. `next` is absent if no router follows. */
  forward?(
    flit: bigint,
    hop: { index: number; at: Node; next?: Node; port: string; to: Node; size: Node },
  ): bigint;
  /** The node that a packet is for, from its first flit as it enters `at`. */
  destination?(header: bigint, place: { at: Node; size: Node }): Node;
  /** The ports by which that packet may leave. */
  outputs?(header: bigint, place: { at: Node; to: Node; size: Node }): readonly string[];
}

const FUNCTIONS = ['build', 'forward', 'destination', 'outputs'] as const;

/** The line of `file` at which an error arose, if its stack tells. */
export function lineIn(error: unknown, file: string): number | undefined {
  const name = file.split(/[\\/]/).at(-1) ?? file;
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const line = stack.split(new RegExp(`${name.replace(/\W/g, '\\$&')}:(\\d+)`)).at(1);
  return line === undefined ? undefined : Number(line);
}

/** Whether two flits mark the same place in a packet, as its first flit or as a later one. */
function frameAlike(fields: Fields, one: bigint, other: bigint, isFirst: boolean): boolean {
  if (((one ^ other) & fields.framingBits) === 0n) return true;
  const [a, b] = [one, other].map((flit) => splitWords(flit, wordsFor(fields.flitBits)));
  const before = Number(!isFirst);
  return (
    fields.misframing(a, isFirst) === fields.misframing(b, isFirst) &&
    fields.toCome(before, a, 0) === fields.toCome(before, b, 0)
  );
}

/**
 * The module with each result checked, so that a mistake in it is an `InputError` that names `file`, and is never held
 * against the router.
 */
export function guarded(
  module: unknown,
  file: string,
  fields: Fields,
  ports: readonly string[],
): HeaderModule {
  const { flitBits, buildable, headerFlits, data } = fields;
  const given = Object.entries(module ?? {});
  const isKnown = ([name, value]: [string, unknown]): boolean =>
    typeof value === 'function' && FUNCTIONS.some((known) => known === name);
  const strange = given.find((entry) => !isKnown(entry))?.[0];
  if (given.length === 0 || strange !== undefined)
    throw new InputError(
      `its default export must have some of the functions ${FUNCTIONS.join(', ')}${strange ? `, and no ${strange}` : ''}`,
      { file },
    );
  const isFlit = (value: unknown): boolean => typeof value === 'bigint' && value >> BigInt(flitBits) === 0n;
  const results: Record<string, [string, (value: unknown, size: Node) => boolean]> = {
    build: [`a bigint of at most ${flitBits} bits`, isFlit],
    forward: [`a bigint of at most ${flitBits} bits`, isFlit],
    destination: [
      'a list with a whole number for each dimension',
      (value, size) => Array.isArray(value) && value.length === size.length && value.every(Number.isInteger),
    ],
    outputs: [
      `a list of some of ${ports.join(', ')}`,
      (value) => Array.isArray(value) && value.every((port: string) => ports.includes(port)),
    ],
  };
  const entries = given.map(([name, call]) => {
    const [expected, fits] = results[name];
    const checked = (flit: bigint, context: { size: Node; index?: number }): unknown => {
      let result: unknown;
      try {
        result = (call as (...args: unknown[]) => unknown).call(module, flit, context);
      } catch (error) {
        throw new InputError(`${name}(${hex(flit)}) throws: ${messageOf(error).split('\n')[0]}`, {
          file,
          line: lineIn(error, file),
        });
      }
      // Packets are followed from host to host by their payloads.
      const payload = name === 'forward' && buildable && (context.index ?? 0) >= headerFlits ? data.mask : 0n;
      if (isFlit(result) && ((result as bigint) ^ flit) & payload)
        throw new InputError(
          `forward(${hex(flit)}) changes the payload; take the bits that a hop changes out of the field data`,
          { file },
        );
      if (
        isFlit(result) &&
        context.index !== undefined &&
        !frameAlike(fields, flit, result as bigint, context.index === 0)
      )
        throw new InputError(
          `${name}(${hex(flit)}) changes where a packet begins or ends; keep the fields head, tail, type and length as they are`,
          { file },
        );
      if (fits(result, context.size)) return result;
      throw new InputError(
        `${name}(${hex(flit)}) must give ${expected}, not the ${typeof result} ${String(result)}`,
        { file },
      );
    };
    return [name, checked];
  });
  return Object.fromEntries(entries) as HeaderModule;
}
