/** The short form of `npm run bench hunt`. */
import { beforeAll, describe, expect, it } from 'vitest';
import { routerOf } from '../hunt/boards.js';
import { wrongDelivery } from '../hunt/oracle.js';
import { playBack } from '../hunt/playback.js';
import { Tally } from '../hunt/tally.js';
import { CHIPS, runTrial, type Trial, type Verdict } from '../hunt/trial.js';

const RUNS = 400;
/** Only the wrapped designs are mutated, since the bundled chips' Verilog takes longer to build than the runs take. */
const SETTINGS = { seed: 1, verilog: [] };

const trials: Trial[] = [];

/** The tally of the trials, or what it would be if flitrig always gave one verdict. */
function tallyOf(verdict?: Verdict): Tally {
  const tally = new Tally();
  for (const trial of trials) tally.add({ ...trial, verdict: verdict ?? trial.verdict });
  return tally;
}

describe('the hunt for wrong verdicts', () => {
  beforeAll(async () => {
    for (let run = 0; run < RUNS; run++) trials.push(await runTrial(run, SETTINGS));
  });

  it('finds no false pass and no false failure', () => {
    expect(tallyOf().mistakes, 'to repeat one: HUNT_VERILOG=none HUNT_RUN=N npm run bench hunt').toEqual([]);
  });

  it('leaves few runs inconclusive or of unknown truth, and reports each failure at the faulty board', () => {
    const tally = tallyOf();
    expect(tally.inconclusive).toBeLessThan(0.02 * RUNS);
    expect(tally.count('truth unknown') + tally.count('no verdict')).toBeLessThan(0.03 * RUNS);
    expect(tally.misplaced).toBe(0);
  });

  it.each([
    ['passed', 'wrong: passed'],
    ['failed', 'sound: failed'],
  ] as const)('would catch a verdict that is always "%s", at every chip and level', (status, column) => {
    const tally = tallyOf({ status });
    const rows = CHIPS.flatMap((chip) => ['cycle', 'flit', 'packet'].map((level) => `${chip} ${level}`));
    expect(rows.filter((row) => tally.count(column, row) === 0)).toEqual([]);
    expect(tally.mistakes.length).toBe(tally.count(column));
  });

  it('has an oracle that finds nothing wrong with the sound boards', async () => {
    const sound = trials.filter(({ truth, level }) => truth.board === 'sound' && level !== 'cycle');
    for (const { run, stimulus, level, boards } of sound) {
      const { network, jams } = stimulus;
      const routers = boards.map(async (plan) => [plan.node, await routerOf(network, level, plan)] as const);
      const onBoard = playBack(stimulus, new Map(await Promise.all(routers)));
      expect(wrongDelivery(network, level, jams, playBack(stimulus), onBoard), `run ${run}`).toBeUndefined();
    }
  });

  it('repeats a run from its number', async () => {
    const essence = ({ stimulus, boards, truth, verdict }: Trial) => [
      stimulus.document,
      boards,
      truth,
      verdict.failure,
    ];
    for (const trial of trials.slice(-CHIPS.length))
      expect(essence(await runTrial(trial.run, SETTINGS))).toEqual(essence(trial));
  });
});
