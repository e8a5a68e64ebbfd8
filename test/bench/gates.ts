/** The bundled suites against the faults inside their routers, and the speed of that grading. */
import { lastValueFrom } from 'rxjs';
import { Grader, ticksIn } from '../../src/assurance/gates/grader.js';
import { recordVerilogSuites } from '../../src/assurance/router-suites.js';
import { CHIPS } from '../../src/chips/registry.js';
import { LocalExecutor } from '../../src/farm/local-executor.js';
import { faultsOf } from '../../src/hdl/netlist-board.js';
import { gradeGates } from '../../src/index.js';
import { Bench } from '../../src/run/bench.js';
import { defaultSuite } from '../support/gates.js';
import { verilatorSpeed } from './chips.js';
import { goal, measure, report } from './support.js';

/** The suites were generated with seed 1. */
const SEED = 2;
const SAMPLES = { t3e: 3000 };

export async function gates() {
  console.log(
    'Faults inside each default router: those that its suite catches, of those that a search 100 times as long shows',
  );
  for (const { name } of CHIPS.filter(({ name }) => (process.env.GATES ?? name) === name)) {
    const vectors = defaultSuite(name);
    const grade = await lastValueFrom(
      gradeGates(vectors, { search: 100, seed: SEED, sample: SAMPLES[name] }),
    );
    const { faults, caught, missed, untestable, unshown, ticks } = grade;
    const share = (100 * caught) / (caught + missed.length);
    goal(`${name}: ${caught} caught, ${missed.length} missed`, `${share.toFixed(2)}%`, '99%', share >= 99);
    report(
      `  of all ${faults}, with ${untestable.length} untestable and ${unshown.length} unshown`,
      `${((100 * caught) / faults).toFixed(1)}%`,
    );
    const link = ['--board', 'virtual', '--baud', '1000000', '--latency', '16', '--json'];
    const { json } = await measure('test', ...vectors.map(({ file }) => file), ...link);
    const seconds = json.vectors.reduce((sum, vector) => sum + vector.seconds, 0);
    goal(
      `  its ${ticks} ticks at 1 Mbaud with 16 ms latency`,
      `${seconds.toFixed(0)} s`,
      '60 s',
      seconds < 60,
    );
  }
}

export async function grading() {
  console.log(
    "Grading STARP's suite on one thread, against a run of one bare router under Verilator for each fault",
  );
  const [{ recordings }] = (await recordVerilogSuites(defaultSuite('starp'), new Bench())).suites;
  const all = await faultsOf(recordings[0].router);
  const grader = new Grader(new LocalExecutor(1), all, {});
  const tests = grader.suite(recordings);
  const { faults } = all.list;
  // This compiles the router, which is a build.
  await grader.catchers(faults, tests.slice(0, 1));
  const before = process.cpuUsage();
  const caught = await grader.catchers(faults, tests);
  const { user, system } = process.cpuUsage(before);
  const [seconds, speed] = [(user + system) / 1e6, await verilatorSpeed(recordings[0].router)];
  report(`${faults.length} faults and ${ticksIn(tests)} ticks`, `${seconds.toFixed(1)} CPU s`);
  const whole = (faults.length * ticksIn(tests)) / speed / seconds;
  goal('against runs of the whole suite', `${whole.toFixed(0)}×`, '50×', whole >= 50);
  const untilCaught = faults.map((fault) =>
    ticksIn(caught.has(fault) ? tests.slice(0, tests.indexOf(caught.get(fault)!) + 1) : tests),
  );
  report(
    'against runs that end with the first vector that fails',
    `${(untilCaught.reduce((a, b) => a + b) / speed / seconds).toFixed(0)}×`,
  );
}
