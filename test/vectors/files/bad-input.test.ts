import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { InputError, loadNetwork, loadVector, parseVector } from '../../../src/index.js';
import { scratch } from '../../support/files.js';

const HEAD = 'network: { chip: starp, topology: mesh, size: [2, 2] }\nsteps:\n  - run: 1\n';
const TAIL = '\n  - expect: { node: [0, 0], received: [] }\n';

test.each([
  ['sned: {}', 'unknown step "sned"; did you mean "send"?'],
  ['send: { from: [0, 0], to: [1, 1], dat: [1] }', 'send: unknown key "dat"; did you mean "data"?'],
  ['send: { from: [0, 0], data: [1] }', 'send: "to" is missing'],
  ['send: { from: [0, 0], to: [2, 1], data: [1] }', 'node 2,1 is outside the 2×2 mesh'],
  ['send: { from: [0, -1], to: [1, 1], data: [1] }', 'node 0,-1 is outside'],
  ['send: { from: [0], to: [1, 1], data: [1] }', 'needs x,y'],
  ['send: { from: [0, 0], to: [1, 1], data: [0x100000000] }', 'does not fit in 32 bits'],
  ['send: { from: [0, 0], to: [1, 1], data: [0x20000000000000001] }', '0x20000000000000001 is out of range'],
  ['send: { from: [0, 0], to: [1, 1], data: [-1] }', '-1'],
  ['send: { from: [0, 0], to: [1, 1], data: [1.5] }', 'found 1.5'],
  ['send: { from: [0, 0], to: [1, 1], data: [] }', '1 to 64 words, not 0'],
  ['send: { from: [0, 0], to: [1, 1], data: [1], address: 0x600 }', 'would leave the banks'],
  ['send: { from: [0, 0], to: [[1, 1], [1, 1], [1, 1]], data: [1] }', 'two SrIns'],
  ['inject: { node: [0, 0], flits: [0x40000] }', 'does not fit in 18 bits'],
  ['inject: { node: [0, 0], port: x+, flits: [1] }', 'is no edge: it leads to 1,0'],
  ['write: { node: [0, 0], address: 2, words: [1] }', 'not a multiple of 4'],
  ['stall: { node: [0, 0], port: z+, cycles: 1 }', 'unknown port "z+"'],
  ['stall: { node: [0, 0], port: x+, vc: 1, cycles: 1 }', 'no vc 1'],
  ['drive: { node: [0, 0], pins: { rest: 1 } }', 'did you mean "reset"?'],
  ['program: { node: [0, 0], text: JUMP 3 }', 'unknown instruction "JUMP"'],
  ['program: { node: [0, 0] }', 'either text or file'],
  ['program: { node: [0, 0], file: absent.starp }', 'absent.starp: no such file'],
  ['run: forever', 'expected a number of cycles, idle'],
  ['expect: { node: [0, 0], recieved: [] }', 'did you mean "received"?'],
  ['expect: { node: [0, 0] }', 'expect needs one of'],
  ['expect: { node: [0, 0], received: [], latency: 3 }', 'need a step each'],
  ['expect: { node: [0, 0], port: x+, flits: [1], at: [] }', '0 cycles for 1 flits'],
  ['expect: { node: [0, 0], port: x+, flits: [banana] }', 'found "banana"'],
  ['{ run: 1, stall: {} }', 'a "-" may be missing'],
  ['{ run: 1, run: 2 }', 'not valid YAML'],
])('%s is refused at its line', (step, why) => {
  expect(() => parseVector(`${HEAD}  - ${step}${TAIL}`, 'v.yaml')).toThrow(/^v\.yaml:4: /);
  expect(() => parseVector(`${HEAD}  - ${step}${TAIL}`)).toThrow(why);
});

