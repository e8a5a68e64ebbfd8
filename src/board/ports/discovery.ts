import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../base/errors.js';
import { loadSerialPort } from './serialport-workarounds.js';

export interface PortInfo {
  readonly path: string;
  readonly serialNumber?: string;
  readonly description?: string;
  /** Which of a USB device's serial interfaces this is. */
  readonly usbInterface?: number;
}

/** Tests point this at a tree of their own. */
const systemRoot = (): string => process.env.FLITRIG_SYSTEM_ROOT ?? '/';

function attribute(folder: string, name: string): string | undefined {
  const file = join(folder, name);
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
}

/** The nearest folder, going up, that has the attribute. */
function holderOf(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return folder;
  return dirname(folder) === folder ? undefined : holderOf(dirname(folder), name);
}

/** serialport's own list needs udevadm, which containers and small systems lack, so Linux is asked directly. */
function listLinuxPorts(): PortInfo[] {
  const terminals = join(systemRoot(), 'sys/class/tty');
  return (existsSync(terminals) ? readdirSync(terminals) : []).flatMap((name): PortInfo[] => {
    const [device, path] = [join(terminals, name, 'device'), join(systemRoot(), 'dev', name)];
    // Type 0 is a legacy port number with no UART behind it.
    if (!existsSync(device) || !existsSync(path) || attribute(join(terminals, name), 'type') === '0')
      return [];
    const usbInterface = holderOf(realpathSync(device), 'bInterfaceNumber');
    if (usbInterface === undefined) return [{ path }];
    const usb = dirname(usbInterface);
    const description = [attribute(usb, 'manufacturer'), attribute(usb, 'product')].filter(Boolean).join(' ');
    return [
      {
        path,
        serialNumber: attribute(usb, 'serial'),
        description,
        usbInterface: parseInt(attribute(usbInterface, 'bInterfaceNumber') ?? '0', 16),
      },
    ];
  });
}

export async function listPorts(): Promise<PortInfo[]> {
  if (process.platform === 'linux') return listLinuxPorts();
  return (await loadSerialPort().list()).map(({ path, serialNumber, manufacturer }) => ({
    path,
    serialNumber,
    description: manufacturer,
  }));
}

/** The name that finds this port wherever it is plugged in, if it has one. */
export function stableName(port: PortInfo, all: readonly PortInfo[]): string | undefined {
  if (!port.serialNumber) return undefined;
  const siblings = all.filter(({ serialNumber }) => serialNumber === port.serialNumber);
  return `usb:${port.serialNumber}${siblings.length > 1 && port.usbInterface !== undefined ? `:${port.usbInterface}` : ''}`;
}

/**
 * The device path for a path, `usb:SERIAL` or `usb:SERIAL:INTERFACE`; nothing if no such device is plugged in.
 * Of a device's several interfaces the default is the last, since FPGA boards use the first for programming.
 */
export async function resolvePort(name: string): Promise<string | undefined> {
  if (!name.startsWith('usb:')) return name;
  const fits = ({ serialNumber, usbInterface }: PortInfo): boolean =>
    serialNumber !== undefined &&
    [`usb:${serialNumber}`, `usb:${serialNumber}:${usbInterface}`].includes(name);
  const [last, other] = (await listPorts())
    .filter(fits)
    .sort((a, b) => (b.usbInterface ?? 0) - (a.usbInterface ?? 0));
  if (other && other.usbInterface === last.usbInterface) {
    throw new InputError(`${name} fits both ${last.path} and ${other.path}; name one by its path`);
  }
  return last?.path;
}

/** The file that holds a USB adapter's latency timer, if it has one. */
export function latencyTimerFile(path: string): string | undefined {
  const names = [path, ...(existsSync(path) ? [realpathSync(path)] : [])].map((name) => basename(name));
  return names
    .map((name) => join(systemRoot(), 'sys/class/tty', name, 'device/latency_timer'))
    .find((file) => existsSync(file));
}
