import { statSync } from 'node:fs';
import { join } from 'node:path';
import { goal, inScratch, measure, report } from './support.js';

export const memory = () =>
  inScratch(async (folder) => {
    console.log('STARP 4×4 mesh, load 0.1, recording a trace');
    const peaks = [];
    for (const cycles of [1e6, 1e7]) {
      const trace = join(folder, `${cycles}.trace`);
      const { megabytes, json } = await measure(
        'run',
        'fixtures/networks/starp-mesh-4x4.yaml',
        '--cycles',
        String(cycles),
        '--trace',
        trace,
        '--json',
      );
      report(
        `${cycles / 1e6} million cycles: peak memory, trace bytes a flit-hop`,
        `${megabytes.toFixed(0)} MB, ${(statSync(trace).size / json.flitHops).toFixed(1)}`,
      );
      peaks.push(megabytes);
    }
    // The tenth allows for when the garbage collector happens to run.
    goal(
      'memory of ten million against one million',
      `${(peaks[1] / peaks[0]).toFixed(2)}×`,
      '1.1×',
      peaks[1] <= 1.1 * peaks[0],
    );
  });
