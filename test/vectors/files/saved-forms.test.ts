import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { isPair, isScalar, parseDocument, visit } from 'yaml';
import { moveNetwork, stepsOf } from '../../../src/assurance/vector-text.js';
import { readText } from '../../../src/base/text-file.js';
import { YamlSource } from '../../../src/base/yaml/source.js';
import { createNetwork, loadNetwork, loadVector, parseVector } from '../../../src/index.js';
import { loadPacketList } from '../../../src/run/packet-list.js';
import { resolveChip } from '../../../src/vectors/files/chip-file.js';
import { discoverVectors } from '../../../src/vectors/files/discovery.js';
import { linesOf } from '../../../src/waveforms/lines.js';
import { scratch } from '../../support/files.js';
import { casings, ENCODINGS, numerals, savers } from '../../support/saved-forms.js';

beforeEach(() => void vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined));
afterEach(() => void vi.restoreAllMocks());

const CHIP = 'hardware/examples/mesh-router/chip.yaml';
/** Keys whose values are the user's own names. */
const OWN = /^(name|description|top|files?|clock|pin|network|data|valid|ready|drive|expect|links)$/;

/** The text with its keywords in another case and its numbers in another form, on the same lines. */
function retype(text, casing, numeral) {
  const edits = [];
  visit(parseDocument(text, { intAsBigInt: true }), {
    Scalar(position, { value, range: [from, to] }, path) {
      const keys = path.flatMap((pair) => (isPair(pair) && isScalar(pair.key) ? [pair.key.value] : []));
      const isPinName = position === 'key' && keys.at(-2) === 'pins' && keys[0] === 'steps';
      const isOwn = position !== 'key' && typeof value === 'string' && OWN.test(keys.at(-1));
      if (typeof value === 'bigint' && value >= 0n) edits.push([from, to, numeral(value)]);
      else if (typeof value === 'boolean') edits.push([from, to, casing(value ? 'yes' : 'off')]);
      else if (!isPinName && !isOwn)
        edits.push([from, to, casing(text.slice(from, to)).replaceAll('\\N', '\\n')]);
    },
  });
  return edits.reduceRight((all, [from, to, put]) => all.slice(0, from) + put + all.slice(to), text);
}

/** Holds what `load` gives for retyped and resaved copies of files to what it gives for the files. */
function expectAlike(files, load, rounds) {
  const copy = scratch({ 'my files/é.yaml': '' })('my files/é.yaml');
  const forms = fc.sample(fc.tuple(casings, numerals, savers), { seed: 1, numRuns: files.length * rounds });
  forms.forEach(([casing, numeral, save], i) => {
    const file = files[i % files.length];
    const text = readFileSync(file, 'utf8');
    const retyped = retype(text, casing, numeral);
    writeFileSync(copy, save(retyped));
    expect(load(copy), retyped).toEqual(load(file));
  });
}

const standAlone = (file) => !/(file|links|network): [\w./-]+\.\w+/.test(readFileSync(file, 'utf8'));
const under = (folder) => readdirSync(folder).map((name) => `${folder}/${name}`);

test("each chip's vectors read alike however they are typed and saved", () => {
  const files = under('firmware-vectors').flatMap((folder) => {
    const small = under(folder).filter((file) => statSync(file).size < 2500 && standAlone(file));
    const withProgram = small.filter((file) => readFileSync(file, 'utf8').includes('program:'));
    return [...small.slice(0, 3), ...withProgram.slice(0, 2)];
  });
  expect(files.length).toBeGreaterThan(20);
  expectAlike(
    files,
    (file) => {
      const { network, underTest, steps } = loadVector(file);
      return { config: network.config, underTest, steps: steps.map((step) => ({ ...step, lineOf: 0 })) };
    },
    1,
  );
});

