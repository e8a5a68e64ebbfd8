// A user's program, for test/hardware/bundle.test.ts to bundle. It does the job that it is given, and prints JSON.
import process from 'node:process';
import * as flitrig from 'flitrig';
import { lastValueFrom, toArray } from 'rxjs';

const vector = () => flitrig.loadVector('vectors/first.yaml');

const jobs = {
  async model() {
    const network = flitrig.loadNetwork('network.yaml');
    const { packets } = await lastValueFrom(
      flitrig
        .runTraffic(network, { load: 0.1, cycles: 200 })
        .pipe(
          flitrig.record('run.trace', network, { title: 'run', boards: [] }),
          flitrig.statistics(network, 200),
        ),
    );
    const reader = new flitrig.TraceReader('run.trace');
    const exported = ['jsonl', 'csv', 'vcd'].map((format) =>
      [...flitrig.exportTrace(reader.network, reader.batches(), format, [5])].join(''),
    );
    reader.close();
    const suite = await lastValueFrom(
      flitrig.runSuite(flitrig.loadSuite(['vectors']), { workers: 2 }).pipe(toArray()),
    );
    const sweep = flitrig.sweep('network.yaml', { loads: [0.1], seeds: 2, traffic: { cycles: 200 } });
    return {
      packets,
      exported,
      statuses: [await flitrig.checkVector(vector()), ...suite].map(({ status }) => status),
      curves: (await lastValueFrom(sweep)).curves,
      globalRequire: 'require' in globalThis,
    };
  },

  /** Helper threads start only after a second of work, so the clock is made to run fast. */
  async threads() {
    const { performance } = globalThis;
    const now = performance.now.bind(performance);
    performance.now = () => 1000 * now();
    let threads = 0;
    process.on('worker', () => threads++);
    const options = { workers: 2, loads: [0.05, 0.1], seeds: 4, traffic: { cycles: 10_000 } };
    const { curves } = await lastValueFrom(flitrig.sweep('network.yaml', options));
    return { threads, curves };
  },

  async board(port, simulator) {
    const { status, boards } = await flitrig.checkVector(vector(), { boards: [{ port }], simulator });
    return { status, exercised: boards[0].flits > 0 };
  },

  bundledSuites: async () => flitrig.loadSuite([]).length,
};

const [job, ...args] = process.argv.slice(2);
jobs[job](...args)
  .catch((error) => ({ inputError: error instanceof flitrig.InputError, message: error.message }))
  .then((result) => process.stdout.write(JSON.stringify(result)));
