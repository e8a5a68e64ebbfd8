import { once } from 'node:events';
import { connect } from 'node:net';
import { Subject } from 'rxjs';
import { InputError, LinkError, messageOf } from '../../base/errors.js';
import type { OpenOptions, Transport } from './transport.js';

function parseTcpAddress(address: string): { host: string; port: number } {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname || !url.port) throw new InputError(`"${address}" is not of the form tcp://HOST:PORT`);
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port) };
}

/** A raw TCP connection to a serial server or a board. */
export async function openTcp(address: string, { timeoutSeconds, signal }: OpenOptions): Promise<Transport> {
  const socket = connect({ ...parseTcpAddress(address), noDelay: true });
  const timer = setTimeout(
    () => socket.destroy(new Error(`no answer in ${timeoutSeconds} s`)),
    timeoutSeconds * 1000,
  );
  try {
    await once(socket, 'connect', { signal });
  } catch (error) {
    socket.destroy();
    throw new LinkError(`cannot connect: ${messageOf(error) || 'connection refused'}`);
  } finally {
    clearTimeout(timer);
  }
  const bytes = new Subject<Uint8Array>();
  socket.on('data', (chunk: Buffer) => bytes.next(chunk));
  socket.on('error', (error) => bytes.error(new LinkError(`the connection was lost (${error.message})`)));
  socket.on('close', () => bytes.error(new LinkError('the far end closed the connection')));
  return {
    bytes,
    write: (data) => void socket.write(data),
    close() {
      bytes.complete();
      socket.destroy();
      return Promise.resolve();
    },
  };
}
