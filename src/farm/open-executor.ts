import { availableParallelism } from 'node:os';
import { InputError } from '../base/errors.js';
import type { Executor, FarmOptions } from './executor.js';
import { LocalExecutor } from './local-executor.js';
import { QueueExecutor } from './queue-executor.js';

export function openExecutor(options: FarmOptions): Executor {
  const { workers = availableParallelism(), queue } = options;
  if (queue !== undefined) {
    if (options.workers !== undefined)
      throw new InputError('--workers is for local threads; with --queue, give it to `flitrig worker`');
    return new QueueExecutor(queue, options);
  }
  if (options.queueTimeoutSeconds !== undefined) throw new InputError('--queue-timeout needs --queue');
  if (!Number.isInteger(workers) || workers < 1)
    throw new InputError(`workers must be a whole number of at least 1, not ${workers}`);
  return new LocalExecutor(workers);
}
