import { execFileSync } from 'node:child_process';
import { crc32 } from 'node:zlib';
import { expect, it } from 'vitest';
import { CHIPS } from '../../src/chips/registry.js';
import { createNetwork, runTraffic } from '../../src/index.js';

const NETWORKS = CHIPS.map((chip) => chip.router({}).sampleNetwork);
const TRAFFIC = { load: 0.05, cycles: 500 };

/** The built library, in a process of its own since V8's flags change. It counts the loops that are copied. */
const FAVOURED = `
  import { crc32 } from 'node:zlib';
  import { createNetwork, favourLongRuns, runTraffic } from './dist/index.js';
  let [sum, loops] = [0, 0];
  globalThis.Function = new Proxy(Function, {
    construct: (target, parts) => ((loops += Number(parts.includes('visit'))), new target(...parts)),
  });
  favourLongRuns(100);
  for (const network of ${JSON.stringify(NETWORKS)})
    await runTraffic(createNetwork(network), ${JSON.stringify(TRAFFIC)}).forEach((batch) => {
      sum = crc32(batch.flits, crc32(batch.pins, sum));
    });
  console.log(JSON.stringify({ sum, loops }));
`;

it('gives every chip the same pins and flits in the built, copied loops as in the plain source', async () => {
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
