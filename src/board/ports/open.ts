import type { OpenOptions, Transport } from './transport.js';

/** Opens a device path or a `tcp://` address. serialport is loaded only if it is needed. */
export async function openPort(port: string, options: OpenOptions): Promise<Transport> {
  if (port.startsWith('tcp:')) return (await import('./tcp.js')).openTcp(port, options);
  return (await import('./serial.js')).openSerial(port, options);
}