test('networks and a chip.yaml do too', () => {
  const small = under('fixtures/networks').filter(
    (file) => !/\d\d|8x8x8|cube/.test(file) && standAlone(file),
  );
  expect(small.length).toBeGreaterThan(15);
  expectAlike(small, (file) => loadNetwork(file).config, 1);
  expectAlike([CHIP], (file) => resolveChip(file).description, 5);
});

const WIDE = `{ name: w, top: w, files: [w.v], clock: c,
  pins: [{ name: a, direction: in, width: 70 }, { name: A, direction: in, width: 64 }, { name: q, direction: out, width: 70 }] }`;

test('64-bit and 70-bit values keep every bit, and pins their case', () => {
  const path = scratch({ 'chip.yaml': WIDE });
  fc.assert(
    fc.property(fc.bigInt(2n ** 69n, 2n ** 70n - 1n), numerals, (wide, numeral) => {
      const narrow = wide >> 6n;
      const { steps } = parseVector(
        `network: { chip: chip.yaml, topology: mesh, size: [1, 1] }
steps:
  - drive: { node: [0, 0], pins: { a: ${numeral(wide)}, A: ${numeral(narrow)} } }
  - expect: { node: [0, 0], pins: { q: { value: ${numeral(wide)}, mask: ${numeral(narrow)} } } }`,
        path('v.yaml'),
      );
      expect(steps).toMatchObject([
        {
          pins: [
            [{ name: 'a' }, wide],
            [{ name: 'A' }, narrow],
          ],
        },
        { expectation: { pins: [[{ name: 'q' }, { value: wide & narrow, mask: narrow }]] } },
      ]);
    }),
    { seed: 2, numRuns: 30 },
  );
});

test('0x before a value in a table is not taken for a zero and an unchecked digit', () => {
  const text = `network: { chip: chip.yaml, topology: mesh, size: [1, 1] }
steps: [table: { node: [0, 0], drive: [], expect: [q], rows: ": 0x1f" }]`;
  expect(() => parseVector(text, scratch({ 'chip.yaml': WIDE })('v.yaml'))).toThrow(
    `write q's "0x1f" without 0x`,
  );
});

const chipWith = (extra) =>
  resolveChip(scratch({ 'c.yaml': readFileSync(CHIP, 'utf8').replace(/^fields:.*/m, extra) })('c.yaml'));

test('a wide parameter reaches Verilog as a number', () => {
  const chip = chipWith(
    'parameters: { Ones: 0xFFFF_FFFF_FFFF_FFFF, low: -18446744073709551615, N: 0b101, S: text }',
  );
  expect(chip.description).toMatchObject({
    parameters: { Ones: "64'hffffffffffffffff", low: "65'sh10000000000000001", N: 5, S: 'text' },
  });
});

test("a chip.yaml's own fields keep their case, and backslashes separate its folders", () => {
  expect(chipWith('fields: { TAIL: 16, Read: 3 }\nincludes: [..\\my inc]').description).toMatchObject({
    fields: { tail: 16, Read: 3 },
    includes: ['../my inc'],
  });
});

test.each([
  ['fields: { tial: 16 }', 'did you mean "tail"?'],
  ['fields: { tail: 16, Tail: 15 }', '"tail" is the same field'],
  ['paramters: {}', 'did you mean "parameters"?'],
  ['includes: ["rtl\\new"]', 'a backslash starts an escape'],
  ['defines: { A: !reset }', 'starts with ! needs quotes'],
  ['defines: { A: in[7:0] }', "a slice such as 'data[7:0]' needs quotes"],
])('a chip.yaml with %s is refused', (extra, why) => {
  expect(() => chipWith(extra)).toThrow(why);
});

const NETWORK = 'network: { chip: starp, topology: mesh, size: [2, 2] }\n';
const vectorWith = (step, head = '') =>
  parseVector(
    `${head}${NETWORK}steps:\n  - ${step}\n  - run: 1\n  - expect: { node: [0, 0], received: [] }\n`,
  );

