import { z } from 'zod';
import { FieldError } from './errors.js';
import { unknown } from './text.js';

/** The keys that lead from a document's root to one of its values. */
export type Path = readonly PropertyKey[];

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce(
    (value, key) =>
      value && typeof value === 'object' ? (value as Record<PropertyKey, unknown>)[key] : undefined,
    root,
  );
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
  return typeof value === 'number' ? String(value) : JSON.stringify(value);
}

/** Checks a value, and throws a `FieldError` in plain words for the first thing wrong with it. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, name = 'the file'): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  // A misspelt key is also a missing one, and the misspelling is the better clue.
  const issue =
    result.error.issues.find(({ code }) => code === 'unrecognized_keys') ?? result.error.issues[0];
  const found = valueAt(value, issue.path);
  const field = nameOf(issue.path) ?? name;
  if (issue.code === 'unrecognized_keys') {
    const keys = keysAt(schema, issue.path);
    const reason = keys ? unknown('key', issue.keys[0], keys) : `unknown key "${issue.keys[0]}"`;
    throw new FieldError(`${field}: ${reason}`, [...issue.path, issue.keys[0]]);
  }
  if (found === undefined && issue.path.length > 0)
    throw new FieldError(`${name}: "${field}" is missing`, issue.path);
  throw new FieldError(`${field}: ${complaint(issue, found)}`, issue.path);
}

/** The keys that the mapping at `path` may have, where the schema is plain enough to tell. */
function keysAt(schema: z.core.$ZodType | undefined, path: Path): string[] | undefined {
  if (schema instanceof z.ZodOptional) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (!(schema instanceof z.ZodObject)) return undefined;
  const shape: z.ZodRawShape = schema.shape;
  return path.length === 0 ? Object.keys(shape) : keysAt(shape[String(path[0])], path.slice(1));
}

function complaint(issue: z.core.$ZodIssue, found: unknown): string {
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}, found ${show(found)}`;
    case 'invalid_value':
      return unknown('value', String(found), issue.values.map(String));
    case 'too_small':
      return issue.origin === 'number'
        ? `${show(found)} is out of range: the least is ${issue.minimum}`
        : 'this must not be empty';
    case 'too_big':
      return issue.origin === 'array'
        ? `at most ${issue.maximum} items fit`
        : `${show(found)} is out of range: the most is ${issue.maximum}`;
    default:
      return `${issue.message}, found ${show(found)}`;
  }
}
