import { FieldError } from '../../base/errors.js';
import type { TopologyKind } from '../../core/topology.js';
import { DATA_BITS, MARK_SHIFT, MULTICAST_SHIFT } from './flit.js';
import { MULTICAST_SCHEMES } from './multicast/index.js';
import type { Multicast } from './multicast/multicast.js';
import type { Options, TABLE_ROUTINGS } from './options.js';
import { Pinout } from './pins.js';
import { refuse } from './refusal.js';
import { Routes } from './routes.js';
import { dimensionOrder } from './routing/dimension-order.js';
import { ALGORITHMS } from './routing/index.js';
import type { Algorithm } from './routing/routing.js';
import { SWITCHING_MODES } from './switching/index.js';
import type { Switching } from './switching/switching.js';

/** With more, a port's word has no bit left for TE. */
const MAX_TOKEN_VCS = 8;

/** A router's options, checked and worked out. It does not know its network. */
export class Design {
  readonly pinout: Pinout;
  /** Present if the router routes by a table, in place of `algorithm`. */
  readonly table: (typeof TABLE_ROUTINGS)[number] | undefined;
  readonly algorithm: Algorithm;
  readonly switching: Switching;
  readonly multicast: Multicast;
  /** By the `torus` pin. Where the options suit only one kind of network, the pin is ignored. */
  readonly onMesh: Routes;
  readonly onTorus: Routes;
  /** The largest mark that a head can carry unchanged. */
  readonly markMask: number;
  readonly allVcs: number;
  readonly injectionVcs: number;

  /** Given a `kind`, it refuses options that suit only the other. */
  constructor(
    readonly options: Options,
    kind?: TopologyKind,
  ) {
    const { routing, vcs } = options;
    const byTable = routing === 'up-down' || routing === 'shortest-path';
    this.table = byTable ? routing : undefined;
    this.algorithm = byTable ? dimensionOrder : ALGORITHMS[routing];
    this.switching = SWITCHING_MODES[options.switching](options);
    this.multicast = MULTICAST_SCHEMES[options.multicast](options);
    this.check();

    const routes = (torus: boolean): Routes =>
      new Routes(this.algorithm, options, torus, this.multicast.forking);
    const onlyTorus = (): boolean =>
      !attempt(() => routes(false)) && attempt(() => routes(true)) !== undefined;
    const torus = !byTable && (kind ? kind === 'torus' : onlyTorus());
    const first = routes(torus);
    const other = attempt(() => routes(!torus)) ?? first;
    [this.onMesh, this.onTorus] = torus ? [other, first] : [first, other];

    const stateShift = this.algorithm.stateShift ?? (this.multicast.forking ? MULTICAST_SHIFT : DATA_BITS);
    this.markMask = (1 << (stateShift - MARK_SHIFT)) - 1;
    this.allVcs = (1 << vcs) - 1;
    this.injectionVcs = this.algorithm.injectionVcs ?? this.allVcs;
    this.pinout = new Pinout(2 * options.dimensions + 1, vcs, {
      tokens: options.channels === 'token-exchange',
      table: byTable,
    });
  }

  private check(): void {
    const { routing, links, queues, channels, vcs, classes, datelines, reversals, patience } = this.options;
    if (links !== undefined && !this.table)
      refuse('routing', `${routing} routing needs a mesh or torus; with links, use up-down or shortest-path`);
    if (this.table && classes) refuse('classes', `${routing} routing has no classes`);
    if (!datelines && routing !== 'dimension-order')
      refuse('datelines', 'only dimension-order routing can do without datelines');
    if (reversals !== undefined && routing !== 'dimension-reversal')
      refuse('reversals', 'only dimension-reversal routing counts reversals');
    if (patience !== undefined && routing !== 'derouting')
      refuse('patience', 'only derouting runs out of patience');
    if (queues === 'damq' && this.algorithm.adaptive)
      refuse('queues', `a DAMQ fixes a packet's port as it arrives, so ${routing} routing could not adapt`);
    if (queues === 'damq' && this.multicast.forking)
      refuse('queues', 'a DAMQ queues a packet for one port, so a multicast could not branch');
    if (this.options.outputBuffer !== undefined && channels !== 'token-exchange')
      refuse('outputBuffer', 'only the flits of a token-exchange channel wait at an output');
    if (channels === 'token-exchange' && vcs > MAX_TOKEN_VCS)
      refuse('vcs', `a token-exchange channel has at most ${MAX_TOKEN_VCS} VCs, not ${vcs}`);
  }

  /** Whether every packet goes in dimension order. */
  get dimensionOrdered(): boolean {
    return !this.algorithm.adaptive && !this.table && !this.multicast.forking?.route;
  }
}

function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof FieldError) return undefined;
    throw error;
  }
}
