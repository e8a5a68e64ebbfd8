/** What `check` and `wrap` make of a chip.yaml. */
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkDescription } from '../../src/assurance/check-description.js';
import { resolveChip } from '../../src/index.js';
import { Bench } from '../../src/run/bench.js';
import { start } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { style, STYLES, type Edits, type Style } from '../support/styles.js';

const check = (file: string) => checkDescription(resolveChip(file), new Bench({}));

test.each(STYLES)('the description of the %s router holds', async (name) => {
  const { failure, runs } = await check(style(name).path('chip.yaml'));
  expect([failure, runs > 20]).toEqual([undefined, true]);
});

/** The last entry is a part of the line that must be named first. */
const MISTAKES: [string, Style, Edits, string][] = [
  ['an inverted valid', 'lanes', [["'*_valid_o'", "'!*_valid_o'"]], '!*_valid_o'],
  ['an inverted ready going in', 'lanes', [["'*_ready_o'", "'!*_ready_o'"]], '!*_ready_o'],
  [
    'an inverted ready going out',
    'crossbar',
    [['m_axis_tready_i\n', "'!m_axis_tready_i'\n"]],
    '!m_axis_tready_i',
  ],
  ['the wrong level of reset', 'lookahead', [['level: 0', 'level: 1']], 'level: 1'],
  [
    'two sides swapped',
    'lanes',
    [['y+: north, y-: south, eject', 'y+: south, y-: north, eject']],
    'eject: local',
  ],
  ['a bus in the wrong order', 'offsets', [[/x\+, x-, y\+, y-/g, 'y+, x+, y-, x-']], 'eject]'],
  ['a field in the wrong bits', 'lanes', [['node: [3, 0]', 'node: [7, 4]']], 'fields:'],
  ['the wrong type codes', 'offsets', [['head: 1, body: 2', 'head: 2, body: 1']], 'fields:'],
  ['too many credits', 'lookahead', [[/credits: 4/g, 'credits: 6']], 'credits: 6'],
  ['the wrong dimension order', 'lanes', [['routing: xy', 'routing: yx']], 'routing: yx'],
  ['a wrong range', 'crossbar', [['m1: 3, m2: [4, 9]', 'm1: [3, 4], m2: [5, 9]']], 'routing:'],
  [
    'data pins in the wrong order',
    'deflecting',
    [['[north_x_o, north_y_o, north_data_o]', '[north_data_o, north_x_o, north_y_o]']],
    '[north_data_o',
  ],
  ['x and y swapped in the parameters', 'deflecting', [['X: x, Y: y', 'X: y, Y: x']], 'node-parameters'],
  ['x and y swapped in a tie', 'lookahead', [['tie: [x, y]', 'tie: [y, x]']], 'tie:'],
  ['no self: false', 'offsets', [['self: false', '']], 'routing:'],
  ['no position', 'deflecting', [[/node-parameters.*\n/, '']], 'pins:'],
];

test.each(MISTAKES)('%s is found', async (_, name, edits, part) => {
  const { path, lineOf } = style(name, edits);
  const { suspects } = await check(path('chip.yaml'));
  expect(suspects.at(0), JSON.stringify(suspects)).toMatchObject({
    file: path('chip.yaml'),
    line: lineOf(part),
  });
});

test('a missing constant is among the suspects, and a missing reset is put down to no line', async () => {
  const { path, lineOf } = style('lookahead', [[/ +constant.*\n/, '']]);
  expect((await check(path('chip.yaml'))).suspects.map(({ line }) => line)).toContain(
    lineOf('- port: [inject'),
  );
  const unreset = style('crossbar');
  writeFileSync(
    unreset.path('flit_fifo.v'),
    readFileSync(unreset.path('flit_fifo.v'), 'utf8').replace('!rst_ni', "1'b0"),
  );
  expect(await check(unreset.path('chip.yaml'))).toMatchObject({
    suspects: [],
    failure: { summary: expect.stringContaining('missing reset') },
  });
});

