import { describe, expect, test } from 'vitest';
import { findChip } from '../../src/chips/registry.js';
import { CsvRecording, type CsvOptions } from '../../src/waveforms/csv-recording.js';
import { IrsimRecording } from '../../src/waveforms/irsim-recording.js';
import { bitsOfSpan, PinMap } from '../../src/waveforms/pin-map.js';
import { withVcd } from '../../src/waveforms/vcd-reader.js';
import { VcdRecording, type VcdOptions } from '../../src/waveforms/vcd-recording.js';
import { clocked, fileOf, rowsOf, TOY_VARS, TOY_WITH_BUS, toyMap, toyVcd } from './support.js';

test("a bundled chip's pins go by their names and by their Verilog ports'", () => {
  const map = new PinMap(findChip('starp').router({}));
  const instr = bitsOfSpan(map.span('instr'));
  expect(['instr', 'instr_i', 'INSTR_I'].map((name) => map.match(name)?.bits)).toEqual([instr, instr, instr]);
  expect(['clk', 'clk_i'].map((name) => map.match(name)?.bits)).toEqual([[map.clock], [map.clock]]);
  expect(map.match('instr16')).toBeUndefined();
});

describe('a VCD', () => {
  function open(text: string, options?: VcdOptions, description?: object) {
    const file = fileOf('a.vcd', text);
    return new VcdRecording(
      file,
      withVcd(file, (vcd) => vcd.header),
      toyMap(description),
      options,
    );
  }
  const scoped = (scopes: Record<string, string>) =>
    `${Object.entries(scopes)
      .map(([name, vars]) => `$scope module ${name} $end ${vars} $upscope $end`)
      .join(' ')} $enddefinitions $end`;

  test("data that changes at the edge's own timestamp is sampled as it was before, in whichever order", () => {
    const body = '#0 1c 0r b0 a b0 y #1 0c #2 b1 a 1c b1 y #3 0c #4 b10 a #4 1c #5 0c #6 1c';
    expect(rowsOf(open(toyVcd(body)))).toEqual(['0 0000 00000000', '0 0001 00000001', '0 0010 00000001']);
  });

  test('a wrong scope, a missing pin and a wrong width list what the file has', () => {
    expect(() => open(toyVcd(''), { scopes: ['top'] })).toThrow('no scope "top"; its scopes are: tb, tb.dut');
    expect(() => open(toyVcd(''), { scopes: ['tb'] })).toThrow('The pins are all in tb.dut');
    expect(() => open(toyVcd('', TOY_VARS.replace('y y', 'y q')))).toThrow('lacks y; it has: clk, rst, a, q');
    expect(() => open(toyVcd('', TOY_VARS.replace('4 a', '3 a')))).toThrow('a has width 3, not 4');
  });

  test('without a scope, the one that has the pins is found, and a real choice is left to the user', () => {
    const other = TOY_VARS.replace('y y', 'Y y');
    expect(open(scoped({ p: '$var wire 1 c clk $end', q: TOY_VARS })).scope).toBe('q');
    expect(open(scoped({ p: TOY_VARS, alias: TOY_VARS })).scope).toBe('p');
    expect(open(scoped({ tb: other, dut: TOY_VARS })).scope).toBe('dut');
    expect(() => open(scoped({ p: other, q: TOY_VARS }))).toThrow('choose one with --scope: p, q');
  });

  test('a gap in the dump is refused, and a reset that no edge sees is reported', () => {
    const gap = open(toyVcd('#0 0c #5 1c #7 $dumpoff $end #90 $dumpon 0c $end #95 1c'));
    expect(() => rowsOf(gap)).toThrow('not dumped at 7 ns');
    const pulse = open(toyVcd('#0 0c 0r #5 1c #7 1r #8 0r #10 0c #15 1c'));
    expect([rowsOf(pulse).length, ...pulse.warnings]).toEqual([2, expect.stringContaining('reset at 7 ns')]);
  });

  test.each([
    ['bus=oe', ['10 1 10', '00 0 01']],
    ['bus=!tb.dut.oe', ['00 0 10', '01 1 01']],
    ['bus=1', ['10 1 10', '01 1 01']],
    ['bus=0', ['00 0 10', '00 0 01']],
  ])('--drive %s says when the testbench drives an inout', (drive, expected) => {
    const vars = `${TOY_VARS} $var wire 2 B bus $end $var wire 1 e oe $end $var wire 1 c bus_oe $end`;
    const recording = open(toyVcd(clocked('1e b10 B', '0e b1 B'), vars), { drive: [drive] }, TOY_WITH_BUS);
    const columns = ['bus_in', 'bus_oe', 'bus'].map((name) =>
      recording.map.spans.indexOf(recording.map.span(name)),
    );
    expect(rowsOf(recording).map((row) => columns.map((i) => row.split(' ')[i]).join(' '))).toEqual(expected);
  });
});

