import { FieldError } from '../../base/errors.js';
import type { Lane, NetworkConfig } from '../../core/chip.js';
import { fraction, mix } from '../../core/random.js';
import { Topology } from '../../core/topology.js';
import { Design } from './design.js';
import { ADDRESS, ADDRESS_BITS, coordinateBits, packAddress } from './flit.js';
import { Graph } from './graph.js';
import { readOptions, type Options } from './options.js';
import { LAST_SHIFT, LOOPBACK, TABLE_ENTRIES, TORUS } from './pins.js';
import { refuse } from './refusal.js';
import type { Routes } from './routes.js';
import { routeTables } from './routing/tables.js';

/** A network's configuration, checked and worked out. An _end_ is a node's port, as `node * ports + port`. */
export class Plan {
  readonly design: Design;
  readonly topology: Topology;
  readonly routes: Routes;
  readonly ports: number;
  readonly vcs: number;
  /** Each port's output VCs, then the VCs of `inject`, then those that enter at edges if there are any. */
  readonly lanes: readonly Lane[];
  /** For each end, the end that it faces, or −1 where a host or an edge's far end does. */
  readonly peers: Int32Array;
  /** For each node, its address in a head, and its place pins. */
  readonly addresses: Int32Array;
  readonly places: Int32Array;
  /** For each address, its node or −1. */
  readonly nodeAt = new Int32Array(ADDRESS + 1).fill(-1);
  /** By destination, then node. */
  readonly tables: readonly (readonly number[])[] | undefined;

  constructor(config: NetworkConfig) {
    const options = readOptions(config.options ?? {}, config.size.length);
    checkShape(config, options);
    const design = (this.design = new Design(options, config.topology));
    const topology = (this.topology = topologyOf(config, design));
    const torus = topology.kind === 'torus';
    const { ports, host } = design.pinout;
    this.routes = torus ? design.onTorus : design.onMesh;
    this.ports = ports;
    this.vcs = options.vcs;
    this.peers = new Int32Array(topology.nodes * ports).map((_, end) => {
      const [node, port] = [Math.floor(end / ports), end % ports];
      const neighbour = port === host ? -1 : topology.neighbour(node, port);
      if (neighbour < 0) return -1;
      const facing = topology instanceof Graph ? topology.facing(node, port) : port ^ 1;
      if (design.pinout.te && ((port ^ facing) & 1) === 0)
        refuse(
          'links',
          'a + port starts with the token, so each token-exchange link must join a + and a - port',
        );
      return neighbour * ports + facing;
    });
    this.lanes = this.listLanes();

    this.tables = design.table && routeTables(topology, design.table);
    this.addresses = new Int32Array(topology.nodes).map((_, node) =>
      design.table ? node : packAddress(topology.coordinates(node)),
    );
    this.addresses.forEach((address, node) => (this.nodeAt[address] = node));
    const last = this.addresses[topology.nodes - 1] << LAST_SHIFT;
    const shared = last | (torus ? TORUS : 0) | (topology.loopback ? LOOPBACK : 0);
    this.places = this.addresses.map((address) => address | shared);
  }

  /** The channel that leaves by a port. */
  leaving(node: number, port: number, vc: number): number {
    return node * this.lanes.length + port * this.vcs + vc;
  }

  /** The channel that enters by a port. */
  entering(node: number, port: number, vc: number): number {
    const { ports } = this;
    const peer = this.peers[node * ports + port];
    if (peer >= 0) return this.leaving(Math.floor(peer / ports), peer % ports, vc);
    return this.leaving(node, port === ports - 1 ? ports : ports + 1 + port, vc);
  }

  /** The port of its own node that a channel leaves or enters by. */
  portOf(channel: number): number {
    const { ports } = this;
    const group = Math.floor((channel % this.lanes.length) / this.vcs);
    return group < ports ? group : group === ports ? ports - 1 : group - ports - 1;
  }

  /** The cycles from one node's pins to a neighbour's, the first included: a signal waits for the next clock edge. */
  linkCycles(from: number, to: number): number {
    const { delay = 1, skew = 0 } = this.design.options;
    return Math.max(1, Math.ceil(delay + skew * (fraction(mix(1, from)) - fraction(mix(1, to)))));
  }

  private listLanes(): Lane[] {
    const { pinout, dimensionOrdered } = this.design;
    const { host } = pinout;
    const lanes = (port: string, role: Lane['role']): Lane[] =>
      Array.from({ length: this.vcs }, (_, vc) => ({ port, vc, role, pooled: true }));
    const links = Array.from({ length: host }, (_, port) => pinout.portName(port, 'out'));
    const hasEdges = this.peers.some((peer, end) => peer < 0 && end % this.ports !== host);
    return [
      ...links.flatMap((name, port) =>
        lanes(name, 'link').map((lane) =>
          dimensionOrdered ? { ...lane, vcClass: this.routes.classes.of(port, lane.vc) } : lane,
        ),
      ),
      ...lanes('eject', 'eject'),
      ...lanes('inject', 'inject'),
      ...(hasEdges ? links.flatMap((port) => lanes(port, 'edge')) : []),
    ];
  }
}

function checkShape({ size, loopback }: NetworkConfig, { dimensions, routing, multicast }: Options): void {
  if (size.length > ADDRESS_BITS)
    throw new FieldError(`a head reaches at most ${ADDRESS_BITS} dimensions, not ${size.length}`, ['size']);
  if (dimensions !== size.length) refuse('dimensions', `the network has ${size.length}, not ${dimensions}`);
  if (loopback && (routing !== 'dimension-order' || multicast !== 'unicast'))
    throw new FieldError('loop-back needs dimension-order routing, and no multicast in the routers', [
      'loopback',
    ]);
}

function topologyOf({ topology, size, loopback }: NetworkConfig, { table, options }: Design): Topology {
  const { links } = options;
  const side = 1 << coordinateBits(size.length);
  if (table && size.reduce((nodes, length) => nodes * length) > TABLE_ENTRIES)
    throw new FieldError(`a routing table holds at most ${TABLE_ENTRIES} nodes`, ['size']);
  if (!table && size.some((length) => length > side))
    throw new FieldError(`in ${size.length} dimensions a head reaches at most ${side} nodes a side`, [
      'size',
    ]);
  if (links === undefined) return new Topology(topology, size, loopback);
  if (typeof links === 'string')
    refuse('links', 'expected a list of links; a network file may name a file that holds one');
  if (topology !== 'mesh')
    throw new FieldError('links replace those of the grid, so write mesh', ['topology']);
  return new Graph(size, links);
}
