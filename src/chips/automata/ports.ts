import type { Forwarding, PortMonitor } from '../../core/ports.js';
import { NONE, type Shape } from './shape.js';

/** What the scoreboard needs to know of both chips' tracks. Track k is input k and output k. */
export function trackPorts(shape: Shape): Pick<PortMonitor, 'inputs' | 'outputs' | 'arbiter'> {
  const tracks = [...Array(shape.tracks).keys()];
  return {
    inputs: tracks.map((track) => ({ port: shape.inputName(track) })),
    outputs: tracks.map((track) => ({ port: shape.outputName(shape.outputOf(track)) })),
    arbiter: (track) => shape.dimensionOf(track),
  };
}

/** What one automaton does with a packet: the output that it chooses and the flits that go there, if any do. */
export type Decision = (
  input: number,
  flits: readonly number[],
) => readonly [output: number, flits: number[]] | undefined;

/** Passes a packet along the chain of automata, until one sends it to the pins. */
export function throughAutomata(shape: Shape, decide: Decision): Forwarding {
  return (track, given) => {
    let step = decide(track, given.map(Number));
    while (step && shape.pinsOf(step[0]) === NONE) step = decide(step[0] + 1, step[1]);
    return step ? [[{ outputs: [shape.pinsOf(step[0])], flits: step[1].map(BigInt) }]] : [];
  };
}