test.each([
  ['run: 1_000', { until: 1000 }],
  ['run: 0B101', { until: 5 }],
  ['run: 007', { until: 7 }],
  ['run: 3.0', { until: 3 }],
  ['RUN: Idle', { until: 'idle' }],
  ['run:\u00a02\u00a0', { until: 2 }],
  ['write: { node: 1,1, address: 0X1C, words: [0XfF] }', { node: 3, address: 28, words: [255n] }],
  [
    'write: { <<: [{ node: [1, 0] }, { node: [0, 1], address: 4 }], address: 8, words: [1] }',
    { node: 1, address: 8 },
  ],
  [
    'expect: { node: [0, 0], port: X+, flits: [0X1_X] }',
    { expectation: { port: 'x+', flits: [{ value: 16n, mask: 0x3fff0n }] } },
  ],
])('%s is read', (step, read) => {
  expect(vectorWith(step).steps[0]).toMatchObject(read);
});

test.each(['010', '1.10', '0X1F', 'True', '“Café”'])('the name %s stays as it was typed', (name) => {
  expect(vectorWith('run: 1', `Name: ${name}\n`).name).toBe(name);
});

test.each([
  ['run: 010', '010 could be decimal, octal, hex or binary; write 10'],
  ['run: 1e3', 'could be hex or a power of ten; write 0x1e3'],
  ['run: 1.000', 'could be 1 or 1000'],
  ['inject: { node: [0, 0], flits: ["010"] }', 'found "010"'],
  ['inject: { node: [0, 0], flits: [1.8446744073709552e+19] }', 'would lose digits'],
  ['inject: { node: [0, 0], flits: [9007199254740993.0] }', 'would lose digits'],
  ['stall: { node: [0, 0], port: x+, cycles: 1,500 }', 'found "1,500"'],
  ['stall: { node: [0, 0], port: “x+”, cycles: 1 }', 'U+201C, a curly quote'],
  ['stall: { node: [0, 0], port: x–, cycles: 1 }', 'U+2013, a dash that is not -'],
  ['stall: { node: [0, 0], port: x+, cycles:1 }', 'needs a space after its colon'],
  ['run\u200b: 1', 'U+200B, an invisible character'],
  ['stall: { node: [0, 0], port: x+, cycles: 1, Cycles: 2 }', '"cycles" and "Cycles" are the same key'],
  ['expect: { node: [0, 0], received: [], Received: [[1]] }', 'are the same key'],
  ['{ run: 1, Run: 2 }', 'a step is one key'],
  ['expect: { node: [0, 0], latency: { mxa: 3 } }', 'did you mean "max"?'],
  ['expect: { node: [0, 0], received: [[{ value: 1, maks: 1 }]] }', 'did you mean "mask"?'],
  ['send: { from: [0, 0], to: [1, 1], data: [1], adress: 0 }', 'did you mean "address"?'],
  ['drive: { node: [0, 0], pins: { RESET: 1 } }', 'did you mean "reset"?'],
  ['program: { node: [0, 0], file: "my\\programs" }', 'a backslash starts an escape'],
  ['program: { node: [0, 0], file: "my\\new" }', 'a backslash starts an escape'],
  ['program:\n      node: [0, 0]\n      text: >\n        NOP // first\n        NOP', 'write "text: |"'],
  [
    'table:\n      node: [0, 0]\n      drive: []\n      expect: [loopback]\n      rows: ": 0 // a\n        : 1"',
    'write "rows: |"',
  ],
  ['stall:\n\tnode: [0, 0]', 'indented with a tab'],
])('%j is refused with its cause', (step, why) => {
  expect(() => vectorWith(step)).toThrow(why);
});

test.each([
  ['chip: vc, options: { vsc: 2 }', 'did you mean "vcs"?'],
  ['chip: vc, options: { vcs: 2, VCs: 4 }', 'are the same key'],
  ['chip: t3e, options: { deadLinks: [{ node: [0, 0], prot: x+ }] }', 'did you mean "port"?'],
  ['chip: vc, nodes: [{ node: [0, 0], chpi: vc }]', 'did you mean "chip"?'],
])('a network with %s is refused', (part, why) => {
  const path = scratch({ 'n.yaml': `{ topology: torus, size: [2, 2], ${part} }` });
  expect(() => loadNetwork(path('n.yaml'))).toThrow(why);
});

