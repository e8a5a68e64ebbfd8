import { pathToFileURL } from 'node:url';
import type { Piscina } from 'piscina';
import { packageFile } from '../base/package-files.js';

/** Worker threads that answer jobs. They start as they are needed. */
export class Threads {
  private pool: Promise<Piscina<string, string>> | undefined;

  constructor(private readonly count: number) {}

  /** Resolves when a thread has loaded its modules and is free. */
  async ready(): Promise<void> {
    await (await this.open()).run('', { name: 'ready' });
  }

  /** The reply to a job. `signal` ends its thread, even in the middle of a loop. */
  async answer(job: string, signal?: AbortSignal): Promise<string> {
    return (await this.open()).run(job, { signal });
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }

  private open(): Promise<Piscina<string, string>> {
    const filename = pathToFileURL(packageFile('dist/worker/jobs.js')).href;
    // The parent's own flags, such as --input-type, may not suit a thread.
    const settings = { filename, execArgv: [], minThreads: 0, maxThreads: this.count, idleTimeout: Infinity };
    return (this.pool ??= import('piscina').then(({ Piscina }) => new Piscina<string, string>(settings)));
  }
}
