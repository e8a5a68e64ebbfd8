import { bestAlignments, neighboringFactor } from '../../src/studies/bus/alignment.js';
import { meanSteps, type BusTorus } from '../../src/studies/bus/permutation.js';
import { analyticSteps, bestSegment } from '../../src/studies/bus/segment-length.js';
import type { Figure, Paper } from './figure.js';

const TABLE_6_1 = [
  ['links', 5, 1.4075],
  ['global-bus', 5, 1.338],
  ['reconfigurable-bus', 5, 0.8144],
  ['segmented-bus', 10, 0.6065],
] as const;
/** The table gives no N. This is Figure 6.20's. */
const SIZE = 80;
const PERMUTATIONS = 5;

const TABLE_6_4 = { shifts: [1, 1, 5, 1, 6, 4, 7, 1, 8, 1, 9], offsets: [5, 5, 3, 6, 4, 6, 4, 8, 5, 9, 5] };

function near(what: string, paper: number, torus: BusTorus, unit: number): Figure {
  const ours = meanSteps(torus, PERMUTATIONS).mean / unit;
  return {
    what: `${what}, within 10%`,
    paper: String(paper),
    ours: ours.toPrecision(3),
    agrees: Math.abs(ours / paper - 1) <= 0.1,
  };
}

const architectures = () =>
  TABLE_6_1.map(([architecture, buffers, paper]) =>
    near(
      `Table 6.1: steps / N for ${architecture}, at N = ${SIZE}`,
      paper,
      { architecture, buffers, size: SIZE, segment: 10, shift: 1, offset: 5 },
      SIZE,
    ),
  );

const alignedSteps = () =>
  [
    [4, 6, 39.225],
    [5, 3, 44.805],
  ].map(([shift, offset, paper]) =>
    near(
      `Table 6.3: steps at shift ${shift}, offset ${offset}`,
      paper,
      { architecture: 'segmented-bus', buffers: 10, size: 60, segment: 15, shift, offset },
      1,
    ),
  );

function segmentLength(size: number): Figure {
  const best = bestSegment(size);
  const excess = analyticSteps(size, size / 5) / analyticSteps(size, best) - 1;
  return {
    what: `6.5.1: best segment length at N = ${size}`,
    paper: `about ${size / 5} to ${size / 4}`,
    ours: String(best),
    agrees: best >= size / 5 && best <= size / 4,
    gap:
      excess < 0.01
        ? `At N = ${size}, segments of N/5 take ${(100 * excess).toFixed(1)}% more steps than the best. The thesis counts whole steps, in which they tie.`
        : undefined,
  };
}

const alignments = () =>
  TABLE_6_4.shifts.map((shift, i): Figure => {
    const [segment, offset] = [10 + i, TABLE_6_4.offsets[i]];
    const best = bestAlignments(4 * segment, segment);
    return {
      what: `Table 6.4: best (shift, offset) for L = ${segment}, with N = 4L`,
      paper: `(${shift}, ${offset})`,
      ours: best.map((each) => `(${each.shift}, ${each.offset})`).join(' ties with '),
      agrees: best.some((each) => each.shift === shift && each.offset === offset),
    };
  });

function metricRatio(): Figure {
  const [bad, good] = [1, 7].map((offset) => neighboringFactor(60, 15, { shift: 1, offset }) ** 2);
  const paper = 0.5145 / 0.0207;
  return {
    what: 'Table 6.2: η at shift 1, offset 1 over offset 7, as f_n² gives it, within 1%',
    paper: paper.toFixed(1),
    ours: (bad / good).toFixed(1),
    agrees: Math.abs(bad / good / paper - 1) <= 0.01,
  };
}

export const bus: Paper = {
  citation:
    'Yen-Wen Lu, Efficient Multiprocessor Communications, chapter 6: the segmented reconfigurable bus',
  figures: async () => [
    ...architectures(),
    segmentLength(60),
    segmentLength(80),
    metricRatio(),
    ...alignedSteps(),
    ...alignments(),
  ],
};