test('an error names the line within a list, a program, a program file or a network file', () => {
  const path = scratch({
    'list.yaml': `${HEAD}  - send:\n      from: [0, 0]\n      to: [1, 1]\n      data:\n        - 1\n        - 0x1ffffffff${TAIL}`,
    'text.yaml': `${HEAD}  - program:\n      node: [0, 0]\n      text: |\n        NOP\n\n        LSRI 5 00${TAIL}`,
    'file.yaml': `${HEAD}  - program: { node: [0, 0], file: p/p.starp }${TAIL}`,
    'p/p.starp': 'NOP\nROUT 1000',
    'named.yaml': 'network: net.yaml\nsteps: []',
    'net.yaml': 'chip: starp\ntopology: mesh\nsize: [200, 2]',
  });
  expect(() => loadVector(path('list.yaml'))).toThrow('list.yaml:9: 0x1ffffffff');
  expect(() => loadVector(path('text.yaml'))).toThrow("text.yaml:9: LSRI's register 5 is out of range");
  expect(() => loadVector(path('file.yaml'))).toThrow("p.starp:2: ROUT's operand 1000 is out of range");
  expect(() => loadVector(path('named.yaml'))).toThrow('net.yaml:3: a STARP header reaches 128×128');
});

test.each([
  ['chip: strap\ntopology: mesh\nsize: [2, 2]', ':1: unknown chip "strap"; did you mean "starp"?'],
  ['chip: starp\ntopology: ring\nsize: [2, 2]', ':2: topology: unknown value "ring"'],
  ['chip: starp\ntopology: mesh\nsize: [2, 0]', ':3: size: 0 is out of range'],
  ['chip: starp\ntopology: mesh\nsize: [2, 2, 2]', ':3: a STARP network has 2 dimensions'],
  ['chip: starp\ntopology: mesh\nsize: [2, 2]\noptions:\n  vcs: 2', ':5: options: unknown key "vcs"'],
  ['', ':1: network: expected a mapping'],
])('the network %j is refused at its line', (text, why) => {
  expect(() => loadNetwork(scratch({ 'n.yaml': text })('n.yaml'))).toThrow(`n.yaml${why}`);
});

test.each([
  ['no steps', '[]'],
  ['no expectation', '[run: idle]'],
  ['an expectation before any run', '[expect: { node: [0, 0], received: [] }, run: 5]'],
  [
    "only don't-cares",
    '[run: 5, expect: { node: [0, 0], address: 0, words: [x] }, expect: { node: [0, 0], pins: { loopback: x } }]',
  ],
])('a vector with %s checks nothing', (_, steps) => {
  expect(() =>
    parseVector(`network: { chip: starp, topology: mesh, size: [1, 1] }\nsteps: ${steps}`),
  ).toThrow(':2: this vector checks nothing');
});

test('a damaged vector either loads or is refused with a line', () => {
  const text = `${HEAD}  - send: { from: [0, 0], to: [[1, 1], [0, 1]], data: [0x11], address: [0, 16] }\n  - program: { node: [0, 0], text: NOP }${TAIL}`;
  const insertion = fc.constantFrom(
    '',
    '[',
    ']',
    '{',
    '}',
    ',',
    ':',
    ' ',
    '\n',
    '-',
    '*a',
    '&a ',
    'null',
    '9',
    '"',
    '!x ',
    '__proto__',
  );
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(6), insertion, (at, length, inserted) => {
      try {
        expect(
          parseVector(text.slice(0, at) + inserted + text.slice(at + length)).steps.length,
        ).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.place.line).toBeGreaterThan(0);
      }
    }),
    { numRuns: 500 },
  );
});

test('a byte-order mark, UTF-16, a Windows code page and CRLF all read alike', () => {
  const text = `name: café\n${HEAD}${TAIL}`;
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  const forms = [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    utf16,
    Buffer.from(utf16).swap16(),
    utf16.subarray(2),
    Buffer.from(text, 'latin1'),
  ];
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  for (const form of forms)
    expect(loadVector(scratch({ 'v.yaml': form })('v.yaml'))).toMatchObject({
      name: 'café',
      steps: [{ line: 4 }, { line: 6 }],
    });
  expect(warn.mock.calls).toEqual([
    [expect.stringContaining('v.yaml:1: not UTF-8, so read as Windows-1252')],
  ]);
});
