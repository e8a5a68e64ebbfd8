/** What chip.yaml promises of the packets that enter a user's design. */
import type { Exit, Forwarding } from '../../core/ports.js';
import { splitWords, wordsFor } from '../../core/words.js';
import type { Addresses } from './addresses.js';
import { isLink, type Channel } from './channel.js';
import type { Description } from './description.js';
import { Fields } from './fields.js';
import type { Interface } from './interface.js';
import { allowedPorts, directionOf, isConnected, rangesOf } from './routes.js';

const UNSTATED_PORT = 'the link by which a packet leaves the board, since chip.yaml has no `routing`';
const UNSTATED_BITS =
  'flit bits outside the known fields that the board changed, since chip.yaml has no `routing`';
const UNSTATED_VC = 'a packet that left the board on another VC, since chip.yaml has no `vc-classes`';
const OFF_THE_EDGE = 'what becomes of a packet that was deflected off the edge of the mesh';
const ADDED_BITS = 'the flit bits that an output has and an input lacks';
/** The exits for so many addresses are remembered. Raw flits may have any number of them. */
const REMEMBERED = 256;

/** An exit, less what depends on more than a packet's address. */
interface Route extends Omit<Exit, 'flits' | 'masks'> {
  /** The bits that are compared in the first flit, and in the later ones. */
  readonly first: bigint;
  readonly later: bigint;
  readonly rewrite: ((flit: bigint, index: number) => bigint) | undefined;
}

const bitsOf = ({ wires }: Channel): bigint => (1n << BigInt(wires.data.bits.length)) - 1n;

/** Whether the description, or its module, says by which ports packets leave. */
export const statesRouting = ({ routing }: Description, { module }: Addresses): boolean =>
  routing !== undefined || module.outputs !== undefined;

/** The routes of one router. */
class RouteMaker {
  private readonly isStated: boolean;
  private readonly kept: bigint;

  constructor(
    private readonly design: Interface,
    private readonly addresses: Addresses,
    private readonly node: number,
    private readonly promises: Description,
    private readonly reconfigured: boolean,
  ) {
    this.isStated = statesRouting(promises, addresses);
    this.kept = ~new Fields({ fields: promises.fields }, design.flitBits).masks(promises.rewrites ?? []);
  }

  routes(input: Channel, header: bigint): Route[] {
    const { design, addresses, node, promises, isStated, kept } = this;
    const { fields } = addresses;
    const words = splitWords(header, wordsFor(design.flitBits));
    const to = addresses.destination(words, node);
    const { ports, optional, unjudged: open } = this.ways(input, header, to);
    const direct = isStated || open ? ports : allowedPorts(design, addresses, 'minimal', node, header);
    const deflections = (open ? [] : (promises.deflection ?? [])).filter(
      (port) => !ports.includes(port) && isConnected(promises, input.port, port),
    );
    const address = addresses.module.destination ? to.join() : header & fields.addressBits;
    return design.channels.flatMap((output, lane) => {
      const { port, direction } = output;
      if (direction === 'in' || ![...ports, ...deflections].includes(port) || !this.mayTakeVc(input, output))
        return [];
      const [shared, { rewrite, free }] = [bitsOf(input) & bitsOf(output), this.rewriting(words, to, port)];
      const otherVc =
        promises['vc-classes'] === undefined && Math.min(input.vcs, output.vcs) > 1 && input.vc !== output.vc;
      const isLost = deflections.includes(port) && this.leadsNowhere(port);
      const strict: Route = {
        outputs: [lane],
        queue: `${lane} ${address}`,
        optional,
        detour: isLost || (ports.includes(port) && !direct.includes(port)),
        needsRival: deflections.includes(port),
        // On a torus, a packet may be waiting for the VC beyond a dateline.
        unlikely: otherVc && addresses.topology.kind === 'mesh',
        unjudged:
          open ??
          (isLost ? OFF_THE_EDGE : undefined) ??
          (!isStated && port !== 'eject'
            ? UNSTATED_PORT
            : otherVc
              ? UNSTATED_VC
              : shared < bitsOf(output)
                ? ADDED_BITS
                : undefined),
        first: kept & shared & ~free,
        later: (kept | fields.knownBits(1)) & shared,
        rewrite,
      };
      const [first, later] = [fields.knownBits(0) & shared & ~free, fields.knownBits(1) & shared];
      return isStated ? [strict] : [strict, { ...strict, unjudged: UNSTATED_BITS, first, later }];
    });
  }