test('a links file is found by a Windows path, and an option given beside the file replaces its own', () => {
  const path = scratch({
    'n.yaml': 'Chip: VC\nTopology: Mesh\nSize: [2]\nOptions: { VCS: 3, Links: my links\\l.yaml }',
    'my links/l.yaml': ENCODINGS.utf16le('- 0 X+ 1 X-\r\n'),
  });
  expect(loadNetwork(path('n.yaml'), { vcs: 4 }).config.options).toEqual({ vcs: 4, links: ['0 x+ 1 x-'] });
  const { value } = new YamlSource(readText(path('n.yaml')), 'n.yaml');
  expect(moveNetwork(value, path(), path('out'))).toMatchObject({
    topology: 'mesh',
    options: { Links: '../my links/l.yaml' },
  });
});

test('steps are respelt for the tools that rewrite them', () => {
  const text =
    'STEPS: [Send: { FROM: [0], To: [1], Data: [0X1F], KIND: GET }, Run: IDLE, Expect: { Node: [1], Latency: { MAX: 9 } }]';
  expect(stepsOf(new YamlSource(text, 'v.yaml').value, resolveChip('t3e'))).toEqual([
    { send: { from: [0], to: [1], data: [31], kind: 'get' } },
    { run: 'idle' },
    { expect: { node: [1], latency: { max: 9 } } },
  ]);
});

test('in a folder, only true networks, chips and links are passed over', () => {
  const path = scratch({
    'a.yaml': `${NETWORK}stpes: []`,
    'b.yaml': 'chip: starp\ntopology: mesh\nsize: [2, 2]\nstep: [run: idle]',
    'chip.yaml': WIDE,
    'links.yaml': '- 0 x+ 1 x-',
    'net.yaml': 'CHIP: starp\nTOPOLOGY: mesh\nSIZE: [2, 2]',
  });
  expect(discoverVectors([path()]).errors.map(({ message }) => message)).toEqual([
    expect.stringMatching(/a\.yaml:2: .*did you mean "steps"/),
    expect.stringMatching(/b\.yaml:4: .*did you mean "steps"/),
  ]);
});

test.each([
  ['starp', 'mesh', 'LSRI 1 af\nROUT 0x3c1\nNOP'],
  ['mosaic', 'mesh', 'ENABLE 0x7\nBUS 2'],
  ['t3e', 'torus', 'WRITE 0x1f 0xabc 1,0\nCUT x+\nKILL 1,1'],
  ['mway', 'mesh', 'MODE 8\nPLACE0 0xa'],
])("a %s program's file reads alike with tabs, blank lines and any case", (chip, topology, program) => {
  const { steps } = createNetwork({ chip, topology, size: [2, 2] } as never).design;
  const path = scratch({
    'v.yaml': `network: { chip: ${chip}, topology: ${topology}, size: [2, 2] }
steps: [program: { node: [0, 0], file: my programs\\p 1.txt }, run: deadlock]`,
    'my programs/p 1.txt': '',
  });
  fc.assert(
    fc.property(casings, savers, fc.constantFrom('\t', ' \t ', '\u00a0'), (casing, save, gap) => {
      const typed = gap + casing(program).replaceAll(' ', gap).replaceAll('\n', `${gap}// it’s\n${gap}\n`);
      writeFileSync(path('my programs/p 1.txt'), save(typed));
      expect(loadVector(path('v.yaml')).steps[0]).toMatchObject({ job: steps.program(program) });
    }),
    { seed: 3, numRuns: 8 },
  );
});

