import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diffVcds } from '../../src/waveforms/vcd-diff.js';
import { pathOf, placesOf } from '../../src/waveforms/vcd-header.js';
import { STATES, withVcd } from '../../src/waveforms/vcd-reader.js';
import { fileOf } from './support.js';

const vcd = (vars: string, body: string, timescale = '1ns') =>
  `$timescale ${timescale} $end ${vars} $enddefinitions $end\n${body}\n`;
const A = '$var wire 4 ! a $end';

/** Every signal after each timestamp. */
function historyOf(file: string) {
  return withVcd(file, (reader) => {
    const { signals } = reader.header;
    signals.forEach((signal) => reader.watch(signal));
    const steps: string[] = [];
    while (reader.step()) {
      const values = signals.map((signal) => {
        const bits = placesOf(signal).map((place) => STATES[reader.states[place]]);
        return `${pathOf(signal)}=${reader.texts[signal.nets[0].index] ?? bits.reverse().join('')}`;
      });
      steps.push(`${reader.formatTime(reader.time)}: ${values.join(' ')}`);
    }
    return reader.warning ? [...steps, 'cut short'] : steps;
  });
}
const history = (text: string) => historyOf(fileOf('a.vcd', text));

describe('the reader', () => {
  test.each([
    [
      'short values, extended as IEEE 1364 says',
      vcd(A, 'b1 ! #1 bx1 ! #2 bZ ! #3 b0x ! #4 b000011 !'),
      ['0 ns: a=0001', '1 ns: a=xxx1', '2 ns: a=zzzz', '3 ns: a=000x', '4 ns: a=0011'],
    ],
    [
      'no timescale, no scope and fractional times',
      `${A} $enddefinitions $end $dumpvars $end #0 b0 ! #2.5 b1 ! #4.0`,
      ['0 ns: a=0000', '2.5 ns: a=0001', '4 ns: a=0001'],
    ],
    [
      'a timescale on lines of its own, CRLF and a mark',
      `\ufeff$timescale\r\n 10\r\n ps\r\n$end\r\n${A}\r\n$enddefinitions $end\r\n#3\r\nb1 !\r\n`,
      ['0 ps: a=xxxx', '30 ps: a=0001'],
    ],
    [
      'times past 2^53',
      vcd(A, '#9007199254740992 b0 ! #9007199254740993 b1 !', '1 fs'),
      ['0 fs: a=xxxx', '9007199254740992 fs: a=0000', '9007199254740993 fs: a=0001'],
    ],
    [
      'codes that look like keywords, times and values',
      vcd(
        '$var reg 2 $ p $end $var reg 2 #1 q $end $var reg 1 b0b0b r $end $var reg 1 0 s $end',
        'b1 $ b10 #1 1b0b0b 00',
      ),
      ['0 ns: p=01 q=10 r=1 s=0'],
    ],
    [
      'names with dollars, slashes and indices',
      vcd(
        '$scope module /mem(0) $end $var wire 1 ! @1$valid $end $var wire 2 " m[3][1:0] $end $var wire 2 # \\n[1] [1:0] $end $upscope $end',
        '1! b1 " b10 #',
      ),
      ['0 ns: /mem(0).@1$valid=1 /mem(0).m[3]=01 /mem(0).n[1]=10'],
    ],
    [
      'a bus dumped bit by bit',
      vcd(
        '$var wire 1 ! d [2] $end $var wire 1 " d [1] $end $var wire 1 # d [0] $end $var wire 1 % e [3] $end',
        '1! 0" z# 1%',
      ),
      ['0 ns: d=10z e[3]=1'],
    ],
    [
      'aliases, and a scope that is opened twice',
      vcd(
        `$scope module t $end ${A} $upscope $end $scope module t $end ${A} $var wire 4 ! b $end $upscope $end`,
        'b11 !',
      ),
      ['0 ns: t.a=0011 t.b=0011'],
    ],
    [
      "VHDL's states and attributes",
      vcd(
        '$attrbegin misc 02 STD_LOGIC 1030 $end $scope vhdl_record r $end $var logic 5 ! v[4:0] $end $attrend $end $upscope $end',
        'bUWLH- !',
      ),
      ['0 ns: r.v=uwlh-'],
    ],
    [
      'reals, strings and events',
      vcd(
        '$var real 1 ! r $end $var string 0 " s $end $var event 1 # e $end',
        'r2.50 ! sa\\040b " 1# #7 r1e3 ! s " 1#',
      ),
      ['0 ns: r=2.5 s=a b e=fired at 0 ns', '7 ns: r=1000 s= e=fired at 7 ns'],
    ],
    [
      'a repeated timestamp, a comment and a gap',
      vcd(A, '#0 b1 ! #0 b10 ! $comment #9 b0 ! $end #1 $dumpoff $end #2 $dumpon b11 ! $end'),
      ['0 ns: a=0010', '1 ns: a=xxxx', '2 ns: a=0011'],
    ],
    [
      'a dump that was cut within a time',
      `${vcd(A, '#0 b1 ! #120 b10 !')}#13`,
      ['0 ns: a=0001', '120 ns: a=0010', 'cut short'],
    ],
  ])('takes %s', (_, text, expected) => expect(history(text)).toEqual(expected));

  test.each([
    [vcd(A, '#5\n#4 b0 !'), /:3: time runs back from 5 ns to 4 ns/],
    [vcd(A, 'b1 ?'), /:2: no \$var has the code "\?"/],
    [vcd(A, 'b10000 !'), /"10000" is no value for a variable of width 4/],
    [vcd(A, 'b12 !'), /"12" is no value/],
    [vcd(A, 'what'), /no \$var has the code "hat"/],
    [vcd(A, '', '3 weeks'), /"3 weeks" is no timescale/],
    [vcd('$var wire 99999999999 ! a $end', ''), /at most 1048576 bits/],
    [A, /no \$enddefinitions/],
  ])('refuses bad input %#', (text, message) => expect(() => history(text)).toThrow(message));

  test('values survive the ends of blocks, and a word longer than a block', () => {
    const wide = '10'.repeat(150_000);
    const values = Array.from({ length: 22_000 }, (_, i) => ((i * 7) % 16).toString(2).padStart(4, '0'));
    const steps = history(vcd(A, values.map((value, i) => `#${i} b${value} !`).join('\n')));
    expect(steps.join()).toBe(values.map((value, i) => `${i} ns: a=${value}`).join());
    expect(history(vcd('$var wire 300000 ! w $end', `b${wide} !`))).toEqual([`0 ns: w=${wide}`]);
  });

  test('any values read back, whatever the codes and the spacing', () => {
    const file = fileOf('a.vcd', '');
    const code = fc.stringMatching(/^[!-~]{1,6}$/).filter((text) => text !== '$end');
    const values = fc.array(fc.stringMatching(/^[01xz]{5}$/), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(code, values, fc.constantFrom(' ', '\n', '\r\n', '\t '), (id, bits, space) => {
        const short = (value: string) => value.replace(/^0+(?=[01])|^x+(?=x)|^z+(?=z)/, '');
        const body = bits.flatMap((value, i) => [`#${i}`, `b${short(value)}`, id]).join(space);
        writeFileSync(file, vcd(`$var reg 5 ${id} v $end`, body));
        expect(historyOf(file)).toEqual(bits.map((value, i) => `${i} ns: v=${value}`));
      }),
    );
  });
});

