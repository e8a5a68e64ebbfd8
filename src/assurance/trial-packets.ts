/** The simplest runs of a router alone: no packet, one packet by each way, one by every way at once, and enough for each way to fill its buffers. */
import type { Failure } from '../base/errors.js';
import { flitRow } from '../core/batch.js';
import type { Alone } from '../core/chip.js';
import type { Network } from '../core/network.js';
import type { Bench } from '../run/bench.js';
import type { BatchListener } from '../run/rig.js';
import { failureOf } from '../run/run.js';
import { replay } from '../vectors/replay.js';
import type { Step } from '../vectors/vector.js';

/** What one run showed. An `idle` or `crowd` one has no `input` or `output`. */
export interface Trial {
  readonly kind: 'idle' | 'packet' | 'crowd' | 'fill';
  readonly input: string;
  readonly output: string;
  /** Whether any flit was taken, and the port by which the first one left. */
  readonly entered: boolean;
  readonly exit: string | undefined;
  /** That flit was taken to leave again at once, as if the design had not seen it cross. */
  readonly repeated: boolean;
  /** Present if the design did not do as its description says. */
  readonly failure: Failure | undefined;
}

/** Destinations are drawn so often for each way, which finds all of a small network's. */
const DRAWS = 24;
const MOST_DESTINATIONS = 4;
const IDLE: Step = { kind: 'run', until: 'idle' };

export class Trials {
  private readonly alone: Alone;

  /** The network is of a router alone. */
  constructor(
    private readonly network: Network,
    private readonly bench: Bench,
  ) {
    this.alone = network.design.alone!;
  }

  idle(): Promise<Trial> {
    return this.run('idle', '', '', [IDLE]);
  }

  async packets(): Promise<Trial[]> {
    const trials: Trial[] = [];
    for (const [input, output] of this.ways()) {
      for (const to of this.destinations(input, output).slice(0, MOST_DESTINATIONS)) {
        for (const channel of this.lanes(input))
          trials.push(
            await this.run('packet', input, output, [this.packet(channel, to, trials.length), IDLE], to),
          );
      }
    }
    return trials;
  }

  crowd(): Promise<Trial> {
    const packets = this.ways().map(([input, output], i) =>
      this.packet(this.lanes(input)[0], this.destinations(input, output)[0], i),
    );
    return this.run('crowd', '', '', [...packets, ...packets.toReversed(), IDLE]);
  }

  /** `mostCredits` is the most that any channel has. */
  async fills(mostCredits: number): Promise<Trial[]> {
    const { network } = this;
    const length = network.design.packets.length();
    const count = Math.ceil((2 * mostCredits + 32) / length);
    const trials: Trial[] = [];
    for (const [input, output] of this.ways()) {
      const [to] = this.destinations(input, output);
      const packets = this.lanes(input).flatMap((channel) =>
        Array.from({ length: count }, (_, i) => this.packet(channel, to, channel * count + i)),
      );
      const stall: Step = {
        kind: 'stall',
        channels: network.channels(0, output),
        cycles: 2 * packets.length * length,
      };
      trials.push(await this.run('fill', input, output, [stall, ...packets, IDLE], to));
    }
    return trials;
  }

  /** Each input with each output that it can reach. */
  ways(): (readonly [input: string, output: string])[] {
    const { alone } = this;
    return alone.inputs.flatMap((input) =>
      alone.outputsFrom(input).map((output) => [input, output] as const),
    );
  }

  private destinations(input: string, output: string): number[] {
    return [
      ...new Set(
        Array.from({ length: DRAWS }, (_, i) =>
          this.alone.destination(input, output, Math.floor((i * 2 ** 32) / DRAWS)),
        ),
      ),
    ];
  }

  private lanes(input: string): number[] {
    const { network } = this;
    return network.lanes.flatMap((lane, channel) =>
      lane.port === input && network.isFromHost(lane) ? channel : [],
    );
  }

  private packet(channel: number, to: number, seed: number): Step {
    const { design, lanes } = this.network;
    const length = design.packets.length();
    return {
      kind: 'inject',
      channel,
      job: design.steps.inject(this.alone.flits({ to, vc: lanes[channel].vc, length, seed })),
    };
  }

  private async run(
    kind: Trial['kind'],
    input: string,
    output: string,
    steps: Step[],
    to?: number,
  ): Promise<Trial> {
    const { network, alone } = this;
    let entered = false;
    const left: { port: string; flit: string }[] = [];
    const width = flitRow(network.design.flitBits);
    const onBatch: BatchListener = ({ flits }) => {
      for (let at = 1; at < flits.length && left.length < 2; at += width) {
        const lane = network.laneOf(flits[at]);
        if (network.isFromHost(lane)) entered = true;
        else left.push({ port: lane.port, flit: flits.subarray(at, at + width - 1).join() });
      }
    };
    const result = await replay(
      this.bench,
      { name: kind, file: kind, network, underTest: 0, steps },
      { onBatch },
    );
    const [exit, repeated] = [left.at(0)?.port, left.length > 1 && left[0].flit === left[1].flit];
    const unexplained = (summary: string): Failure => ({
      kind: 'mismatch',
      summary,
      cycle: result.cycles,
      details: [],
    });
    let failure =
      result.status === 'inconclusive' ? (result.observed ?? unexplained(result.reason)) : failureOf(result);
    // Without `routing`, the scoreboard allows any link.
    const mayTake = (port: string): boolean =>
      alone.outputsFrom(input).includes(port) && this.destinations(input, port).includes(to ?? -1);
    if (
      kind === 'packet' &&
      exit &&
      exit !== output &&
      !mayTake(exit) &&
      result.status === 'passed' &&
      result.unjudged
    )
      failure = unexplained(`a packet for ${output} left by ${exit}`);
    return { kind, input, output: exit && !failure ? exit : output, entered, exit, repeated, failure };
  }
}