test('a run that fails says which line looks wrong, and so does the command', async () => {
  const { cli, lineOf } = style('offsets', [[/x\+, x-, y\+, y-/g, 'y+, x+, y-, x-']]);
  const line = new RegExp(
    `chip.yaml:${lineOf('eject]')} looks wrong: .*the order looks like \\[x\\+, x-, y\\+, y-, eject\\]`,
  );
  expect(await cli('run n.yaml --cycles 100 --board 1,1=virtual')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(line),
  });
  expect(await cli('check chip.yaml')).toMatchObject({ code: 2, stdout: expect.stringMatching(line) });
});

test("a board's own fault is not put down to chip.yaml", async () => {
  const { code, stderr } = await style('offsets').cli(
    'run n.yaml --cycles 100 --board 1,1=virtual --fault stuck-bit:port=y+,bit=9',
  );
  expect([code, stderr.includes('chip.yaml')]).toEqual([1, false]);
});

describe('the draft that wrap writes', () => {
  const EXAMPLE = 'hardware/examples/mesh-router';
  async function wrapped() {
    const path = scratch({ 'r.v': readFileSync(`${EXAMPLE}/mesh_router.v`, 'utf8') });
    const cli = (line: string) => start(line.split(' '), { cwd: path() }).result;
    const wrap = () => cli('wrap r.v --top mesh_router --clock clk_i --reset rst_ni --out .');
    expect((await wrap()).stdout).toContain('channels: guessed 10');
    return { path, cli, wrap, text: () => readFileSync(path('chip.yaml'), 'utf8') };
  }

  test('needs only the fields to carry traffic, and keeps its marks and comments through another wrap', async () => {
    const { path, cli, wrap, text } = await wrapped();
    appendFileSync(
      path('chip.yaml'),
      '# Mine.\nfields: { tail: 16, data: [15, 0], y: [7, 4], x: [3, 0] }\nrouting: xy\n',
    );
    expect((await wrap()).stdout).toContain('check: the Verilog does as chip.yaml says');
    expect(text()).toMatch(/# The order of the ports is a guess[^]*guess: true[^]*# Mine/);
    expect(await cli('run network.yaml --cycles 200')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('3×3 mesh'),
    });
  });

  test('keeps a level of reset that was set by hand', async () => {
    const { path, wrap, text } = await wrapped();
    writeFileSync(path('chip.yaml'), text().replace('level: 0', 'level: 1'));
    expect([(await wrap()).stdout.includes('active high as before'), text().includes('level: 1')]).toEqual([
      true,
      true,
    ]);
  });

  test('gives way to channels that are added below it', async () => {
    const { path, cli } = await wrapped();
    appendFileSync(
      path('chip.yaml'),
      `channels:${readFileSync(`${EXAMPLE}/chip.yaml`, 'utf8').split('\nchannels:')[1]}`,
    );
    expect(await cli('check chip.yaml')).toMatchObject({ code: 0 });
    expect(JSON.stringify(resolveChip(path('chip.yaml')).description)).not.toContain('guess');
  });

  test('is not held against a recording of the design', async () => {
    const { path, cli, text } = await wrapped();
    // Taken for a credit, the ready of an idle input comes back for no flit.
    const wrong = text()
      .replace('valid-ready', 'credit')
      .replace('ready: in_ready_o', 'credit: in_ready_o, credits: 1');
    const steps = [
      { table: { node: [0, 0], drive: ['in_valid_i'], expect: ['out_valid_o'], rows: '0 : 0\n'.repeat(9) } },
    ];
    writeFileSync(
      path('v.yaml'),
      JSON.stringify({ network: { chip: 'chip.yaml', topology: 'mesh', size: [1, 1] }, steps }),
    );
    const codeWith = async (description: string) => {
      writeFileSync(
        path('chip.yaml'),
        description
          .replace('valid-ready', 'credit')
          .replace('ready: out_ready_i', 'credit: out_ready_i, credits: 1'),
      );
      return (await cli('test v.yaml')).code;
    };
    expect([await codeWith(wrong), await codeWith(wrong.replaceAll(', guess: true', ''))]).toEqual([0, 1]);
  });
});