describe('a CSV', () => {
  const open = (text: string | Uint8Array, options?: CsvOptions) =>
    new CsvRecording(fileOf('a.csv', text), toyMap(), options);
  const PLAIN = 'rst,a,y\n1,0,x\n0,0xa,0x1f\n';
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');

  test.each([
    ['a column a pin', PLAIN],
    ['a mark, CRLF and blank rows', `\ufeff${PLAIN.replaceAll('\n', '\r\n\r\n,,\r\n')}`],
    ['a comment, and a time that is none', 't,rst,a,y\n# start\n#N/A,1,0,x\n2,0,0xa,0x1f'],
    ['UTF-16', utf16(`\ufeff${PLAIN}`)],
    ['big-endian UTF-16 without a mark', utf16(PLAIN).swap16()],
    [
      'a title, semicolons and decimal commas',
      'Capture of a, y\n\nTime [s];"RST"; a ;y[7:0]\n0,5;1;0;X\n1,5;0;10;1Fh',
    ],
    ['a column a bit', "rst\ta0\ta_1\ta[2]\ta<3>\ty\r1\t0\t0\t0\t0\tz\rL\t0\tH\t0\t1\t8'b1_1111\r"],
    [
      'a clock, and data that changes with it',
      't,clk,rst,a,y\n0,0,1,0,x\n1,1,0,10,0\n2,1,0,10,0\n3,0,0,10,31\n4,0,0,3,31\n4,1,0,3,7',
    ],
    [
      'times in µs, in a Windows code page, that tell which changes come with the edge',
      Buffer.from(
        't,clk,rst,a,y\n0µs,0,1,0,x\n1µs,1,0,10,0\n3µs,0,0,10,31\n4µs,0,0,3,31\n4µs,1,0,3,7',
        'latin1',
      ),
    ],
  ])('may have %s', (_, text) => expect(rowsOf(open(text))).toEqual(['1 0000 xxxxxxxx', '0 1010 00011111']));

  test.each([
    ['rts,a,y\n1,0,x', 'by "rts", did you mean "rst"?'],
    ['ckl,rst,a,y\n0,1,0,x', 'if it is the clock, give --clock ckl'],
    ['rst,a,y\n1,0,"1,84467E+19"', 'has been rounded'],
  ])('%j is refused with its cause', (text, why) => expect(() => rowsOf(open(text))).toThrow(why));

  test('plain numbers are decimal with a warning, unless a radix is given', () => {
    const decimal = open('rst,a,y\n0,1,10');
    expect([...rowsOf(decimal), ...decimal.warnings]).toEqual([
      '0 0001 00001010',
      expect.stringContaining('decimal'),
    ]);
    expect(rowsOf(open('rst,a,y\n0,1,10\n0,b,0b\n0,0,1x', { radix: 'hex' }))).toEqual([
      '0 0001 00010000',
      '0 1011 00001011',
      '0 0000 0001xxxx',
    ]);
  });

  test('a pin may be missing only if that is said', () => {
    expect(() => open('title\nrst,a,y0,q\n0,0,1,0')).toThrow(
      /:2: the header lacks y\[1\], .*; it has: rst, a, y0, q/,
    );
    expect(rowsOf(open('rst,a,y0\n0,0,1', { missing: ['y'] }))).toEqual(['0 0000 xxxxxxx1']);
  });

  test.each([
    ['rst,a,y\n0,0,1f', ':2: y: "1f" is no plain decimal'],
    ['rst,a,y\n0,0,010', 'give --radix'],
    ['rst,a,y\n0,16,0', 'does not fit a width of 4'],
    ['rst,a,y\n0,,0', 'a has no value'],
    ['time,rst,a,y\n0,5,0,0,0', 'this row has 5 cells, and the header 4'],
    ['time,rst,a,y\n2,0,0,0\n1,0,0,0', ':3: time runs backwards'],
    ['rst,a,y,y\n0,0,0,1', 'y and y are the same pin'],
  ])('is refused: %j', (text, message) => expect(() => rowsOf(open(text))).toThrow(message));
});

