import { z } from 'zod';
import { FieldError } from '../errors.js';
import { validate } from '../validation.js';

/** The format version of network, vector and chip files. */
export const FORMAT_VERSION = 1;

export const versionSchema = z.int().min(1).optional().describe("The file's format; default 1");

/** A file's content without its `version`. Checked first, since a newer file's other keys would only mislead. */
export function withoutVersion(value: unknown): unknown {
  if (!value || typeof value !== 'object') return value;
  const key = Object.keys(value).find((each) => each.toLowerCase() === 'version');
  if (key === undefined) return value;
  const { [key]: given, ...rest } = value as Record<string, unknown>;
  const { [key]: version = 1 } = validate(z.object({ [key]: versionSchema }), { [key]: given });
  if (version <= FORMAT_VERSION) return rest;
  throw new FieldError(
    `this file has format version ${version}, and this flitrig reads up to ${FORMAT_VERSION}; upgrade flitrig`,
    [key],
  );
}
