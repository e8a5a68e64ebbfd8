import type { Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { directionName } from '../../core/topology.js';
import { contentsOf, ownerOf } from './contents.js';
import type { Edges } from './edges.js';
import {
  DATA_OE,
  EDGE_LANE,
  HOST_INPUT,
  INJECT_LANE,
  LANE_COUNT,
  OUT,
  OUTPUTS,
  PORTS,
  SR_IN,
  WORDS,
} from './pins.js';
import type { StarpRouters } from './router.js';
import type { SrOut } from './sr-out.js';

interface MachineParts {
  readonly fabric: Fabric;
  readonly routers: StarpRouters;
  readonly neighbours: Int32Array;
  readonly srOut: SrOut;
  readonly edges: Edges;
  isLooped(node: number): boolean;
}

/**
 * The wait-for graph of a network that stands still. A channel waits for the outputs that its flits need at the
 * receiving router. A SrIn always drains, so a header that finds both taken waits for the channels that feed them.
 */
export function findWaits(machine: MachineParts): Wait[] {
  const waits = new Map<number, Wait>();
  const add = (wait: Wait): void => {
    if (!waits.has(wait.channel)) waits.set(wait.channel, wait);
  };
  const { nodes } = machine.fabric.network.topology;
  for (let node = 0; node < nodes; node++) inputWaits(machine, node).forEach(add);
  for (let node = 0; node < nodes; node++) senderWaits(machine, node).forEach(add);
  return [...waits.values()];
}

/** The channel that fills one of a router's input FIFOs. */
function feeder(machine: MachineParts, node: number, input: number): number {
  if (input === HOST_INPUT) return node * LANE_COUNT + INJECT_LANE;
  if (machine.isLooped(node)) return node * LANE_COUNT + input;
  const neighbour = machine.neighbours[node * PORTS + input];
  return neighbour < 0 ? node * LANE_COUNT + EDGE_LANE + input : neighbour * LANE_COUNT + (input ^ 1);
}

function inputWaits(machine: MachineParts, node: number): Wait[] {
  const { inputs, occupiedOutputs } = contentsOf(machine.routers.state, node);
  const name = machine.fabric.network.topology.name(node);
  const holder = (output: number): number =>
    feeder(machine, node, ownerOf(machine.routers.state, node, output));
  return inputs.flatMap(({ feeds, wants }, input): Wait[] => {
    const channel = feeder(machine, node, input);
    if (wants === SR_IN) {
      return [
        { channel, node, on: [holder(SR_IN), holder(SR_IN + 1)], reason: `both SrIns of ${name} are taken` },
      ];
    }
    if (wants !== undefined) {
      const on = occupiedOutputs & (1 << wants) ? node * LANE_COUNT + wants : holder(wants);
      const reason = `its header needs ${directionName(wants)} at ${name}, which is taken`;
      return [{ channel, node, on: [on], reason }];
    }
    const on = [...Array(OUTPUTS).keys()].filter((output) => feeds & occupiedOutputs & (1 << output));
    if (on.length === 0) return [];
    return [
      {
        channel,
        node,
        on: on.map((output) => node * LANE_COUNT + output),
        reason: 'its packet goes on there, and the FIFO is full',
      },
    ];
  });
}

/** Channels whose flits have not reached their receiver's input FIFO, and packets that lack a tail. */
function senderWaits(machine: MachineParts, node: number): Wait[] {
  const { fabric, routers } = machine;
  const waits: Wait[] = [];
  const add = (lane: number, reason: string): void => {
    const channel = node * LANE_COUNT + lane;
    waits.push({ channel, node, on: [], reason: fabric.stalled(channel) ? 'it is stalled' : reason });
  };
  const { occupiedOutputs } = contentsOf(routers.state, node);
  for (let output = 0; output < OUTPUTS; output++) {
    if (occupiedOutputs & (1 << output))
      add(output, output < PORTS ? portObstacle(machine, node, output) : 'the host refuses it');
    const owner = ownerOf(routers.state, node, output);
    if (owner < 0 || occupiedOutputs & (1 << output)) continue;
    const on = [feeder(machine, node, owner)];
    if (output < PORTS)
      waits.push({
        channel: node * LANE_COUNT + output,
        node,
        on,
        reason: 'the rest of its packet is there',
      });
    else add(output, 'its packet has no tail yet');
  }
  if (machine.srOut.offer(node) !== 0) add(INJECT_LANE, 'the router refuses it');
  for (let port = 0; port < PORTS; port++) {
    if (machine.edges.pending(node, port)) add(EDGE_LANE + port, portObstacle(machine, node, port));
  }
  return waits;
}

function portObstacle(machine: MachineParts, node: number, port: number): string {
  const { pins } = machine.fabric;
  const neighbour = machine.neighbours[node * PORTS + port];
  const own = pins[node * WORDS + OUT + port];
  if (machine.isLooped(node)) return own & DATA_OE ? 'the port is in loop-back' : 'its token is withheld';
  if (neighbour >= 0 && machine.isLooped(neighbour)) return 'its receiver is in loop-back';
  const far = neighbour < 0 ? machine.edges.outputs(node, port) : pins[neighbour * WORDS + OUT + (port ^ 1)];
  return (own | far) & DATA_OE ? 'its receiver refuses it or keeps the token' : 'its token is withheld';
}
