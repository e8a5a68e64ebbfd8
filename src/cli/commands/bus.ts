import { InputError } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import { bestAlignments, neighboringFactor } from '../../studies/bus/alignment.js';
import { delays, longestSegment } from '../../studies/bus/delays.js';
import { ARCHITECTURES, meanSteps } from '../../studies/bus/permutation.js';
import { bestSegment } from '../../studies/bus/segment-length.js';
import { EXIT, print, printJson } from '../terminal.js';

interface BusFlags {
  readonly size: number;
  readonly segment?: number;
  readonly shift?: number;
  readonly offset?: number;
  readonly buffers?: number;
  readonly permutations: number;
  readonly seed: number;
  readonly linkLength: number;
  readonly sheetResistance: number;
  readonly json?: boolean;
}

export default function bus(flags: BusFlags): number {
  const { size, permutations, seed } = flags;
  const optimalSegment = bestSegment(size);
  const segment = flags.segment ?? optimalSegment;
  if (segment > size) throw new InputError(`--segment ${segment} is longer than a row of ${size}`);
  const optimalAlignments = bestAlignments(size, segment);
  const { shift = optimalAlignments[0].shift, offset = optimalAlignments[0].offset } = flags;
  const wire = { length: flags.linkLength, sheetResistance: flags.sheetResistance };
  const result = {
    ...{ size, segment, shift, offset, optimalSegment, optimalAlignments },
    neighboringFactor: neighboringFactor(size, segment, { shift, offset }),
    longestSegment: longestSegment(size, wire),
    delays: { row: delays(size, wire), segment: delays(segment, wire) },
    architectures: ARCHITECTURES.map((architecture) => {
      const buffers = flags.buffers ?? (architecture === 'segmented-bus' ? 10 : 5);
      return {
        architecture,
        buffers,
        steps: meanSteps({ architecture, size, buffers, segment, shift, offset }, permutations, seed),
      };
    }),
  };
  if (flags.json) {
    printJson(result);
    return EXIT.passed;
  }
  const row = (...cells: string[]): string => `  ${cells.map((cell) => cell.padEnd(20)).join('')}`.trimEnd();
  const names = {
    link: 'link',
    longWire: 'long wire',
    bus: 'bus',
    transmissionGates: 'transmission gates',
    repeaters: 'repeaters',
  };
  print(
    `${size}×${size} torus, segments of ${segment}, shift ${shift}, offset ${offset}: ${plural(permutations, 'random permutation')}`,
    row('', 'buffers', 'steps', 'steps / N'),
    ...result.architectures.map(({ architecture, buffers, steps: { mean, margin } }) =>
      row(
        architecture,
        String(buffers),
        mean.toFixed(1) + (margin === undefined ? '' : ` ± ${margin.toFixed(1)}`),
        (mean / size).toFixed(3),
      ),
    ),
    '',
    `delay in ns, with links of ${wire.length} µm and ${wire.sheetResistance} Ω a square`,
    row('', 'across a row', 'across a segment'),
    ...(Object.keys(names) as (keyof typeof names)[]).map((kind) =>
      row(names[kind], result.delays.row[kind].toFixed(1), result.delays.segment[kind].toFixed(1)),
    ),
    '',
    `best segment length, without contention: ${optimalSegment}`,
    `longest run of repeaters that is no slower than the wrap-around wire: ${result.longestSegment}`,
    `best alignment of segments of ${segment}: ${optimalAlignments.map((best) => `shift ${best.shift}, offset ${best.offset}`).join('; ')}`,
  );
  return EXIT.passed;
}
