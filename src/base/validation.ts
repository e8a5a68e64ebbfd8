import type { z } from 'zod';
import { FieldError } from './errors.js';
import { respell } from './spelling.js';
import { lookalikeIn, spelling, unknown } from './text.js';

/** The keys that lead from a document's root to one of its values. */
export type Path = readonly PropertyKey[];

/** The value at `path`. Where a mapping lacks a key, it may have it in another letter case. */
export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, key) => {
    if (!value || typeof value !== 'object') return undefined;
    const exact = typeof key !== 'string' || Array.isArray(value) || Object.hasOwn(value, key);
    return (value as Record<PropertyKey, unknown>)[exact ? key : spelling(key, Object.keys(value))];
  }, root);
}

/** The last key of a path, which is what a message calls the value. */
export function nameOf(path: Path): string | undefined {
  return path.findLast((key) => typeof key === 'string');
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
  array: 'a list',
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
};

function show(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (typeof value !== 'string') return JSON.stringify(value);
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value) + lookalikeIn(value);
}

/** Checks a value as `respell` reads it, and throws a `FieldError` in plain words for the first thing wrong with it. */
export function validate<T>(schema: z.ZodType<T>, given: unknown, name = 'the file'): T {
  const value = respell(schema, given, name);
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const found = valueAt(value, issue.path);
  if (found === undefined && issue.path.length > 0)
    throw new FieldError(`${name}: "${nameOf(issue.path) ?? name}" is missing`, issue.path);
  throw new FieldError(`${nameOf(issue.path) ?? name}: ${complaint(issue, found)}`, issue.path);
}

function complaint(issue: z.core.$ZodIssue, found: unknown): string {
  switch (issue.code) {
    case 'invalid_type':
      // A file's reader makes text of an integer past 2^53.
      if (issue.expected === 'number' && typeof found === 'string' && /^-?\d{16,80}$/.test(found))
        return `${found} is out of range`;
      return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}, found ${show(found)}`;
    case 'invalid_value':
      if (typeof found !== 'string' && typeof found !== 'number')
        return `expected ${issue.values.join(' or ')}, found ${show(found)}`;
      return unknown('value', String(found), issue.values.map(String));
    case 'too_small':
      return issue.origin === 'number'
        ? `${show(found)} is out of range: the least is ${issue.minimum}`
        : 'this must not be empty';
    case 'too_big':
      return issue.origin === 'array'
        ? `at most ${issue.maximum} items fit`
        : `${show(found)} is out of range: the most is ${issue.maximum}`;
    case 'invalid_union':
      // If the value is of the right type for one option and only out of range, that is the better complaint.
      for (const [first] of issue.errors)
        if (first.code === 'too_big' && first.path.length === 0 && first.origin === 'number')
          return complaint(first, found);
      return `${issue.message}, found ${show(found)}`;
    case 'custom':
      return issue.message;
    default:
      return `${issue.message}, found ${show(found)}`;
  }
}
