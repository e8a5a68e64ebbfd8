import { execFileSync } from 'node:child_process';
import { crc32 } from 'node:zlib';
import { expect, it } from 'vitest';
import { createNetwork, runTraffic } from '../../src/index.js';
import { scratch } from '../support/files.js';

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

/** V8's tag for cached code is a hash of its flags. They are the whole process's, whichever thread sets them. */
it.each([
  ['leaves', ''],
  ['changes', 'favourLongRuns();'],
])("a long sweep %s V8's flags after '%s'", (effect, before) => {
  const file = scratch({ 'n.yaml': JSON.stringify(NETWORKS[0]) })('n.yaml');
  const program = `
    import { cachedDataVersionTag } from 'node:v8';
    import { favourLongRuns, sweep } from './dist/index.js';
    const tag = cachedDataVersionTag();
    ${before}
    const options = { loads: [0.02], seeds: 1, traffic: { cycles: 33_000 } };
    await sweep(process.argv[1], options).forEach(() => {});
    console.log(cachedDataVersionTag() === tag ? 'leaves' : 'changes');`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', program, file]);
  expect(String(output).trim()).toBe(effect);
});
