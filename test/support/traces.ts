import { onTestFinished } from 'vitest';
import type { Observable } from 'rxjs';
import { record, TraceReader, type Network, type RunBatch } from '../../src/index.js';
import { scratch } from './files.js';
import { collect } from './runs.js';

/** Records a run, however it ends, and opens the trace for the rest of the test. */
export async function traceOf(network: Network, run: Observable<RunBatch>) {
  const file = scratch()('run.trace');
  await collect(run.pipe(record(file, network, { title: 'test', boards: [] })));
  const trace = new TraceReader(file);
  onTestFinished(() => trace.close());
  return trace;
}
