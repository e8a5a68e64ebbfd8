/** The channels at a router, under the names of its own ports. */
import type { Network } from '../core/network.js';
import { axisName } from '../core/topology.js';

/** A channel as one router sees it. In loop-back a link is two of these. */
export interface End {
  readonly channel: number;
  readonly way: 'in' | 'out';
  readonly port: string;
  /** Absent if the port has just one. */
  readonly vc?: number;
}

const opposite = (port: string): string => port.slice(0, -1) + (port.endsWith('+') ? '-' : '+');

export function endsAt(network: Network, node: number): End[] {
  const { topology, lanes } = network;
  const ports = network.ports(node);
  const others = Array.from({ length: 2 * topology.size.length }, (_, way) => topology.neighbour(node, way));
  return [...new Set([node, ...others])]
    .filter((driver) => driver >= 0)
    .flatMap((driver) =>
      lanes.flatMap(({ role, port, vc }, lane): End[] => {
        const channel = driver * lanes.length + lane;
        const far = network.neighbour(channel);
        const shared = lanes.some((other) => other.role === role && other.port === port && other.vc !== vc);
        const end = (way: End['way'], name: string): End[] => [
          { channel, way, port: topology.pinPort(name), vc: shared ? vc : undefined },
        ];
        const arriving = role === 'link' && far === node ? end('in', opposite(port)) : [];
        if (driver !== node) return arriving;
        if (role === 'edge') return far < 0 ? end('in', port) : [];
        if (!ports.includes(port)) return [];
        if (role !== 'link') return end(role === 'inject' ? 'in' : 'out', port);
        const hasEdge = lanes.some((other) => other.role === 'edge' && other.port === port);
        const leads = far >= 0 || hasEdge || topology.sharedChannel(node, port) >= 0;
        return [...(leads ? end('out', port) : []), ...arriving];
      }),
    );
}

/** Whether the routing can take a packet from one port to another. */
export function canTurn({ design, topology }: Network, from: string, to: string): boolean {
  if (design.alone) return design.alone.outputsFrom(from).includes(to);
  if (from === 'inject' && to === 'eject') return design.router.sendsToSelf !== false;
  if (from === 'inject' || to === 'eject') return true;
  const dimension = (port: string): number =>
    topology.size.findIndex((_, d) => axisName(d) === port.slice(0, -1));
  return design.router.canTurn?.(from, to) ?? (to === opposite(from) || dimension(from) < dimension(to));
}
