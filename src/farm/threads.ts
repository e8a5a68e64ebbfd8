import { pathToFileURL } from 'node:url';
import type { Piscina } from 'piscina';
import { packageFile, packageRequire } from '../base/package-files.js';

/** Worker threads that answer jobs. They start as they are needed. */
export class Threads {
  private pool: Piscina<string, string> | undefined;

  constructor(private readonly count: number) {}

  /** Resolves when a thread has loaded its modules and is free. */
  async ready(): Promise<void> {
    await this.open().run('', { name: 'ready' });
  }

  /** The reply to a job. `signal` ends its thread, even in the middle of a loop. */
  async answer(job: string, signal?: AbortSignal): Promise<string> {
    return this.open().run(job, { signal });
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private open(): Piscina<string, string> {
    if (this.pool) return this.pool;
    const { Piscina } = packageRequire()('piscina') as typeof import('piscina');
    const filename = pathToFileURL(packageFile('dist/worker/jobs.js')).href;
    // The parent's own flags, such as --input-type, may not suit a thread.
    const settings = { filename, execArgv: [], minThreads: 0, maxThreads: this.count, idleTimeout: Infinity };
    return (this.pool = new Piscina<string, string>(settings));
  }
}
