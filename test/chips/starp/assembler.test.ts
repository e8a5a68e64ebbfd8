import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assembleStarp as assemble, disassembleStarp as disassemble } from '../../../src/index.js';

test('programs are read as section 7.6.3 prints them, with tabs, comments and lines that are only a comment', () => {
  const text = 'ROUT 602\t// preset\nROUT d00\n           // a comment alone\nNOP\r\nLSRI 0 80\n\nlsri 1 C0';
  expect(assemble(text)).toEqual([0x1602, 0x1d00, 0x0000, 0x2080, 0x21c0]);
});

test.each([
  [0x1300, 'set ID x=0 y=0; multicast off'],
  [0x12ff, 'set token x+ x- y+ y-'],
  [0x1602, 'Host_set Rx=0 Ry=1'],
  [0x1d00, 'SW_reset; multicast on'],
  [0x2320, '8 words'],
  [0x2099, 'x=1 Dx=1 y=1 Dy=1'],
  [0x2181, 'MemAdd 0x810'],
  [0x2281, 'source 0x204'],
  [0x2500, 'no instruction'],
])("instruction %i is described as the thesis's examples describe it", (word, meaning) => {
  expect(disassemble(word)).toContain(meaning);
});

test('every instruction survives disassembly and assembly', () => {
  const words = [0, ...Array.from({ length: 0x1500 }, (_, i) => 0x1000 + i)];
  expect(assemble(words.map(disassemble).join('\n'))).toEqual(words);
});

test('any text gives instructions or an error with a line in it', () => {
  const token = fc.constantFrom(
    'ROUT',
    'LSRI',
    'nop',
    '1',
    'ff',
    '1000',
    'g',
    '//',
    ' ',
    ' ',
    '\t',
    '\n',
    '\n',
    ',',
    '-',
  );
  fc.assert(
    fc.property(fc.string({ unit: token }), (text) => {
      let words: number[];
      try {
        words = assemble(text);
      } catch (error) {
        return void expect(error.line).toBeLessThan(text.split('\n').length);
      }
      expect(words.filter((word) => disassemble(word).startsWith('//'))).toEqual([]);
    }),
    { numRuns: 1000 },
  );
});
