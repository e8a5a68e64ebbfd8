import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { XMLValidator } from 'fast-xml-parser';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { sweep } from '../../src/index.js';
import { estimate } from '../../src/studies/sweep/estimate.js';
import { sweepCsv, sweepSvg } from '../../src/studies/sweep/plots.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';

const MESH = { 'n.yaml': '{chip: vc, topology: mesh, size: [4, 4]}' };

test("a margin is Student's t times the standard error", () => {
  expect(estimate([1, 2, 3]).margin).toBeCloseTo(4.303 / Math.sqrt(3), 6);
  // t is 2.093 for 19 degrees of freedom, and these have a variance of 20/19.
  expect(estimate(Array.from({ length: 20 }, (_, i) => (-1) ** i)).margin).toBeCloseTo(
    2.093 / Math.sqrt(19),
    3,
  );
  expect(estimate([7])).toEqual({ mean: 7 });
});

test('it finds the saturation that a bottleneck sets, with any number of workers', async () => {
  // All 16 hosts send to one, which takes at most a flit a cycle.
  const traffic = { traffic: 'hot-spot', hotSpot: { share: 1 }, cycles: 4000 };
  const file = scratch(MESH)('n.yaml');
  const [one, three] = await Promise.all(
    [1, 3].map((workers) => lastValueFrom(sweep(file, { traffic, seeds: 2, workers }))),
  );
  expect(three).toEqual(one);
  expect(Math.abs(one.curves[0].saturation.saturated * 16 - 1)).toBeLessThan(0.12);
});

test('the command draws a curve for each option, and writes CSV and SVG', async () => {
  const path = scratch(MESH);
  const flags = [
    '--vary',
    'vcs=1,4',
    '--loads',
    '0.05:0.25:0.1',
    '--cycles',
    '1000',
    '--csv',
    path('a.csv'),
    '--svg',
    path('a.svg'),
  ];
  const { code, stdout } = await flitrig('sweep', path('n.yaml'), ...flags);
  expect(code).toBe(0);
  expect(stdout).toMatch(/a {2}vcs=1[^]*b {2}vcs=4/);
  const rows = parse<Record<string, string>>(readFileSync(path('a.csv')), { columns: true });
  expect(rows.map(({ load }) => load)).toEqual(['0.05', '0.15', '0.25', '0.05', '0.15', '0.25']);
  // 3.5 routers on average, at 5 cycles each, and 5 flits.
  expect(Math.abs(Number(rows[3].latency) - 22.5)).toBeLessThan(1.5);
  expect(readFileSync(path('a.svg'), 'utf8')).toContain('vcs=4');
});

test('a deadlock is a failure, not a saturation point alone', async () => {
  const file = scratch({
    'n.yaml': '{chip: vc, topology: torus, size: [6], options: {datelines: false, vcs: 1, buffer: 2}}',
  })('n.yaml');
  const { code, stdout } = await flitrig(
    'sweep',
    file,
    ...'--traffic tornado --length 12 --loads 12 --cycles 20 --seeds 1 --workers 1'.split(' '),
  );
  expect(code).toBe(1);
  expect(stdout).toContain('deadlock');
});

test.each([
  [['--loads', '0.3:0.1:0.1'], '--loads'],
  [['--vary', 'vsc=1,2'], 'vsc'],
])('%s is refused', async (flags, cause) => {
  expect(await flitrig('sweep', scratch(MESH)('n.yaml'), ...flags)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(cause),
  });
});

test('labels stay text', async () => {
  const label = '=A1,"<b>&';
  const curves = [
    {
      label,
      options: {},
      points: [{ load: 0.1, latency: { mean: 9 }, throughput: { mean: 0.1 }, saturated: false }],
    },
  ];
  expect(parse(sweepCsv(curves))[1][0]).toBe(`'${label}`);
  const svg = await sweepSvg(curves, label);
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(svg).toContain('&lt;b&gt;&amp;');
});