describe('an IRSIM script', () => {
  const rows = (text: string, description?: object) =>
    rowsOf(new IrsimRecording(fileOf('a.cmd', text), toyMap(description)));
  const START =
    '| a comment\nstepsize 50\nh Vdd\nvector in a{3:0}\nvector low y3 y[2] y1 y0\nclock clk 0 1\nl rst\n';

  test('a vector lists its highest bit first, and a mask selects the bits that are 0', () => {
    expect(rows(`${START}setvector in 0011\nc 2\nassert low 1100 1001\nc`)).toEqual([
      '0 0011 xxxxxxxx',
      '0 0011 xxxxxxxx',
      '0 0011 xxxxxx01',
    ]);
  });

  test('commands may be in any letter case', () => {
    expect(rows(`${START}set in 0xa\nc\nassert y 0x81\nc\nexit\nc`.toUpperCase())).toEqual([
      '0 1010 xxxxxxxx',
      '0 1010 10000001',
    ]);
  });

  test('an assert sees the inputs of the step before it, not those of the next edge', () => {
    expect(rows(`${START}set in 0x1\nc\nset in 0x2\nassert y 0x81\ns\nassert y7 0\nc`)).toEqual([
      '0 0001 xxxxxxxx',
      '0 0001 10000001 look',
      '0 0010 0xxxxxxx',
    ]);
  });

  test('the clock may be stepped by hand, or be one of two phases', () => {
    expect(rows('l clk rst a\ns\nh clk\ns\ns\nl clk\nh a0\ns\nh clk\ns')).toEqual([
      '0 0000 xxxxxxxx',
      '0 0001 xxxxxxxx',
    ]);
    expect(rows('clock clk 1 0 0 0\nclock phi2 0 0 1 0\nl rst a\nc 3\nexit\nc')).toHaveLength(3);
  });

  test('an inout is driven from when it is set until it is let go', () => {
    const [driven, free] = rows('clock clk 0 1\nl rst a\nset bus 10\nc\nx bus\nc', TOY_WITH_BUS);
    expect([driven, free].map((row) => row.split(' ').slice(2, 4).join(' '))).toEqual(['10 1', '10 0']);
  });

  test.each([
    ['assert q 1', ':8: "q" is no pin and no vector; the pins are: clk, rst, a, y'],
    ['setvector in 01', 'one binary digit for each of 4 nodes'],
    ['h y0', 'y is an output'],
    ['until y0 1 9', '"until y0 1 9" is none of'],
    ['c\nassert y0 1\nassert low 0000', ':10: this contradicts'],
    ['clock\nc', 'no clock command has named clk'],
  ])('is refused: %j', (text, message) => expect(() => rows(START + text)).toThrow(message));
});