  private ways(
    input: Channel,
    header: bigint,
    to: readonly number[],
  ): { ports: readonly string[]; optional?: true; unjudged?: string } {
    const { design, addresses, node, promises } = this;
    const { topology, fields } = addresses;
    const [alone, every] = [topology.nodes === 1, design.ports('out')];
    const rule = typeof promises.routing === 'object' ? rangesOf(promises) : promises.routing;
    if (this.reconfigured)
      return {
        ports: every,
        unjudged: 'the ports by which packets leave a board whose settings the vector drives',
      };
    if (alone && rule === 'any' && !addresses.module.outputs) return { ports: every };
    const outside = to.some((coordinate, d) => coordinate < 0 || coordinate >= topology.size[d]);
    const arrived = !outside && topology.nodeAt(to) === node;
    const toSelf = arrived && promises.self === false && input.port === 'inject';
    const inLackingAxis = (header & fields.masks('xyz'.slice(to.length))) !== 0n;
    const lacksEject = arrived && typeof rule !== 'object' && design.find('eject', 'out') < 0;
    const unreachable =
      toSelf || inLackingAxis || lacksEject || (outside && !(alone && topology.kind === 'mesh'));
    const allowed = unreachable ? [] : allowedPorts(design, addresses, rule ?? 'any', node, header);
    const ports = allowed.filter((port) => isConnected(promises, input.port, port));
    return ports.length > 0
      ? { ports }
      : {
          ports: every,
          optional: true,
          unjudged: 'what becomes of a packet for a node that it cannot reach',
        };
  }

  /** Whether it is a link of a network, with no router at its far end. */
  private leadsNowhere(port: string): boolean {
    const { topology } = this.addresses;
    const direction = directionOf(port, topology.size);
    return (
      topology.nodes > 1 && isLink(port) && (direction < 0 || topology.neighbour(this.node, direction) < 0)
    );
  }

  private mayTakeVc(input: Channel, output: Channel): boolean {
    const { 'vc-classes': classes = 1 } = this.promises;
    const classOf = ({ vc, vcs }: Channel): number => Math.floor((vc * classes) / vcs);
    return input.vcs === 1 || output.vcs === 1 || classOf(input) === classOf(output);
  }

  /** What the router must make of a flit that leaves by this port, and the bits of a header that it is `free` to choose. */
  private rewriting(
    header: readonly number[],
    to: readonly number[],
    port: string,
  ): { rewrite: Route['rewrite']; free: bigint } {
    const { addresses, node } = this;
    const { topology, module } = addresses;
    const { size } = topology;
    const direction = directionOf(port, size);
    const { flips = 0n, free = 0n } = direction < 0 ? {} : addresses.hop(header, direction);
    if (flips === 0n && !module.forward) return { rewrite: undefined, free };
    const at = topology.coordinates(node);
    const neighbour = direction < 0 ? -1 : topology.neighbour(node, direction);
    // Beyond the edge of a mesh, it is the router that would be there.
    const beyond =
      direction < 0 ? undefined : at.with(direction >> 1, at[direction >> 1] + (direction & 1 ? -1 : 1));
    const next = neighbour < 0 ? beyond : topology.coordinates(neighbour);
    const rewrite = (flit: bigint, index: number): bigint => {
      const stepped = index === 0 ? flit ^ flips : flit;
      return module.forward?.(stepped, { index, at, next, port, to, size }) ?? stepped;
    };
    return { rewrite, free };
  }
}

/**
 * `promises` is the description of the design at this node. With `reconfigured`, a vector has changed an input that may
 * steer packets.
 */
export function forwarding(
  design: Interface,
  addresses: Addresses,
  node: number,
  promises: Description,
  reconfigured = false,
): Forwarding {
  const maker = new RouteMaker(design, addresses, node, promises, reconfigured);
  const { fields, module } = addresses;
  const steering =
    module.destination || module.outputs
      ? -1n
      : fields.axes.reduce((bits, { mask }) => bits | mask, fields.addressBits);
  const remembered = design.channels.map(() => new Map<bigint, Route[]>());
  return (input, entered) => {
    const address = entered[0] & steering;
    let routes = remembered[input].get(address);
    if (!routes) {
      routes = maker.routes(design.channels[input], address);
      if (remembered[input].size < REMEMBERED) remembered[input].set(address, routes);
    }
    const exits = routes.map(
      ({ outputs, queue, optional, detour, needsRival, unlikely, unjudged, first, later, rewrite }) => {
        const flits = rewrite ? entered.map(rewrite) : entered;
        const masks = flits.map((_, i) => (i === 0 ? first : later));
        return { outputs, queue, optional, detour, needsRival, unlikely, unjudged, flits, masks };
      },
    );
    return [exits];
  };
}
