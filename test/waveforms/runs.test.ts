import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CHIPS } from '../../src/chips/registry.js';
import { createNetwork, runTraffic } from '../../src/index.js';
import { compareRuns } from '../../src/ui/diff/runs.js';
import { loadVector } from '../../src/vectors/files/vector-file.js';
import { importWaveform } from '../../src/vectors/import/import.js';
import { nodeScope } from '../../src/waveforms/export-note.js';
import { scratch } from '../support/files.js';
import { contentOf, resultOf, starpMesh } from '../support/runs.js';
import { traceOf } from '../support/traces.js';
import { clocked, fileOf, runOf, toyChip, toyVcd, vcdOf } from './support.js';

const trafficOn = (network) => traceOf(network, runTraffic(network, { load: 0.1, cycles: 60 }));

test.each(CHIPS)(
  "$name: a run's VCD gives back its pins and flits, and imports as a vector that passes",
  async (chip) => {
    const network = createNetwork(chip.router({}).sampleNetwork);
    const trace = await trafficOn(network);
    const file = vcdOf(trace);
    const [wanted, found] = [trace, runOf(file).trace].map((run) => contentOf(network, run.batches()));
    expect(wanted.flits.length).toBeGreaterThan(10);
    expect(found.pins.join()).toBe(wanted.pins.join());
    expect(found.flits.sort()).toEqual(wanted.flits.sort());

    const out = scratch()('run.yaml');
    importWaveform(file, out, { scope: nodeScope(network, network.topology.firstRouter) });
    expect(await resultOf(loadVector(out))).toMatchObject({ status: 'passed' });
  },
);

test('a bit that is wrong or unknown in a VCD is a located mismatch, and at the flit level only in a flit', async () => {
  const trace = await trafficOn(starpMesh(2, 1));
  const text = readFileSync(vcdOf(trace), 'utf8');
  const code = /18 (\S+) xp_data_out/.exec(text)![1];
  const lines = text.split('\n');
  const changes = [...lines.keys()].filter((i) => lines[i].startsWith('b') && lines[i].endsWith(` ${code}`));
  const header = changes.find((i) => /^b10\d{16} /.test(lines[i]))!;
  const cycle =
    Number(
      lines
        .slice(0, header)
        .findLast((line) => line.startsWith('#'))!
        .slice(1),
    ) / 10;
  const failure = (line: number, digit: string, compare: 'cycle' | 'flit') => {
    const file = fileOf('changed.vcd', lines.with(line, lines[line].replace(/. /, `${digit} `)).join('\n'));
    return compareRuns([trace.file, file], { compare }).divergence?.failure;
  };
  const bit = lines[header][18];
  const place = { cycle, node: '0,0', pin: 'xp_data_out', bits: [0] };
  expect(failure(header, bit, 'cycle')).toBeUndefined();
  expect(failure(header, bit === '0' ? '1' : '0', 'cycle')).toMatchObject(place);
  expect(failure(header, 'z', 'flit')).toMatchObject({
    ...place,
    summary: expect.stringContaining('bit 0 is X or Z'),
  });
  // Before its first flit the port's data is 0, which is also what an X would silently become.
  expect(failure(changes[0], '0x', 'cycle')).toMatchObject({ ...place, cycle: 0 });
  expect(failure(changes[0], '0x', 'flit')).toBeUndefined();
});

test('with a chip, two simulators agree though they differ before reset, in time and in scope', () => {
  const fourState = fileOf('a.vcd', toyVcd(clocked('1r b0 a', '0r b0 y', 'b11 y', 'b1 y')));
  const twoState = (last: string) =>
    fileOf(
      'b.vcd',
      toyVcd(clocked('1r b0 a b111 y', '0r b0 y', 'b11 y', last))
        .replace('1ns', '1ps')
        .replace('tb', 'TOP'),
    );
  const chip = toyChip();
  expect(compareRuns([fourState, twoState('b1 y')], { chip }).divergence).toBeUndefined();
  expect(compareRuns([fourState, twoState('')], { chip }).divergence?.failure).toMatchObject({
    cycle: 3,
    pin: 'y',
    bits: [1],
  });
  expect(compareRuns([fourState, twoState('')], { chip, cycles: 3 }).divergence).toBeUndefined();
  expect(() => compareRuns([fourState, fourState], { chip, compare: 'flit' })).toThrow('has no channels');
});
