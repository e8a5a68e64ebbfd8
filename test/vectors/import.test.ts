import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { resolveChip } from '../../src/vectors/files/chip-file.js';
import { loadVector } from '../../src/vectors/files/vector-file.js';
import { importWaveform, type ImportOptions } from '../../src/vectors/import/import.js';
import { scratch } from '../support/files.js';
import { resultOf } from '../support/runs.js';
import { clocked, TOY, TOY_VARS, TOY_WITH_BUS, toyChip, toyVcd } from '../waveforms/support.js';

function imported(name: string, text: string, options: ImportOptions = {}, description: object = TOY) {
  const path = scratch({ [name]: text, 'toy/chip.yaml': JSON.stringify(description) });
  const out = path('vectors/out.yaml');
  const report = importWaveform(path(name), out, {
    chip: toyChip(description),
    chipFile: path('toy/chip.yaml'),
    ...options,
  });
  loadVector(out);
  const vector = parse(readFileSync(out, 'utf8'));
  return { ...report, vector, rows: vector.steps[0].table.rows.trimEnd().split('\n') };
}

test('a VCD becomes a table, with unknown outputs and those before reset as don’t-cares', () => {
  const text = toyVcd(clocked('0r b0 a b0 y', '1r', '0r b1010 a b11 y', '', 'b1x00zzzz y', 'bx y bx1 a'));
  const { vector, rows, checked, warnings } = imported('sim.vcd', text);
  expect(vector.network).toEqual({ chip: '../toy/chip.yaml', topology: 'mesh', size: [1, 1] });
  expect(vector.steps[0].table).toMatchObject({ node: [0, 0], drive: ['rst', 'a'], expect: ['y'] });
  expect(rows).toEqual([
    '0 0 : x // 5 ns',
    '1 0 : x // 15 ns',
    '0 a : 03 *2 // 25 ns',
    '0 a : 80/b0 // 45 ns',
    '0 1 : x // 55 ns',
  ]);
  expect([checked, warnings]).toEqual([3, [expect.stringMatching(/unknown inputs .* a \(first at 55 ns\)/)]]);
});

test('a recording that never resets is checked from its start, with a warning', () => {
  const { rows, warnings } = imported('capture.csv', 'rst,a,y\n0,1,2');
  expect([rows, warnings]).toEqual([
    ['0 1 : 02 // line 2'],
    [expect.stringContaining('no clock edge comes under reset')],
  ]);
});

test('an inout is not checked while the testbench drives it', () => {
  const text = toyVcd(
    clocked('1r b0 a 0e', '0r 1e b10 B', '0e b1 B'),
    `${TOY_VARS} $var wire 2 B bus $end $var reg 1 e oe $end`,
  );
  expect(imported('sim.vcd', text, { drive: ['bus=oe'] }, TOY_WITH_BUS).rows.slice(1)).toEqual([
    '0 0 2 1 : x x // 15 ns',
    '0 0 0 0 : x 1 // 25 ns',
  ]);
  expect(imported('sim.vcd', text, {}, TOY_WITH_BUS).warnings[0]).toContain('give --drive bus=SIGNAL');
});

/** One channel out for each of `channels`, over the outputs `d` and `f` and the input `b`. */
function withChannels(...channels: object[]) {
  const pins = Object.entries({ b: 'in', f: 'out', d: 'out' }).map(([name, direction]) => ({
    name,
    direction,
    width: name === 'd' ? 4 : 2,
  }));
  return {
    ...TOY,
    reset: undefined,
    pins,
    channels: channels.map((channel, i) => ({ port: `p${i}`, direction: 'out', data: 'd', ...channel })),
  };
}

/** What is expected of `d`, which the file has as 9 throughout, in each cycle. A cycle is `f` and `b`. */
function expectedData(cycles: string, description: object): string {
  const csv = ['f,b,d', ...cycles.split(' ').map(([f, b]) => `${f},${b},9`)].join('\n');
  const { rows } = imported('a.csv', csv, {}, description);
  return rows
    .flatMap((row: string) => {
      const [, data, count = 1] = /(\S+)(?: \*(\d+))? \/\//.exec(row) ?? [];
      return Array(Number(count)).fill(data);
    })
    .join(' ');
}

const VALID_READY = { protocol: 'valid-ready', valid: 'f[0]', ready: 'b[0]' };
const REQ_ACK = { req: 'f[0]', ack: 'b[0]' };

test.each([
  [VALID_READY, '00 01 10 11 0x x0 x1', 'x x 9 9 x 9 9'],
  [{ ...VALID_READY, valid: '!f[0]' }, '00 01 10 11', '9 9 x x'],
  [{ protocol: 'credit', valid: 'f[0]', credit: 'b[0]', credits: 2 }, '00 10 01 11', 'x 9 x 9'],
  // The first cycle may follow a toggle. The last flit is taken in the cycle of its request.
  [{ protocol: 'two-phase', ...REQ_ACK }, '00 00 10 10 11 11 01 00 00 11 11', '9 x 9 9 9 x 9 9 x 9 x'],
  [{ protocol: 'four-phase', ...REQ_ACK }, '00 10 10 11 11 01 00 11 01', 'x 9 9 9 x x x 9 x'],
])('data is unchecked just while its channel is idle: %j', (channel, cycles, data) => {
  expect(expectedData(cycles, withChannels(channel))).toBe(data);
});

test('a wire stays checked while it serves another channel, or is a control wire', () => {
  const second = { protocol: 'valid-ready', valid: 'f[1]', ready: 'b[1]' };
  const overlapping = withChannels({ ...VALID_READY, data: 'd[2:0]' }, { ...second, data: 'd[3:1]' });
  expect(expectedData('00 10 20 30', overlapping)).toBe('x 1/7 8/e 9');
  expect(expectedData('00', withChannels({ ...VALID_READY, valid: 'd[1]' }))).toBe('0/2');
});

test.each([
  ['no rising edge', '#0 0c'],
  ['it ends with the first clock edge under reset', clocked('0r b0 y', '1r')],
  ['no output is known in its 2 cycles after reset', clocked('1r b0 y', '0r bz y', '')],
])('a file that checks nothing is refused, and leaves --out as it was: %s', (message, body) => {
  const path = scratch({ 'a.vcd': toyVcd(body), 'old.yaml': 'old' });
  for (const out of ['new.yaml', 'old.yaml'])
    expect(() => importWaveform(path('a.vcd'), path(out), { chip: toyChip() })).toThrow(message);
  expect([existsSync(path('new.yaml')), readFileSync(path('old.yaml'), 'utf8')]).toEqual([false, 'old']);
  expect(() => importWaveform(path('a.vcd'), path('a.vcd'), { chip: toyChip() })).toThrow('would replace');
});

test.each([
  ['0', 'passed'],
  ['1', 'failed'],
])(
  'an IRSIM script that asserts loopback %s after reset has %s on the STARP model',
  async (value, status) => {
    const path = scratch({
      'a.cmd': `clock clk 0 1\nh reset\nc 2\nassert loopback ${value}\nl reset\nc\nassert loopback 0`,
    });
    const chip = resolveChip('starp');
    importWaveform(path('a.cmd'), path('a.yaml'), { chip: { chip, design: chip.router({}) } });
    expect(await resultOf(loadVector(path('a.yaml')))).toMatchObject({ status });
  },
);
