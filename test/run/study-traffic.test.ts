import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createNetwork, runTraffic, type TrafficOptions } from '../../src/index.js';
import { loadPacketList } from '../../src/run/packet-list.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { collect } from '../support/runs.js';

const mesh = createNetwork({ chip: 'vc', topology: 'mesh', size: [3, 3] });

async function packetsOf(options: TrafficOptions) {
  const { batches, error } = await collect(runTraffic(mesh, options));
  if (error) throw error;
  return batches.flatMap(({ deliveries }) =>
    deliveries.map(({ sent, tick }) => ({ ...sent, arrived: tick })),
  );
}
const flitsOf = (packets: { length: number }[]) => packets.reduce((sum, { length }) => sum + length, 0);
const expectNear = (value: number, target: number, share: number) =>
  expect(Math.abs(value / target - 1)).toBeLessThan(share);

test('mixed lengths keep their shares and the load', async () => {
  const packets = await packetsOf({
    load: 0.2,
    length: 2,
    mixed: { length: 10, share: 0.25 },
    cycles: 10_000,
  });
  expectNear(packets.filter(({ length }) => length === 10).length / packets.length, 0.25, 0.08);
  expectNear(flitsOf(packets), 0.2 * 9 * 10_000, 0.05);
});

test('in bursts of four, three packets in four follow another at once, at the same load', async () => {
  const packets = await packetsOf({ load: 0.1, length: 5, burst: 4, cycles: 30_000 });
  const starts = new Set(packets.map(({ source, created }) => `${source} ${created}`));
  expectNear(
    packets.filter(({ source, created }) => starts.has(`${source} ${created - 5}`)).length / packets.length,
    0.75,
    0.05,
  );
  expectNear(flitsOf(packets), 0.1 * 9 * 30_000, 0.1);
});

test('a host can have a load of its own', async () => {
  const packets = await packetsOf({ load: 0, hostLoads: { '1,1': 0.4 }, cycles: 10_000 });
  expect(new Set(packets.map(({ source }) => source))).toEqual(new Set([4]));
  expectNear(flitsOf(packets), 4000, 0.1);
});

test.each([1, 3])(
  'a host has at most %i packets outstanding, and under load that many',
  async (outstanding) => {
    const own = (await packetsOf({ load: 2, outstanding, cycles: 1000 })).filter(
      ({ source }) => source === 0,
    );
    const open = own.map(
      (packet) =>
        own.filter(({ created, arrived }) => created <= packet.created && packet.created < arrived).length,
    );
    expect(Math.max(...open)).toBe(outstanding);
  },
);

const CSV = 'cycle,from,to,length\n0,"0,0","2,0",3\n100,"0,0","1,0",\n';

test('a CSV of packets is replayed, with counts for each channel, and a warm-up leaves its packets out', async () => {
  const path = scratch({ 'p.csv': CSV, 'n.yaml': '{chip: vc, topology: mesh, size: [3, 3]}' });
  const { stdout } = await flitrig(
    'run',
    path('n.yaml'),
    '--packets',
    path('p.csv'),
    '--warm-up',
    '50',
    '--channels',
    path('c.csv'),
    '--json',
  );
  // The second packet alone: 2 routers at 5 cycles, and 5 flits.
  expect(JSON.parse(stdout)).toMatchObject({ packets: { sent: 2, delivered: 2 }, latency: { mean: 15 } });
  const rows = readFileSync(path('c.csv'), 'utf8')
    .split('\n')
    .map((row) => row.split(','));
  const count = (x: string) =>
    rows.filter((row) => row[0] === x && row[2] === 'x+').reduce((sum, row) => sum + Number(row[4]), 0);
  expect(['0', '1', '2'].map(count)).toEqual([8, 3, 0]);
});

test('counts that cannot be saved give the same exit code in the JSON and from the process', async () => {
  const network = scratch({ 'n.yaml': '{chip: vc, topology: mesh, size: [2, 2]}' })('n.yaml');
  const unwritable = ['--channels', `${network}/c.csv`];
  const { code, stdout } = await flitrig('run', network, '--cycles', '20', ...unwritable, '--json');
  expect(code).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({ exitCode: 2, error: expect.stringContaining('c.csv') });
});

test('a spreadsheet’s CSV reads alike', () => {
  const path = scratch({
    'a.csv': CSV,
    'b.csv': '\ufeffMy packets\r\n\r\nTo;From;Cycle;Length\r\n2,0;0,0;0;3\r\n;;;\r\n1 0;[0, 0];100;\r\n',
  });
  const expected = [
    { cycle: 0, from: 0, to: 2, length: 3 },
    { cycle: 100, from: 0, to: 1, length: 5 },
  ];
  for (const file of ['a.csv', 'b.csv']) expect(loadPacketList(path(file), mesh, 5)).toEqual(expected);
});

test.each([
  ['cycle,from,to,lenght\n', /p\.csv:1.*lenght/],
  ['cycle,from,to\n0,0 0,1 1\n5,0,0,1,1\n', /p\.csv:3.*too many values/],
  ['cycle,from,to\n0,0 0,7 7\n', /p\.csv:2/],
  ['cycle,from,to\n1.5,0 0,1 1\n', /p\.csv:2.*whole number/],
])('%j is refused', (text, message) => {
  expect(() => loadPacketList(scratch({ 'p.csv': text })('p.csv'), mesh, 5)).toThrow(message);
});
