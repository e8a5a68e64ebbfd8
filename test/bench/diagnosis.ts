import { DESIGNS } from '../diagnosis/designs.js';
import { injected, planted, type Trial } from '../diagnosis/trials.js';
import { goal, median, report } from './support.js';

const SEED = Number(process.env.DIAGNOSIS_SEED ?? 1);
/** For each design. */
const [INJECTED, PLANTED] = [52, 15];

const within = (trials: readonly Trial[], places: number) =>
  trials.filter(({ rank }) => rank <= places).length;

export async function diagnosis() {
  console.log(
    'Random faults that a suite shows: how many are the first suspect, among the first five, and any',
  );
  const all: Trial[] = [];
  for (const [name, design] of Object.entries(DESIGNS)) {
    for (const [how, trials] of [
      ['on a virtual board', await injected(design, INJECTED, SEED)],
      ['in the text, under Verilator', await planted(design, PLANTED, SEED)],
    ] as const) {
      const counts = [1, 5, Number.MAX_VALUE].map((places) => within(trials, places)).join(', ');
      report(
        `${name}, ${how}`,
        `${counts} of ${trials.length}; median ${median(trials.map(({ suspects }) => suspects))} suspects`,
      );
      for (const { fault, rank, suspects } of trials.filter(({ rank }) => rank > 5))
        console.log(`      ${fault}: ${rank === Infinity ? 'none' : rank} of ${suspects}`);
      all.push(...trials);
    }
  }
  const share = (100 * within(all, 5)) / all.length;
  goal(`among the first five, of ${all.length}`, `${share.toFixed(1)}%`, '90%', share >= 90);
}
