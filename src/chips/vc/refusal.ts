import { FieldError } from '../../base/errors.js';

/** Refuses a combination that cannot work, and points at one of its options. */
export function refuse(option: string, reason: string): never {
  throw new FieldError(reason, ['options', option]);
}
