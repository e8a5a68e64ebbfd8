/** Connections to the queue's Redis. No message made here shows a password. */
import type { Redis, RedisOptions } from 'ioredis';
import { InputError, LinkError, messageOf } from '../base/errors.js';
import { requirePackages } from '../base/optional-package.js';
import { packageRequire } from '../base/package-files.js';

const CONNECT_SECONDS = 5;
const RECONNECT_MILLISECONDS = 500;

/** Rejects with this message if `work` takes longer. */
export async function within<T>(seconds: number, work: Promise<T>, message = 'no answer'): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  // The extra turn of the event loop delivers an answer that arrived while this thread was busy.
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => setImmediate(() => reject(new Error(message))), seconds * 1000);
  });
  return Promise.race([work, deadline]).finally(() => clearTimeout(timer));
}

function parseAddress(address: string): RedisOptions & { host: string; port: number } {
  try {
    const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(address);
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname) && !search && !hash) {
      return {
        host: hostname.replace(/^\[|\]$/g, ''),
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || process.env.FLITRIG_QUEUE_PASSWORD || undefined,
        tls: protocol === 'rediss:' ? {} : undefined,
      };
    }
  } catch {
    // The parser's error would repeat the address.
  }
  throw new InputError(
    'the queue must be given as redis://[USER:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS; percent-encode any punctuation in the password',
  );
}

export class RedisServer {
  /** The address without its user and password. */
  readonly name: string;
  private readonly options: RedisOptions;
  private readonly clients: Redis[] = [];
  private closed = false;

  constructor(address: string) {
    const { host, port, db, tls } = (this.options = parseAddress(address));
    this.name = `${tls ? 'rediss' : 'redis'}://${host.includes(':') ? `[${host}]` : host}:${port}${db ? `/${db}` : ''}`;
    requirePackages('--queue', 'bullmq', 'ioredis');
  }

  /** The first attempt must succeed. A connection that is lost later is restored, and commands wait for that. */
  async connect(): Promise<Redis> {
    const { Redis } = packageRequire()('ioredis') as typeof import('ioredis');
    if (this.closed) throw this.failure('the connection was closed');
    let reached = false;
    let cause: unknown;
    const client = new Redis({
      ...this.options,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      retryStrategy: () => (reached && !this.closed ? RECONNECT_MILLISECONDS : null),
    });
    this.clients.push(client.on('error', (error) => (cause ??= error)));
    const connecting = client.connect().then(() => client.ping());
    await within(CONNECT_SECONDS, connecting, `no answer in ${CONNECT_SECONDS} s`).catch(
      (error: unknown) => (cause ??= error),
    );
    // A database that does not exist is reported only as an event.
    if (cause !== undefined)
      throw this.failure(`cannot connect: ${messageOf(cause) || 'connection refused'}`);
    reached = true;
    return client;
  }

  /** A server may quote the command that it refuses, password and all. */
  failure(cause: unknown): LinkError {
    const { password } = this.options;
    const text = messageOf(cause).replace(/, with args beginning with.*/s, '');
    return new LinkError(`queue ${this.name}: ${password ? text.replaceAll(password, '***') : text}`);
  }

  close(): void {
    this.closed = true;
    for (const client of this.clients) if (client.status !== 'end') client.disconnect();
  }
}
