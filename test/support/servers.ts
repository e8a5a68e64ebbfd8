/** Real servers on free loopback ports. Each is stopped when its test ends. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { pipeline, Transform } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { scratch } from './files.js';

export const eventually = <T>(check: () => T | Promise<T>) =>
  vi.waitFor(check, { timeout: 60_000, interval: 25 });

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function startServer(command: string, args: string[], port: number) {
  // Debian keeps ser2net in /usr/sbin, which only root's PATH has.
  const child = spawn(command, args, { stdio: 'ignore', env: { PATH: `${process.env.PATH}:/usr/sbin` } });
  await once(child, 'spawn');
  const exited = once(child, 'exit');
  const stop = async () => void (child.kill('SIGKILL'), await exited);
  onTestFinished(stop);
  await eventually(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    await once(socket.resume().end(), 'close');
  });
  return { port, stop };
}

export async function startRedis({ port = 0, password = '' } = {}) {
  port ||= await freePort();
  const settings = { bind: '127.0.0.1', port, save: '', dir: scratch()(), requirepass: password };
  const args = Object.entries(settings).flatMap(([key, value]) => [`--${key}`, String(value)]);
  const url = `redis://${password && `:${encodeURIComponent(password)}@`}127.0.0.1:${port}`;
  return { ...(await startServer('redis-server', args, port)), url };
}

/** Stands before a server's port, and withholds what a client sends from the first chunk that `cutsAt`. Resolves to its own port. */
export async function startRelay(port: number, cutsAt: (chunk: Buffer) => boolean) {
  let cut = false;
  const relay = createServer((client) => {
    const gate = new Transform({
      transform(chunk, _, next) {
        cut ||= cutsAt(chunk);
        next(null, cut ? undefined : chunk);
      },
    });
    pipeline(client, gate, connect(port, '127.0.0.1'), client, () => undefined);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void relay.close());
  await once(relay, 'listening');
  return (relay.address() as AddressInfo).port;
}

/** Serves a serial port as raw TCP, with the configuration of docs/boards.md. */
export async function startSer2net(device: string, options = '') {
  const port = await freePort();
  const path = scratch({
    'ser2net.yaml': `connection: &board
  accepter: tcp(nodelay),127.0.0.1,${port}
  connector: serialdev,${device},1000000n81,local
  options: { chardelay: false, ${options} }
`,
  });
  const server = await startServer('ser2net', ['-n', '-u', '-c', path('ser2net.yaml')], port);
  return { ...server, url: `tcp://127.0.0.1:${port}` };
}
