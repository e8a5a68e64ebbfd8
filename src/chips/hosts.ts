/** What the hosts of several chips have in common. */
import { FieldError } from '../base/errors.js';
import type { Job } from '../core/chip.js';

/** A job as it is queued. One that starts with the chip's `birth` entry gets the tick after that. */
export function dated(job: Job, birth: number, tick: number): Job {
  return job[0] === birth ? [birth, tick, ...job.slice(1)] : job;
}

export function noMemory(): never {
  throw new FieldError("this chip's hosts have no memory", ['address']);
}