describe('comparing signal by signal', () => {
  const diff = (a: string, b: string, scopes?: string[]) =>
    diffVcds(fileOf('a.vcd', a), fileOf('b.vcd', b), scopes);
  const BITS = [3, 2, 1, 0].map((bit) => `$var wire 1 ${bit} a [${bit}] $end`).join(' ');
  const [R, S, E] = ['real 64', 'string 1', 'event 1'].map((type) => `$var ${type} ! v $end`);

  test.each([
    ['timescales', vcd(A, '#0 b0 ! #2 b1 !'), vcd(A, '#0 b0 ! #200 b1 !', '10ps')],
    [
      'short values, repeats and glitches',
      vcd(A, '#0 b1 ! #5 bx !'),
      vcd(A, '#0 b0001 ! #2 b0 ! b1 ! #5 bxxxx ! #9'),
    ],
    ['a bus and its bits', vcd(A, 'b10z1 !'), vcd(BITS, '13 02 z1 10')],
    ['aliases', vcd(`${A} $var wire 4 ! b $end`, 'b1 !'), vcd(`$var reg 4 ? b[3:0] $end ${A}`, 'b1 ! b1 ?')],
    ['spellings of a real', vcd(R, 'r1.50 !'), vcd(R, 'r15e-1 !')],
  ])('%s make no difference', (_, a, b) => expect(diff(a, b).equal).toBe(true));

  test.each([
    [
      'a bit',
      vcd(A, '#0 b0 ! #7 b101 ! #9 b0 !'),
      vcd(A, '#0 b0 ! #7 b1 ! #9 b1 !'),
      { time: '7 ns', bits: [2], values: ['0101', '0001'] },
    ],
    ['X for 0', vcd(A, 'b0 !'), vcd(A, 'b0x0 !'), { time: '0 ns', bits: [1] }],
    ['Z for X', vcd(A, 'bx !'), vcd(A, 'bz !'), { bits: [0, 1, 2, 3] }],
    ['a timescale', vcd(A, 'b0 ! #2 b1 !'), vcd(A, 'b0 ! #2 b1 !', '100ps'), { time: '0.2 ns' }],
    ['an early end', vcd(A, 'b0 ! #2'), vcd(A, 'b0 ! #3 b1 !'), { time: '3 ns', ended: 0 }],
    [
      'one alias',
      vcd(`${A} $var wire 4 ! b $end`, 'b1 !'),
      vcd(`${A} $var wire 4 ? b $end`, 'b1 ! b0 ?'),
      { signal: 'b' },
    ],
    ['a real', vcd(R, 'r1.5 !'), vcd(R, 'r1.25 !'), { values: ['1.5', '1.25'], bits: [] }],
    ['a string', vcd(S, 'sidle !'), vcd(S, 'sIdle !'), { values: ['idle', 'Idle'] }],
    ['an event', vcd(E, '1! #4 1!'), vcd(E, '1! #4'), { time: '4 ns' }],
  ])('%s is found', (_, a, b, difference) => expect(diff(a, b)).toMatchObject({ equal: false, difference }));

  test('signals that only one file has, or in another width, make them unequal', () => {
    const more = vcd(`${A} $var wire 1 ? b $end`, 'b1 !');
    expect(diff(vcd(A, 'b1 !'), more)).toMatchObject({ equal: false, signals: 1, onlySecond: ['b'] });
    expect(diff(more, vcd(A, 'b1 !'))).toMatchObject({ equal: false, onlyFirst: ['b'] });
    expect(diff(vcd(A, 'b1 !'), vcd(A.replace('4', '5'), 'b1 !'))).toMatchObject({
      equal: false,
      widths: [{ signal: 'a', first: 4, second: 5 }],
    });
  });

  test('scopes pair parts of two hierarchies, and files without values are refused', () => {
    const [a, b] = ['x', 'y'].map((scope) => vcd(`$scope module ${scope} $end ${A} $upscope $end`, 'b1 !'));
    expect([diff(a, b).equal, diff(a, b, ['x', 'y']).equal]).toEqual([false, true]);
    expect(() => diff(vcd(A, '#1'), vcd(A, ''))).toThrow(/neither file holds a value/);
  });
});
