/**
 * `npm run bench hunt`: looks for false passes and false failures. These variables steer it:
 *
 * - HUNT_RUNS and HUNT_SEED, by default 20,000 and 1.
 * - HUNT_CHIPS, such as `trc,mrc`, leaves the other chips' runs out. The rest keep their numbers.
 * - HUNT_VERILOG names the bundled chips whose Verilog takes part. With `none`, the runs are those of the short form.
 * - HUNT_LIST=all also lists the runs that are inconclusive, of unknown truth, or blamed on another node.
 * - HUNT_RUN repeats the runs with these numbers, such as `17,240`, and prints all about them.
 */
import { stringify } from 'yaml';
import { goal, report } from '../bench/support.js';
import { MUTATIONS } from './mutations.js';
import { isMisplaced, isMistake, Tally } from './tally.js';
import { chipOf, CHIPS, runTrial, type Trial } from './trial.js';

const MOST_INCONCLUSIVE = 0.02;

function summary({ run, chip, level, stimulus, verdict, truth }: Trial): string {
  const { status, failure, reason } = verdict;
  const said = failure
    ? `at ${failure.node ?? 'no node'}: ${failure.summary}`
    : (reason ?? '').split('\n')[0];
  const was = `${truth.board}${'nodes' in truth ? ` at ${truth.nodes.join(' and ')}` : ''}${'why' in truth ? ` (${truth.why})` : ''}`;
  return `  run ${run}, ${chip} ${level}, ${stimulus.style}: ${was}; ${status} ${said}`;
}

function details({ stimulus: { network, document }, options, boards, truth, verdict }: Trial): string {
  const described = boards.map((plan) => ({
    ...plan,
    node: network.topology.name(plan.node),
    mutation: plan.core.kind === 'verilog' ? MUTATIONS[network.chip.name][plan.core.mutant - 1] : undefined,
  }));
  const { compare, sync, quietWindow } = options;
  return Object.entries({ ...document, compare, sync, quietWindow, boards: described, truth })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) =>
      Array.isArray(value)
        ? `${key}:\n${value.map((item) => `  - ${JSON.stringify(item)}\n`).join('')}`
        : `${key}: ${JSON.stringify(value)}\n`,
    )
    .concat(stringify({ verdict: { ...verdict, boards: undefined } }, { lineWidth: 0 }))
    .join('');
}

function wholeNumber(name: string, text: string): number {
  if (!/^\d+$/.test(text)) throw new Error(`${name} takes a whole number, not "${text}"`);
  return Number(text);
}

export async function hunt() {
  const { HUNT_RUNS = '20000', HUNT_SEED = '1', HUNT_RUN, HUNT_CHIPS, HUNT_VERILOG, HUNT_LIST } = process.env;
  const settings = { seed: wholeNumber('HUNT_SEED', HUNT_SEED), verilog: HUNT_VERILOG?.split(',') };
  if (HUNT_RUN) {
    for (const run of HUNT_RUN.split(',')) {
      const trial = await runTrial(wholeNumber('HUNT_RUN', run), settings);
      console.log(`#${summary(trial)}\n${details(trial)}`);
    }
    return;
  }

  const chips = HUNT_CHIPS?.split(',') ?? CHIPS;
  if (chips.some((chip) => !CHIPS.includes(chip)))
    throw new Error(`HUNT_CHIPS takes some of ${CHIPS.join()}`);
  console.log(`The hunt for wrong verdicts, seed ${settings.seed}`);
  const tally = new Tally();
  const started = process.cpuUsage();
  for (let run = 0, runs = wholeNumber('HUNT_RUNS', HUNT_RUNS); run < runs; run++) {
    if (!chips.includes(chipOf(run))) continue;
    const trial = await runTrial(run, settings);
    tally.add(trial);
    const doubtful = !['passed', 'failed'].includes(trial.verdict.status) || trial.truth.board === 'unknown';
    if (isMistake(trial) || (HUNT_LIST === 'all' && (doubtful || isMisplaced(trial))))
      console.log(summary(trial));
  }

  const { user, system } = process.cpuUsage(started);
  const [runs, caught] = [tally.count('runs'), tally.count('wrong: caught')];
  const share = (count: number, of = runs) => `${((100 * count) / of).toFixed(2)}%`;
  console.log(tally.table());
  goal(
    'false passes, false failures and runs that broke off',
    String(tally.mistakes.length),
    '0',
    tally.mistakes.length === 0,
  );
  goal('inconclusive', share(tally.inconclusive), 'under 2%', tally.inconclusive < MOST_INCONCLUSIVE * runs);
  report('truth unknown', share(tally.count('truth unknown')));
  report("failures reported at the faulty board's node", share(caught - tally.misplaced, caught));
  report('CPU time', `${((user + system) / 1e6).toFixed(0)} s`);
}