test('a program file without an instruction is refused', () => {
  const path = scratch({ 'p.starp': '\ufeff\t// NOP\r\n\r\n' });
  expect(() => vectorWith(`program: { node: [0, 0], file: ${path('p.starp')} }`)).toThrow(
    'p.starp:1: it holds no instruction',
  );
});

test.each(Object.keys(ENCODINGS))('%s is decoded across the ends of blocks', (encoding) => {
  // A line has an odd length, so that blocks end within characters and within line ends.
  const line = '“é” – 5 µs €';
  const file = scratch({ f: ENCODINGS[encoding](`${line}x\r\n`.repeat(80_000)) })('f');
  expect(readText(file) === `${line}x\n`.repeat(80_000)).toBe(true);
  expect(new Set(Array.from(linesOf(file), ({ text }) => text))).toEqual(new Set([`${line}x`, '']));
});

test.each([
  [Buffer.from('PK\x03\x04...'), 'such as an .xlsx'],
  [Buffer.from('{\\rtf1 chip: vc}'), 'rich text'],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), 'UTF-32'],
])('a file of another kind is named (%#)', (bytes, why) => {
  expect(() => readText(scratch({ f: bytes })('f'))).toThrow(why);
});

const mesh = createNetwork({ chip: 'vc', topology: 'mesh', size: [3, 3] });

test('a packet list reads alike from any spreadsheet', () => {
  const path = scratch();
  const rows = fc.array(fc.tuple(fc.nat(1e9), fc.nat(8), fc.nat(8), fc.integer({ min: 2, max: 9 })), {
    minLength: 1,
  });
  const forms = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t'),
    title: fc.constantFrom('', 'Packets from “a” to b, cycle by cycle\n\n', 'sep=;\n'),
    decimals: fc.constantFrom('', '.0', ',00'),
    order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  });
  fc.assert(
    fc.property(
      rows,
      forms,
      casings,
      savers,
      (packets, { delimiter, title, decimals, order }, casing, save) => {
        const node = (n) => `${n % 3},${Math.floor(n / 3)}`;
        const line = (cells) =>
          order.map((i) => (/[,\n]/.test(cells[i]) ? `"${cells[i]}"` : cells[i])).join(delimiter);
        const body = packets.flatMap(([cycle, from, to, length]) => [
          line([cycle + decimals, node(from), node(to), length + decimals, 'a note,\nin two lines']),
          delimiter.repeat(4),
        ]);
        writeFileSync(
          path('p.csv'),
          save(title + [line(['cycle', 'from', 'to', 'length', 'notes'].map(casing)), ...body].join('\n')),
        );
        expect(loadPacketList(path('p.csv'), mesh, 5)).toEqual(
          packets.map(([cycle, from, to, length]) => ({ cycle, from, to, length })),
        );
      },
    ),
    { seed: 4, numRuns: 40 },
  );
  expect(process.emitWarning).toHaveBeenCalledWith(expect.stringContaining('columns are not used: "notes"'));
});

test.each([
  ['cylce,from,to\n0,0 0,1 1', ':1: unknown column "cylce"; did you mean "cycle"?'],
  ['cycle,from,to,Size\n0,0 0,1 1,3', ':1: unknown column "size"; did you mean "length"?'],
  ['cycle,from,sink\n0,0 0,1 1', ':1: the header has no column named to'],
  ['title\ncycle;from;to\n\n1.000;0,0;1,1', ':4: cycle 1.000 could be 1 or 1000'],
  ['cycle,from,to\n9007199254740993,0 0,1 1', ':2: cycle "9007199254740993" is out of range'],
  ['cycle,from,to,length\n0,0 0,1 1,1000001', ':2: length "1000001" is out of range'],
  ['cycle,from,to\n#N/A,0 0,1 1', ':2: cycle "#N/A" is no whole number'],
])('the packet list %j is refused', (text, why) => {
  expect(() => loadPacketList(scratch({ 'p.csv': text })('p.csv'), mesh, 5)).toThrow(why);
});
