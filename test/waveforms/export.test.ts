import { expect, test } from 'vitest';
import { exportTrace, replayVector, type ExportFormat } from '../../src/index.js';
import { collect, starpVector } from '../support/runs.js';

const vector = starpVector(
  [2, 1],
  [
    { inject: { node: [0, 0], port: 'x-', flits: [0x20081, 0x400, 0x10005] } },
    { run: 'idle' },
    { expect: { node: [1, 0], received: [[5]] } },
  ],
);

async function exported(format: ExportFormat, nodes?: number[]) {
  return [...exportTrace(vector.network, (await collect(replayVector(vector))).batches, format, nodes)].join(
    '',
  );
}

test('JSON Lines has a line for each flit on each channel, in time order', async () => {
  const lines = (await exported('jsonl')).trimEnd().split('\n');
  expect(lines[3]).toBe('{"cycle":6,"node":[0,0],"port":"x+","vc":0,"flit":"0x20081"}');
  expect(
    lines.map((line) => JSON.parse(line)).map(({ cycle, node, port }) => `${cycle} ${node} ${port}`),
  ).toEqual(
    ['-1,0 x+', '0,0 x+', '1,0 eject'].flatMap((channel, hop) =>
      [0, 1, 2].map((flit) => `${3 + 3 * hop + flit} ${channel}`),
    ),
  );
});

test('CSV has a column for each coordinate, and can be limited to a node', async () => {
  expect(await exported('csv', [1])).toBe(
    'cycle,x,y,port,vc,flit\n9,1,0,eject,0,0x20081\n10,1,0,eject,0,0x400\n11,1,0,eject,0,0x10005\n',
  );
});

test('in a VCD, sampling a pin at each rising clock edge gives its flits', async () => {
  const text = await exported('vcd', [0]);
  const [clock, data] = [/1 (\S+) clk/, /18 (\S+) xp_data_out/].map((pattern) => pattern.exec(text)?.[1]);
  const samples: number[] = [];
  let value = NaN;
  for (const line of text.split('\n')) {
    if (line.startsWith('b') && line.split(' ')[1] === data) value = parseInt(line.slice(1), 2);
    if (line === `1${clock}`) samples.push(value);
  }
  expect(samples.slice(0, 10)).toEqual([0, 0, 0, 0, 0, 0, 0x20081, 0x400, 0x10005, 0]);
  expect(samples).toHaveLength(12 + 64);
});
