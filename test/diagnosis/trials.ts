/** Gives boards random faults, and finds where each stands among the suspects. */
import { diagnoseOn, type Diagnosis } from '../../src/assurance/gates/diagnose.js';
import { netFault } from '../../src/assurance/gates/report.js';
import { Dice } from '../../src/core/random.js';
import { faultsOf } from '../../src/hdl/netlist-board.js';
import { Bench } from '../../src/run/bench.js';
import { inScratch } from '../bench/support.js';
import { mutantOf } from '../mutants/mutant.js';
import { schemaOf, select } from '../mutants/schema.js';
import { FixedBench } from '../mutants/suite.js';
import type { Design } from './designs.js';

export interface Trial {
  readonly fault: string;
  /** From 1, or Infinity if it is not among the suspects. An equivalent fault counts as the fault itself. */
  readonly rank: number;
  readonly suspects: number;
}

/** Nothing if the vectors did not show the fault, since there is then nothing to diagnose. */
function trialOf(fault: string, { differing, suspects }: Diagnosis): Trial[] {
  const place = suspects.findIndex((suspect) => suspect.fault === fault);
  return differing === 0 ? [] : [{ fault, rank: place + 1 || Infinity, suspects: suspects.length }];
}

/** Any of the router's faults, on a virtual board. */
export async function injected({ vectors: load }: Design, count: number, seed: number): Promise<Trial[]> {
  const [vectors, dice, trials] = [load(), new Dice(seed), [] as Trial[]];
  const faults = await faultsOf(vectors[0].network.design.router);
  while (trials.length < count) {
    const { fault } = netFault(faults, dice.pick(faults.list.faults));
    const bench = new Bench({ boards: [{ port: 'virtual' }], faults: [fault] }, true);
    trials.push(...trialOf(fault, await bench.use(() => diagnoseOn(bench, vectors))));
  }
  return trials;
}

/** Edits of the Verilog, under Verilator, whose registers power up at random. */
export function planted({ vectors: load, plant }: Design, count: number, seed: number): Promise<Trial[]> {
  return inScratch(async (folder) => {
    const [vectors, dice, trials] = [load(), new Dice(seed), [] as Trial[]];
    const { router } = vectors[0].network.design;
    const faults = await faultsOf(router);
    const edits = dice.some(2 * count + 4, 2 * count + 4, () => plant(dice));
    const schema = schemaOf(
      router,
      edits.map((edit) => mutantOf(router.hdl(), edit, edit.scope)),
      folder,
    );
    for (let i = 0; i < edits.length && trials.length < count; i++) {
      select(i + 1);
      const { fault } = netFault(faults, faults.list.find(edits[i].net, edits[i].value));
      trials.push(
        ...trialOf(fault, await new FixedBench(schema, i + 1).use((bench) => diagnoseOn(bench, vectors))),
      );
    }
    return trials;
  });
}
