import { execFileSync } from 'node:child_process';
import { crc32 } from 'node:zlib';
import { expect, it } from 'vitest';
import { createNetwork, runTraffic } from '../../src/index.js';

const NETWORKS = [
  { chip: 'vc', topology: 'mesh', size: [8, 8] },
  { chip: 'mway', topology: 'mesh', size: [4, 4] },
] as const;
const TRAFFIC = { load: 0.1, cycles: 6500 };

/** The built library, in a process of its own since V8's flags change. It counts the loops that are copied. */
const FAVOURED = `
  import { crc32 } from 'node:zlib';
  import { createNetwork, favourLongRuns, runTraffic } from './dist/index.js';
  let [sum, loops] = [0, 0];
  globalThis.Function = new Proxy(Function, {
    construct: (target, parts) => ((loops += Number(parts.includes('visit'))), new target(...parts)),
  });
  favourLongRuns(Infinity);
  for (const network of ${JSON.stringify(NETWORKS)})
    await runTraffic(createNetwork(network), ${JSON.stringify(TRAFFIC)}).forEach((batch) => {
      sum = crc32(batch.flits, crc32(batch.pins, sum));
    });
  console.log(JSON.stringify({ sum, loops }));
`;

it('gives the same pins and flits in the built, copied loops as in the plain source', async () => {
  let sum = 0;
  for (const network of NETWORKS)
    await runTraffic(createNetwork(network), TRAFFIC).forEach((batch) => {
      sum = crc32(batch.flits, crc32(batch.pins, sum));
    });
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', FAVOURED], {
    encoding: 'utf8',
  });
  expect(JSON.parse(output)).toEqual({ sum, loops: 3 * NETWORKS.length });
});
