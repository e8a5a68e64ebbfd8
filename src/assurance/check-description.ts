/** Holds a chip.yaml to what its design does in the simplest runs. */
import { dirname } from 'node:path';
import { InputError, type Failure, type Place } from '../base/errors.js';
import { channelList, wrappedChip, type Description } from '../chips/registry.js';
import type { Chip } from '../core/network.js';
import { loneRouter } from '../hdl/starting-network.js';
import type { Bench } from '../run/bench.js';
import { openDescription } from '../vectors/files/chip-file.js';
import { Diagnosis, placeBlame, type Blame } from './description-blame.js';
import { Trials, type Trial } from './trial-packets.js';

export interface Suspect extends Place {
  readonly reason: string;
}

export interface DescriptionCheck {
  readonly runs: number;
  /** What the design did wrong, if it did. */
  readonly failure?: Failure;
  /** The likeliest first. There are none if no line can be the cause. */
  readonly suspects: readonly Suspect[];
}

/** A design that is never reset looks like one that has no reset. */
async function restsWithOtherLevel(description: Description, file: string, bench: Bench): Promise<boolean> {
  const { reset } = description;
  if (!reset) return false;
  const flipped = { ...description, header: undefined, reset: { ...reset, level: 1 - reset.level } };
  const { failure } = await new Trials(loneRouter(wrappedChip(flipped, dirname(file))), bench).idle();
  return failure === undefined;
}

/** Runs a design alone, on its netlist or on the bench's board. Throws an `InputError` if it cannot be given packets. */
export async function checkDescription(chip: Chip, bench: Bench): Promise<DescriptionCheck> {
  const { file } = chip;
  if (file === undefined) throw new InputError(`${chip.name} has no chip.yaml to check`);
  const [description, source] = [chip.description as Description, openDescription(file)];
  const trials = new Trials(
    source.within(['channels'], () => loneRouter(chip)),
    bench,
  );
  const lacking = (['channels', 'fields', 'routing'] as const).filter((key) => !description[key]);
  if (!description.fields || source.within(['fields'], () => trials.ways().length === 0))
    throw new InputError(
      `to send packets, it needs ${lacking.join(' and ') || 'an input that leads to an output'}`,
      { file },
    );
  const mostCredits = Math.max(...channelList(description).map(({ credits = 0 }) => credits));
  // In the middle, x and y are equal. A board is built for one place.
  const hasPlaces = typeof description.routing !== 'object' && bench.choices.length === 0;
  const stages: Record<string, () => Promise<Trial[]>> = {
    idle: async () => [await trials.idle()],
    packets: () => trials.packets(),
    elsewhere: () => (hasPlaces ? new Trials(loneRouter(chip, true), bench).packets() : Promise.resolve([])),
    fills: () => trials.fills(mostCredits),
    crowd: async () => [await trials.crowd()],
  };
  let runs = 0;
  for (const [stage, run] of Object.entries(stages)) {
    const results = await run();
    runs += results.length;
    if (!results.some(({ failure }) => failure)) continue;
    const diagnosis = new Diagnosis(description, results);
    let blames: Blame[] = diagnosis.blames();
    if (stage === 'elsewhere')
      blames = [placeBlame(description, 'packets go wrong only away from the middle node'), ...blames];
    if (
      stage === 'idle' &&
      bench.choices.length === 0 &&
      (await restsWithOtherLevel(description, file, bench))
    )
      blames = [[['reset', 'level'], 'the design comes to rest only with the other level']];
    const suspects = blames.map(([path, reason]) => ({ ...source.place(path), reason }));
    return {
      runs,
      failure: { ...diagnosis.witness.trial.failure!, place: undefined },
      suspects: suspects.filter(({ line }, i) => suspects.findIndex((other) => other.line === line) === i),
    };
  }
  return { runs, suspects: [] };
}
