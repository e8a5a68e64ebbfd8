/** Brings what a person typed to the spelling that a schema has. */
import { z } from 'zod';
import { FieldError } from './errors.js';
import { spelling, unknown } from './text.js';

type Schema = z.core.$ZodType;

/** Past this many items, a list is cut short after one that does not fit. */
const LONG_LIST = 1000;

const BOOLEANS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A whole number in decimal, or after `0x`, `0o` or `0b`, with any `_` between its digits. */
export function wholeNumberIn(text: string): bigint | undefined {
  const [, sign, digits] =
    /^([-+]?)(?!.*_$)(\d[\d_]*|0x[\da-f][\da-f_]*|0o[0-7][0-7_]*|0b[01][01_]*)$/i.exec(text) ?? [];
  if (!digits) return undefined;
  return (sign === '-' ? -1n : 1n) * BigInt(digits.replaceAll('_', ''));
}

/** Says how to write a number that people mean in more than one way. Nothing for any other text. */
export function ambiguityOf(text: string): string | undefined {
  if (/^0+[1-9]\d+$/.test(text))
    return `${text} could be decimal, octal, hex or binary; write ${text.replace(/^0+/, '')}, or put 0x, 0o or 0b in front`;
  if (/^\d+e\d+$/i.test(text))
    return `${text} could be hex or a power of ten; write 0x${text}, or all its decimal digits`;
  if (/^[1-9]\d{0,2}[.,]000$/.test(text))
    return `${text} could be ${text.slice(0, -4)} or ${text.replace(/[.,]/, '')}; write one of those`;
  return undefined;
}

/**
 * `value` with the schema's own keys and keywords for those in another letter case, booleans for `yes`, `no`, `on` and
 * `off`, and numbers for quoted ones. A record's keys are the user's names, and stay. Throws a `FieldError` for a key
 * that is unknown or given twice; whatever else does not fit is left as it is. `name` is what messages call `value`.
 */
export function respell(schema: Schema, value: unknown, name = 'the file'): unknown {
  return fit(schema, value, [name]);
}

/** What messages call the whole value, and then the keys that lead to one part of it. */
type Position = readonly PropertyKey[];

function refuse(at: Position, reason: string, key: string): never {
  throw new FieldError(`${at.findLast((step) => typeof step === 'string')}: ${reason}`, [
    ...at.slice(1),
    key,
  ]);
}

function fit(wrapped: Schema, value: unknown, at: Position): unknown {
  if (typeof value !== 'string' && (typeof value !== 'object' || value === null)) return value;
  const schema = unwrap(wrapped);
  if (schema instanceof z.ZodUnion) return fitUnion(schema, value, at);
  if (typeof value === 'string') return fitWord(schema, value);
  if (Array.isArray(value)) return fitList(schema, value, at);
  if (schema instanceof z.ZodObject) return fitObject(schema, value, at);
  if (!(schema instanceof z.ZodRecord)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, fit(schema.valueType, item, [...at, key])]),
  );
}

function unwrap(schema: Schema): Schema {
  const wraps = schema instanceof z.ZodOptional || schema instanceof z.ZodNullable;
  return wraps || schema instanceof z.ZodDefault ? unwrap(schema.unwrap()) : schema;
}

function elementOf(schema: Schema, index: number): Schema | undefined {
  if (schema instanceof z.ZodArray) return schema.element;
  return schema instanceof z.ZodTuple ? schema.def.items.at(index) : undefined;
}

function fitList(schema: Schema, items: unknown[], at: Position): unknown[] {
  const fitted: unknown[] = [];
  for (const [i, item] of items.entries()) {
    const element = elementOf(schema, i);
    fitted.push(element && typeof item !== 'number' ? fit(element, item, [...at, i]) : item);
    // Zod reports every invalid item, which takes kilobytes each, and only the first is shown.
    if (element && i >= LONG_LIST && !z.safeParse(element, fitted[i]).success) break;
  }
  return fitted;
}

function fitObject(schema: z.ZodObject, value: object, at: Position): unknown {
  const shape: z.ZodRawShape = schema.shape;
  const keys = Object.keys(shape);
  const typed = new Map<string, string>();
  const entries = Object.entries(value).map(([given, item]: [string, unknown]) => {
    const key = spelling(given, keys);
    if (!keys.includes(key))
      return schema.def.catchall instanceof z.ZodNever
        ? refuse(at, unknown('key', key, keys), key)
        : [key, item];
    if (typed.has(key)) refuse(at, `"${typed.get(key)}" and "${given}" are the same key`, given);
    typed.set(key, given);
    return [key, fit(shape[key], item, [...at, key])];
  });
  return Object.fromEntries(entries);
}

function fitWord(schema: Schema, word: string): unknown {
  if (schema instanceof z.ZodEnum) return spelling(word, schema.options.map(String));
  const literals = schema instanceof z.ZodLiteral ? [...schema.values] : [];
  const takes = (type: string): boolean =>
    schema._zod.def.type === type || literals.some((literal) => typeof literal === type);
  if (takes('boolean')) return BOOLEANS.get(word.toLowerCase()) ?? word;
  if (!takes('number') || word.length > 80 || ambiguityOf(word)) return spelling(word, literals.map(String));
  const number = Number(wholeNumberIn(word));
  return Number.isSafeInteger(number) ? number : word;
}

/** The options of a union, and of the unions in it, that take a list, a mapping or neither, as `value` is. */
function optionsFor(schema: Schema, value: unknown): Schema[] {
  if (schema instanceof z.ZodUnion)
    return schema.options.flatMap((option) => optionsFor(unwrap(option), value));
  const isList = schema instanceof z.ZodArray || schema instanceof z.ZodTuple;
  const isMap = schema instanceof z.ZodObject || schema instanceof z.ZodRecord;
  return isList === Array.isArray(value) && isMap === isMapping(value) ? [schema] : [];
}

function fitUnion(schema: z.ZodUnion, value: unknown, at: Position): unknown {
  const options = optionsFor(schema, value);
  if (options.length === 1) return fit(options[0], value, at);
  if (schema.safeParse(value).success) return value;
  for (const option of options) {
    try {
      const fitted = fit(option, value, at);
      if (z.safeParse(option, fitted).success) return fitted;
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
    }
  }
  return value;
}
