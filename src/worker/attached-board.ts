import { fork, type ChildProcess } from 'node:child_process';
import { InputError, LinkError } from '../base/errors.js';
import { packageFile } from '../base/package-files.js';
import type { BoardNeed } from '../farm/executor.js';

const EXIT_MILLISECONDS = 2000;

export interface BoardSettings {
  readonly worker: string;
  readonly port: string;
  readonly baud?: number;
  readonly timeoutSeconds?: number;
}

/** From a board's process. `lost` is its last word. */
export interface BoardMessage {
  readonly holds?: BoardNeed;
  readonly reply?: string;
  readonly lost?: string;
  readonly badInput?: boolean;
}

/** One life of a board's process, from opening the port until the link fails or `close`. */
export class AttachedBoard {
  /** What its greeting says. Rejects if there is none. */
  readonly holds: Promise<BoardNeed>;
  /** Resolves when it can take no more jobs: with the reason, if that is a failure. */
  readonly ended: Promise<string | undefined>;
  /** Whether it has finished a job with its link sound. */
  proven = false;
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;
  private end!: (reason?: string) => void;
  private onReply: ((reply?: string) => void) | undefined;
  private over = false;

  constructor(settings: BoardSettings) {
    const program = packageFile('dist/worker/board-process.js');
    const child = (this.child = fork(program, [JSON.stringify(settings)], { execArgv: [] }));
    this.exited = new Promise((resolve) => child.once('exit', resolve).on('error', resolve));
    this.ended = new Promise((resolve) => {
      this.end = (reason) => {
        this.over = true;
        resolve(reason);
      };
    });
    this.holds = new Promise((resolve, reject) => {
      const hear = ({ holds, reply, lost, badInput }: BoardMessage): void => {
        if (holds) return resolve(holds);
        if (lost === undefined) this.proven = true;
        else {
          reject(badInput ? new InputError(lost) : new LinkError(lost));
          this.end(lost);
        }
        this.onReply?.(reply);
      };
      child.on('message', hear);
      void this.exited.then(() => hear({ lost: `board ${settings.port}: its process ended` }));
    });
  }

  /** The reply, or nothing if the job must go to another board. After `signal` the board has to be attached anew. */
  async answer(job: string, signal: AbortSignal): Promise<string | undefined> {
    if (this.over || signal.aborted) return undefined;
    const abort = (): void => void this.close();
    signal.addEventListener('abort', abort);
    return new Promise<string | undefined>((resolve) => {
      this.onReply = resolve;
      // If this fails, the process has ended, and that is heard of.
      this.child.send(job, () => undefined);
    }).finally(() => signal.removeEventListener('abort', abort));
  }

  /** Resolves when the port is free. */
  async close(): Promise<void> {
    this.end();
    // The failure that closing the port causes is no result.
    this.onReply?.();
    if (this.child.connected) this.child.disconnect();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), EXIT_MILLISECONDS);
    await this.exited;
    clearTimeout(timer);
  }
}
