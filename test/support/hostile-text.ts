import fc from 'fast-check';

/** Each means something to a terminal, XML, CSV, a spreadsheet, a VCD, Verilog, C or a shell. */
const PIECES = [
  ...['\0', '\x07', '\b', '\t', '\n', '\r', '\x7f', '\x85', '\u2028', '\ufffe', '\ud800'],
  ...['\x1b[2J', '\x1b[31m', '\x9b2J', '\x1b]0;title\x07', '\x1b]8;;link\x1b\\', '\x1bc'],
  ...['\u202e', '\u2066', '\u200f'],
  ...[']]>', '<script>', '</text>', '<!--', '&amp;', '&', '"', "'"],
  ...[',', ';', '=1+1', '+', '-', '@', ' '],
  ...['$end', '$', '[3]', '%41', 'clk', '#1'],
  ...['*/', '/*', '//', '`', '`define', '\\', ');', '(*', 'endmodule'],
  ...['$(echo x)', '*', '~', '!'],
  ...['a', 'é', '😀', 'constructor'],
];

export const hostileText = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 })
  .map((pieces) => pieces.join(''));

/** What no output may hold as it is: C0, DEL, C1, the bidi controls and the two characters that XML lacks. */
const HIDDEN = [
  [0, 0x1f],
  [0x7f, 0x9f],
  [0x61c, 0x61c],
  [0x200e, 0x200f],
  [0x202a, 0x202e],
  [0x2066, 0x2069],
  [0xfffe, 0xffff],
];
const isHidden = (character: string) =>
  HIDDEN.some(([from, to]) => character.codePointAt(0)! >= from && character.codePointAt(0)! <= to);

/** Such characters in an output, apart from its line ends. */
export const hiddenIn = (output: string) => [...output].filter((each) => each !== '\n' && isHidden(each));

/** Text after a trip through a UTF-8 file, which has no half of a surrogate pair. */
export const asStored = (text: string) => Buffer.from(text).toString();

/** How docs/limits.md says that text is shown. */
export const shown = (text: string) =>
  [...asStored(text)]
    .map((each) => (isHidden(each) ? `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}` : each))
    .join('');
