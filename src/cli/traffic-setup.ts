import { identity, type Observable } from 'rxjs';
import { InputError } from '../base/errors.js';
import { plural } from '../base/text.js';
import type { Network } from '../core/network.js';
import { favourLongRuns } from '../core/node-loop.js';
import type { RunOptions } from '../run/options.js';
import { requireNodes } from '../run/placement.js';
import type { RunBatch } from '../run/rig.js';
import { planTraffic, type Traffic, type TrafficOptions } from '../run/traffic-plan.js';
import { runTraffic } from '../run/traffic-run.js';
import type { TraceInfo } from '../trace/format.js';
import { record } from '../trace/operators.js';
import { loadNetwork } from '../vectors/files/network-file.js';
import type { RunFlags, TrafficFlags } from './flags.js';
import { runOptions } from './run-options.js';

export interface TrafficSetup {
  readonly network: Network;
  readonly plan: Traffic;
  readonly info: TraceInfo;
  /** The run that the flags ask for, recorded if they say so. */
  readonly run: (more?: RunOptions) => Observable<RunBatch>;
}

export function trafficOptions(flags: TrafficFlags): TrafficOptions {
  const {
    traffic,
    load,
    length,
    cycles,
    seed,
    burst,
    outstanding,
    stall,
    warmUp,
    packets,
    secondLength,
    secondShare = 0.5,
  } = flags;
  const hostLoads = (flags.hostLoad ?? []).map((text) => {
    const [, node, value] = /^(.+)=\s*(\d*\.?\d+)$/.exec(text) ?? [];
    if (!node) throw new InputError(`--host-load "${text}" must be NODE=LOAD, such as 1,1=0.3`);
    return [node, Number(value)] as const;
  });
  return {
    ...{ traffic, load, length, cycles, seed, burst, outstanding, stall, warmUp, packets },
    hotSpot: { node: flags.hotSpot, share: flags.hotShare },
    hostLoads: Object.fromEntries(hostLoads),
    mixed: secondLength === undefined ? undefined : { length: secondLength, share: secondShare },
  };
}

export function setUpTraffic(file: string, flags: RunFlags & TrafficFlags): TrafficSetup {
  const network = loadNetwork(file);
  const { topology } = network;
  const { load, seed, trace } = flags;
  const options = { ...runOptions(flags), ...trafficOptions(flags) };
  const plan = planTraffic(network, options);
  const choices = options.boards ?? [];
  const boards = requireNodes(network, choices, topology.firstRouter).map((node, i) => ({
    node: topology.name(node),
    port: choices[i].port,
  }));
  const info = {
    title: `${plan.traffic} traffic at load ${load}, ${plural(plan.length, 'flit')} a packet`,
    seed,
    boards,
  };
  const run = (more?: RunOptions): Observable<RunBatch> =>
    runTraffic(network, { ...options, ...more }).pipe(
      trace === undefined ? identity : record(trace, network, info),
    );
  favourLongRuns(topology.nodes * plan.cycles);
  return { network, plan, info, run };
}
