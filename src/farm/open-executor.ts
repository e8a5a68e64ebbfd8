import { availableParallelism } from 'node:os';
import { InputError } from '../core/errors.js';
import type { Executor, FarmOptions } from './executor.js';
import { LocalExecutor } from './local-executor.js';

export function openExecutor(options: FarmOptions): Executor {
  const { workers = availableParallelism() } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new InputError(`workers must be a whole number of at least 1, not ${workers}`);
  return new LocalExecutor(workers);
}
