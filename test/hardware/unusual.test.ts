/** Designs that chip.yaml can describe, but that are unlike the usual mesh router. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { start } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { style } from '../support/styles.js';

const FILES = Object.fromEntries(
  ['styles', 'unusual'].flatMap((folder) =>
    readdirSync(`test/hardware/${folder}`).map((file) => [
      file,
      readFileSync(`test/hardware/${folder}/${file}`, 'utf8'),
    ]),
  ),
);

function cli(line: string, files: Record<string, object | string>) {
  const texts = Object.entries(files).map(([name, value]) => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  return start(line.split(' '), { cwd: scratch({ ...FILES, ...Object.fromEntries(texts) })() }).result;
}

const ring = (chip: string, side: number, more = {}) => ({
  chip: `${chip}.yaml`,
  topology: 'torus',
  size: [side],
  ...more,
});
const lone = (chip: string) => ({ chip: `${chip}.yaml`, topology: 'mesh', size: [1] });
const line = (chip: string, more = {}) => ({ ...lone(chip), size: [3], ...more });
const ALONE = { alone: [1] };

test.each([
  [
    'a deflected packet goes round a ring of 3 with an offset of 2',
    ring('offset_ring', 3),
    '--stall 0.3',
    0,
    'delivered',
  ],
  [
    'a router that deflects while its way out has room fails',
    ring('never_ejects', 4, ALONE),
    '',
    1,
    'was deflected',
  ],
  [
    'a router alone in the middle of a line may deflect either way',
    line('edge_stop', ALONE),
    '--load 0.5 --strict',
    0,
    'delivered',
  ],
  [
    'at the end of the line, it is not passed for deflecting off it',
    line('edge_stop', { alone: [2] }),
    '--load 0.5 --strict',
    4,
    'off the edge',
  ],
  [
    'in a network, it is named for the packets that are lost so',
    line('edge_stop'),
    '--load 0.5',
    1,
    'takes it no closer',
  ],
  ['a second host input gets traffic', ring('second_host', 4, ALONE), '', 1, 'entered and never left'],
  [
    'a west-first router is sent no packet for the west from the north',
    { ...lone('west_first'), size: [3, 3], alone: [1, 1] },
    '--strict',
    0,
    'delivered',
  ],
  [
    'a drain makes no packet shorter than the shortest',
    ring('four_flits', 4),
    '--load 0.8 --board 1=virtual',
    4,
    'stand-ins',
  ],
  [
    'an input that is refused on each VC in turn is not judged',
    lone('unbuffered'),
    '--load 1 --stall 0 --traffic hot-spot --hot-share 1 --strict',
    4,
    'got its turn',
  ],
])('%s', async (_, network, flags, code, text) => {
  const result = await cli(`run n.yaml --cycles 400 ${flags}`.trim(), { 'n.yaml': network });
  expect(result).toMatchObject({ code, stdout: expect.stringContaining(text) });
});

test('a router that gives a deflected packet an offset of 3 in a ring of 3 fails', async () => {
  const files = {
    'n.yaml': ring('offset_ring', 3, ALONE),
    'offset_ring.yaml': FILES['offset_ring.yaml'].replace('N: 3', 'N: 4'),
  };
  expect(await cli('run n.yaml --cycles 400', files)).toMatchObject({ code: 1 });
});

test('a load for an input that nothing feeds is refused', async () => {
  const network = { ...lone('west_first'), size: [3, 3], alone: [0, 0] };
  expect(await cli('run n.yaml --host-load x-=0.5', { 'n.yaml': network })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no packet can arrive at x-'),
  });
});

describe("an arbiter is not blamed for a packet whose crossbar port the input's other VC holds", () => {
  const packet = (output: number, number: number) =>
    [0, 1, 2, 3].map((i) => (output << 17) | (Number(i === 3) << 16) | (4 * number + i));
  const inject = (port: string, vc: number, flits: number[]) => ({ inject: { node: [0], port, vc, flits } });
  const stall = { stall: { node: [0], port: 'm1', cycles: 300 } };
  const paused = packet(1, 50);
  const waitsForReady = {
    'shared_port.v': FILES['shared_port.v'].replace('out_v[o] = ', 'out_v[o] = out_r[o] && '),
    'shared_port.yaml': FILES['shared_port.yaml'].replace('combinational: false', 'combinational: true'),
  };
  /** The two outputs become the VCs of one, and take turns at its wires. Each packet here is on the VC of its output. */
  const asVcs = {
    'shared_port.v': `${FILES['shared_port.v'].replace('module shared_port', 'module core')}
      module shared_port(input clk, input rst_n, input [53:0] in_d, input [5:0] in_v, output [5:0] in_r,
        output [17:0] out_d, output [1:0] out_v, input [1:0] out_r);
        reg [1:0] turn; wire [35:0] d; wire [1:0] v;
        core c(clk, rst_n, in_d, in_v, in_r, d, v, out_r & turn);
        assign {out_v, out_d} = {v & turn, turn[1] ? d[35:18] : d[17:0]};
        always @(posedge clk) turn <= rst_n ? ~turn : 2'b01;
      endmodule`,
    'shared_port.yaml': FILES['shared_port.yaml']
      .replace('width: 36', 'width: 18')
      .replace('[m0, m1]', 'm0, vcs: 2')
      .replace(/routing.*/, 'routing: { m0: [0, 1] }\nvc-classes: 2'),
  };
  const pause = [inject('s2', 1, paused.slice(0, 3)), { run: 10 }];
  const resume = [{ run: 300 }, inject('s2', 1, paused.slice(3))];

  test.each([
    ['at a stalled output', {}, [stall], []],
    ['at a stalled output whose valid waits for ready', waitsForReady, [stall, { run: 2 }], []],
    ["at an output that waits for another input's tail", {}, pause, resume],
    ['at such a VC of the same output', asVcs, pause, resume],
  ])('%s', async (_, files, hold, release) => {
    const steps = [
      ...hold,
      inject('s0', 1, packet(1, 0)),
      { run: 10 },
      inject('s0', 0, packet(0, 1)),
      inject('s1', 0, Array.from({ length: 40 }, (_, i) => packet(0, 2 + i)).flat()),
      ...release,
      { run: 'idle' },
    ];
    expect(
      await cli('test v.yaml', { ...files, 'v.yaml': { network: lone('shared_port'), steps } }),
    ).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('may have been waiting for something else'),
    });
  });
});

test('an arbiter is not blamed for a packet that waits for another VC, if chip.yaml has no `vc-classes`', async () => {
  // Every packet leaves on the other VC, so the two inputs never ask the same arbiter.
  const { path, cli } = style('lanes', [
    ['FAULT: 0', 'FAULT: 7'],
    ['vc-classes: 2\n', ''],
  ]);
  const node = [1, 1];
  const eastwards = (number: number) => 0x30005 | (number << 4);
  const steps = [
    { stall: { node, port: 'x+', vc: 1, cycles: 400 } },
    { inject: { node, port: 'x-', vc: 0, flits: [eastwards(0)] } },
    { run: 10 },
    { inject: { node, vc: 1, flits: Array.from({ length: 100 }, (_, i) => eastwards(1 + i)) } },
    { run: 'idle' },
  ];
  writeFileSync(path('v.yaml'), JSON.stringify({ network: 'alone.yaml', steps }));
  expect(await cli('test v.yaml')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('may have been waiting for something else'),
  });
});

test.each([
  ['a packet without a head', [{ inject: { node: [0], flits: [0x40001, 0x40002, 0x40003, 0x50004] } }]],
  [
    'a driven ready',
    [{ drive: { node: [1], pins: { o_r: 0 } } }, { send: { from: [0], to: [2], data: [1, 2, 3, 4] } }],
  ],
])('a board does not fail for the rule that %s breaks at a stand-in', async (_, stimulus) => {
  const chip = FILES['four_flits.yaml'].replace('data: [15, 0]', 'head: 15, data: [14, 0]');
  const steps = [...stimulus, { run: 30 }, { expect: { node: [3], received: [] } }];
  const files = { 'four_flits.yaml': chip, 'v.yaml': { network: ring('four_flits', 4), steps } };
  expect(await cli('test v.yaml --board 1=virtual', files)).toMatchObject({
    code: 4,
    stdout: expect.stringContaining('broke a rule at a stand-in'),
  });
});

test('a ring of netlists can be expected to deadlock', async () => {
  const sends = Array.from({ length: 12 }, (_, i) => ({
    send: { from: [i % 4], to: [(i + 3) % 4], data: [i, 2, 3, 4] },
  }));
  const vector = { network: ring('four_flits', 4), steps: [...sends, { run: 'deadlock' }] };
  expect(await cli('test v.yaml', { 'v.yaml': vector })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('not judged: whether the jam'),
  });
});

test('a header module that changes the payload is refused', async () => {
  const { path, cli } = style('crossbar', [['arbitration:', 'header: hops.mjs\narbitration:']]);
  const module = 'export default { forward: (flit, { index }) => (index === 1 ? flit ^ 1n : flit) };';
  writeFileSync(path('hops.mjs'), module);
  expect(await cli('run n.yaml --cycles 100')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/hops.mjs: .* changes the payload/),
  });
});

test.each([
  ['build', 'flit & ~0x30000n'],
  ['forward', 'flit | 0x30000n'],
])('a header module whose %s changes the type of a flit is refused', async (name, result) => {
  const { path, cli } = style('lanes', [['routing:', 'header: types.mjs\nrouting:']]);
  writeFileSync(path('types.mjs'), `export default { ${name}: (flit) => ${result} };`);
  expect(await cli('run alone.yaml --cycles 100')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/types.mjs: .* changes where a packet begins or ends/),
  });
});

test('a negative-first board has no stand-ins, which would need the turn from x+ to y- that it lacks', async () => {
  // It ejects a packet for which it has no turn.
  const route = `assign port[3*p+:3] = x < X && p % 2 == 0 ? 3'd1 : y < Y && p % 2 == 0 ? 3'd3
    : x > X ? 3'd0 : y > Y ? 3'd2 : 3'd4;`;
  const files = {
    'n.yaml': { ...lone('west_first'), size: [3, 3] },
    'west_first.v': FILES['west_first.v'].replace(/assign port.*/, route),
    'west_first.yaml': FILES['west_first.yaml'].replace(
      /unconnected.*/,
      'unconnected: { x-: [x-, y-], y-: [x-, y-] }',
    ),
  };
  expect(await cli('run n.yaml --cycles 300 --board 1,1=virtual --strict', files)).toMatchObject({ code: 0 });
});

test.each([
  [2, 4],
  [4, 0],
  [6, 4],
])(
  'a router for packets of four flits is not blamed for what follows a raw one of %i',
  async (length, code) => {
    const forTwo = (flits: number) =>
      Array.from({ length: flits }, (_, i) => (2 << 17) | (Number(i === flits - 1) << 16) | i);
    const steps = [
      { inject: { node: [1], flits: forTwo(length) } },
      { run: 20 },
      { inject: { node: [1], port: 'x-', flits: forTwo(4) } },
      { run: 20 },
    ];
    const vector = { network: ring('four_flits', 4, ALONE), steps };
    expect(await cli('test v.yaml', { 'v.yaml': vector })).toMatchObject({ code });
  },
);

test.each([
  ['another design', { nodes: [{ node: [1], chip: 'four_flits.yaml' }] }, ''],
  ['a stand-in', {}, ' --board 1=virtual --scoreboard all'],
])('%s is not failed for lacking an active-low error output', async (_, more, flags) => {
  const files = {
    'n.yaml': ring('checked', 3, more),
    'checked.v': FILES['four_flits.v'].replace('o_r);', 'o_r, output ok); assign ok = 1;'),
    'checked.yaml': FILES['four_flits.yaml']
      .replace('four_flits.v', 'checked.v')
      .replace('channels:', "  - { name: ok, direction: out, width: 1 }\nerror: '!ok'\nchannels:"),
  };
  expect(await cli(`run n.yaml --cycles 100${flags}`, files)).toMatchObject({ code: 0 });
});

test.each([
  ['four_flits', 2],
  ['offset_ring', 0],
])('traffic in loop-back needs offsets: %s exits %i', async (chip, code) => {
  const files = { 'n.yaml': ring(chip, 3, { loopback: true }) };
  expect(await cli('run n.yaml --cycles 200 --load 0.1', files)).toMatchObject({ code });
});

test.each(['n.yaml', 'alone.yaml'])(
  'hosts that must hold their offers do not deadlock a router with VCs in %s',
  async (file) => {
    const { cli } = style('lanes', [[/vcs: 2/g, 'vcs: 2\n    hold: true']]);
    expect(await cli(`run ${file} --load 0.6 --length 8 --cycles 1500`)).toMatchObject({ code: 0 });
  },
);

test('a drain that must hold its offers completes packets that wait for each other on two VCs', async () => {
  const { path, cli } = style('lanes', [
    [/vcs: 2/g, 'vcs: 2\n    hold: true'],
    ['routing:', 'shortest-packet: 12\nrouting:'],
  ]);
  // Each input has the output x+ on one VC, and a full FIFO that waits for it on the other. No packet has its tail.
  const begin = (port: string, vc: number, mark: number) => ({
    inject: { node: [1, 1], port, vc, flits: [5, ...[1, 2, 3].map((i) => 0x10000 | (mark + i))] },
  });
  const steps = [
    begin('inject', 0, 0),
    begin('x-', 1, 4),
    { run: 20 },
    begin('inject', 1, 8),
    begin('x-', 0, 12),
    { run: 20 },
  ];
  writeFileSync(path('v.yaml'), JSON.stringify({ network: 'alone.yaml', steps }));
  expect(await cli('test v.yaml')).toMatchObject({ code: 0 });
});

test('hosts reach a router that takes each VC in every other cycle', async () => {
  const { path, cli } = style('lanes');
  const slots = `wire [9:0] room; reg odd; always @(posedge clk_i) odd <= rst_ni && !odd;
    assign in_ready = room & {5{odd, !odd}};`;
  const text = FILES['lanes_router.v'].replace('.in_room_o(in_ready)', '.in_room_o(room)');
  writeFileSync(path('lanes_router.v'), text.replace('  genvar p;', `${slots}\n  genvar p;`));
  expect(await cli('run alone.yaml --load 0.2 --cycles 500')).toMatchObject({ code: 0 });
});

test('an arbiter is not blamed while the other VCs of an input take its turns', async () => {
  const packet = (number: number, length: number) =>
    Array.from({ length }, (_, i) => (Number(i === length - 1) << 16) | (64 * number + i));
  const steps = [
    { stall: { node: [0], port: 'm0', cycles: 50 } },
    ...Array.from({ length: 8 }, (_, vc) => ({
      inject: { node: [0], port: 's0', vc, flits: packet(vc, 3) },
    })),
    {
      inject: {
        node: [0],
        port: 's1',
        flits: Array.from({ length: 10 }, (_, i) => packet(8 + i, 32)).flat(),
      },
    },
    { run: 'idle' },
  ];
  expect(await cli('test v.yaml', { 'v.yaml': { network: lone('two_stage'), steps } })).toMatchObject({
    code: 0,
  });
});

test('a router that withholds ready from a neighbour that waits for it is not passed', async () => {
  const { path, cli } = style('lanes');
  // The middle router keeps x- shut for 31 cycles after any other input has had a flit.
  const shut = `wire [9:0] room; reg [4:0] busy;
    always @(posedge clk_i) busy <= !rst_ni ? 0 : |(in_valid & in_ready & 10'h3f3) ? 31 : busy - (busy != 0);
    assign in_ready = room & (busy != 0 && NODE == 4 ? 10'h3f3 : 10'h3ff);`;
  const text = FILES['lanes_router.v'].replace('.in_room_o(in_ready)', '.in_room_o(room)');
  writeFileSync(path('lanes_router.v'), text.replace('  genvar p;', `${shut}\n  genvar p;`));
  expect(await cli('run n.yaml --load 0.3 --cycles 1000 --strict')).toMatchObject({
    code: 4,
    stdout: expect.stringContaining('whether the input x- vc 0 got its turn'),
  });
});

/** A design with one channel out, whose pins are `rst` and these. A negative width is an output's. */
function withOneOutput(body: string, widths: Record<string, number>, channel: object) {
  const pins = Object.entries({ rst: 1, ...widths }).map(([name, width]) => ({
    name,
    direction: width > 0 ? 'in' : 'out',
    width: Math.abs(width),
  }));
  const ports = pins.map(({ name, direction, width }) => `${direction}put [${width - 1}:0] ${name}`);
  return {
    'one.v': `module one (input clk, ${ports.join(', ')});\n${body}\nendmodule\n`,
    'one.yaml': {
      ...{ name: 'one', top: 'one', files: ['one.v'], clock: 'clk', pins },
      reset: { pin: 'rst', level: 1, ticks: 2 },
      channels: [{ port: 'out', direction: 'out', data: 'data', ...channel }],
    },
  };
}

test('an active-low wire is inactive during reset, so a register without a reset takes no credit from it', async () => {
  const files = withOneOutput(
    `reg returned; reg [1:0] credits;
    always @(posedge clk) {returned, credits} <= {!credit_n, rst ? 2'd1 : credits + returned};
    assign valid = 0, data = credits;`,
    { credit_n: 1, valid: -1, data: -2 },
    { protocol: 'credit', credits: 1, valid: 'valid', credit: '!credit_n' },
  );
  const steps = [{ run: 3 }, { expect: { node: [0], pins: { data: 1 } } }];
  expect(await cli('test v.yaml', { ...files, 'v.yaml': { network: lone('one'), steps } })).toMatchObject({
    code: 0,
  });
});

test.each([
  ['two-phase', 'at once', 'missing reset'],
  ['four-phase', 'at once', 'missing reset'],
  ['two-phase', 'a cycle later', 'PASS'],
  ['four-phase', 'a cycle later', 'PASS'],
])('unknown data as a %s flit is answered %s: %s', async (protocol, when, text) => {
  // One flit is offered in cycle 1. The data is unknown in just the cycle in which the answer comes.
  const answered = when === 'at once' ? 1 : 2;
  const isLevel = protocol === 'four-phase';
  const files = withOneOutput(
    `reg [2:0] cycle; reg junk;
    always @(posedge clk) {cycle, junk} <= {rst ? 3'd0 : cycle + (cycle != 7), !junk};
    assign req = cycle >= 1 && cycle <= ${isLevel ? 2 : 7}, data = junk && cycle == ${answered};`,
    { ack: 1, req: -1, data: -1 },
    { protocol, req: 'req', ack: 'ack' },
  );
  const rows = [0, 1, 2, 3, 4].map(
    (cycle) => `${Number(cycle >= answered && !(isLevel && cycle === 4))} : ${cycle === 1 ? 1 : 'x'}`,
  );
  const steps = [{ table: { node: [0], drive: ['ack'], expect: ['req'], rows: rows.join('\n') } }];
  expect(await cli('test v.yaml', { ...files, 'v.yaml': { network: lone('one'), steps } })).toMatchObject({
    code: Number(text !== 'PASS'),
    stdout: expect.stringContaining(text),
  });
});

test('a jam that a packet of a forbidden length has caused is not held against the design', async () => {
  // The router waits for two more flits of the first packet, and the second needs the same output.
  const inject = (node: number, flits: number[]) => ({ inject: { node: [node], flits } });
  const to2 = (length: number) =>
    Array.from({ length }, (_, i) => (2 << 17) | (Number(i === length - 1) << 16));
  const run = (first: number) => {
    const steps = [
      inject(1, to2(first)),
      { run: 20 },
      inject(0, to2(4)),
      { run: 'idle' },
      { expect: { node: [0], received: [] } },
    ];
    return cli('test v.yaml', { 'v.yaml': { network: ring('four_flits', 3), steps } });
  };
  expect(await run(4)).toMatchObject({ code: 0 });
  expect(await run(2)).toMatchObject({
    code: 4,
    stdout: expect.stringContaining('a length that chip.yaml rules out'),
  });
});

test("a lone router is held to its module's outputs, which take the place of routing: any", async () => {
  const run = (output: string) => {
    const { path, cli } = style('crossbar', [[/routing.*/, 'routing: any\nheader: outputs.mjs']]);
    writeFileSync(path('outputs.mjs'), `export default { outputs: () => ['${output}'] };`);
    // The design sends a tdest of 3 to m1.
    const steps = [
      { inject: { node: [0], port: 's0', flits: [3 << 17, (3 << 17) | (1 << 16)] } },
      { run: 'idle' },
    ];
    writeFileSync(path('v.yaml'), JSON.stringify({ network: 'alone.yaml', steps }));
    return cli('test v.yaml --strict');
  };
  expect(await run('m1')).toMatchObject({ code: 0 });
  expect(await run('m2')).toMatchObject({ code: 1, stdout: expect.stringContaining('it must leave by m2') });
});

/** Compares the traces of a network with and without a slower router at a node. Both runs must pass. */
async function diffWithSlowRouter(node: string, files: Record<string, string>) {
  const cwd = scratch({ ...FILES, ...files })();
  const run = (line: string) => start(line.split(' '), { cwd }).result;
  const traffic = 'run n.yaml --cycles 200 --load 0.4 --compare flit';
  expect(await run(`${traffic} --trace a.trace`)).toMatchObject({ code: 0 });
  expect(await run(`${traffic} --trace b.trace --board ${node}=virtual --fault delay`)).toMatchObject({
    code: 0,
  });
  return run('diff a.trace b.trace --compare flit');
}

/** It goes along y first only while its output x+ is busy. */
const ADAPTIVE = FILES['west_first.v'].replace('i_d[20*p])', 'o_v[0])');

test('the traces of an adaptive design agree, whichever links its packets take', async () => {
  const network = { ...lone('west_first'), size: [3, 3], routers: 'rtl' };
  const files = { 'n.yaml': JSON.stringify(network), 'west_first.v': ADAPTIVE };
  expect(await diffWithSlowRouter('1,1', files)).toMatchObject({ code: 0 });
});

test('so do those of such a router alone', async () => {
  const network = { ...lone('west_first'), size: [3, 3], alone: [1, 1] };
  const files = { 'n.yaml': JSON.stringify(network), 'west_first.v': ADAPTIVE };
  expect(await diffWithSlowRouter('1,1', files)).toMatchObject({ code: 0 });
});

test('traces agree, in whichever order two classes of VCs reach an eject without VCs', async () => {
  const files = { 'n.yaml': JSON.stringify({ ...lone('plain_eject'), size: [4] }) };
  expect(await diffWithSlowRouter('1', files)).toMatchObject({ code: 0 });
});

test('simulators that disagree on a bit that an initial value decides do not fail the router', async () => {
  const steps = [{ inject: { node: [0], flits: [5, 6, 7] } }, { run: 'idle' }];
  const files = { 'v.yaml': { network: { ...lone('no_reset'), alone: [0] }, steps } };
  expect(await cli('test v.yaml', files)).toMatchObject({ code: 0 });
  expect(await cli('test v.yaml --board rtl --simulator verilator', files)).toMatchObject({
    code: 4,
    stdout: expect.stringContaining('two simulators of one source disagree'),
  });
});

/** A vector that ends with a packet left open at each of these places in turn, so that only a drain can end them. */
function leftOpen(chip: string, ...packets: { port: string; vc?: number; flits: number[] }[]) {
  const steps = packets.flatMap((packet) => [{ inject: { node: [0], ...packet } }, { run: 10 }]);
  return { 'v.yaml': { network: lone(chip), steps } };
}

test.each([
  ['ends the packet that holds the output first', [3, 4, 5, 6], 0, 'PASS'],
  ['cannot get past an offer that must stay', [3, 4, 5, 6, 7], 4, 'an offer had to stay at s'],
])('the drain of an input with one ready for two VCs %s', async (_, flits, code, text) => {
  const files = leftOpen('two_streams', { port: 's', vc: 1, flits: [1, 2] }, { port: 's', vc: 0, flits });
  expect(await cli('test v.yaml', files)).toMatchObject({ code, stdout: expect.stringContaining(text) });
});

test('a design is not blamed for a flit that its drain sends to a full input without ready', async () => {
  const files = leftOpen('no_ready', { port: 's0', flits: [1, 2] }, { port: 's1', flits: [3, 4, 5, 6] });
  expect(await cli('test v.yaml', files)).toMatchObject({
    code: 4,
    stdout: expect.stringContaining('an input that cannot refuse one'),
  });
});

test.each([
  ['no data field', 'fields: { node: 17, tail: 16 }', [3, 5]],
  [
    'an address in every flit',
    'fields: { node: 17, tail: 16, length: [1, 0], data: [15, 0] }',
    [0x20002, 0x20001],
  ],
])(
  'a design with %s is not blamed for the parity of a flit that its drain makes up',
  async (_, fields, flits) => {
    const chip = FILES['two_streams.yaml']
      .replace(/^fields.*/m, `${fields}\nerror: odd`)
      .replace('pins:', 'pins:\n  - { name: odd, direction: out, width: 1 }');
    const source = FILES['two_streams.v']
      .replace('input o_r', 'input o_r, output odd')
      .replace('endmodule', 'assign odd = i_v && ^i_d;\nendmodule');
    const files = {
      ...leftOpen('two_streams', { port: 's', flits }),
      'two_streams.yaml': chip,
      'two_streams.v': source,
    };
    expect(await cli('test v.yaml', files)).toMatchObject({
      code: 4,
      stdout: expect.stringContaining('make up a flit'),
    });
  },
);

/** A ring stop for one-flit packets, whose ready waits for valid. Bit 16 must alternate at `inject`. */
function sequenced() {
  const source = FILES['four_flits.v']
    .replace('input [1:0] o_r)', 'input [1:0] o_r, output twice)')
    .replace('wire [1:0] unused,', `wire [1:0] room; reg seq; wire [1:0] unused,`)
    .replace('last[p] = &n', "last[p] = 1'b1")
    .replace('.in_room_o(i_r)', '.in_room_o(room)')
    .replace(
      'endmodule',
      `assign i_r = room & i_v, twice = i_r[1] && i_d[35] != seq;
      always @(posedge clk) seq <= rst_n && seq != i_r[1];\nendmodule`,
    );
  const chip = FILES['four_flits.yaml']
    .replace('tail: 16', 'seq: 16')
    .replace(/^shortest-packet[^]*/m, 'error: twice\n')
    .replace('pins:', 'pins:\n  - { name: twice, direction: out, width: 1 }');
  const injects = [0, 1, 2, 3].map((node) => ({
    inject: {
      node: [node],
      flits: Array.from(
        { length: 24 },
        (_, i) => (((node + 3) % 4) << 17) | ((i % 2) << 16) | (32 * node + i),
      ),
    },
  }));
  const vector = { network: ring('four_flits', 4), steps: [...injects, { run: 'deadlock' }] };
  return { 'four_flits.v': source, 'four_flits.yaml': chip, 'v.yaml': vector };
}

test('a design that checks sequence numbers is not blamed for a packet that its drain repeats', async () => {
  expect(await cli('test v.yaml', sequenced())).toMatchObject({
    code: 4,
    stdout: expect.stringContaining('repeat a header'),
  });
});

test.each([
  ['', 4, 'a length that chip.yaml rules out'],
  ['shortest-packet: 1', 1, 'entered and never left'],
])('a design that drops a header without data, with the key "%s", exits %i', async (key, code, text) => {
  const source = FILES['two_streams.v']
    .replace('{2{i_v && i_r}}', '{2{i_v && i_r && (open[id] || !i_d[16])}}')
    .replace(
      '  assign',
      'reg [1:0] open; always @(posedge clk) if (!rst_n) open <= 0; else if (i_v && i_r) open[id] <= !i_d[16];\n  assign',
    );
  const files = {
    ...leftOpen('two_streams', { port: 's', flits: [0x10001] }),
    'two_streams.v': source,
    'two_streams.yaml': FILES['two_streams.yaml'].replace('node: 17', 'node: 0') + key,
  };
  expect(await cli('test v.yaml', files)).toMatchObject({ code, stdout: expect.stringContaining(text) });
});

test('a packet may not be deflected to an output that its input has no path to', async () => {
  // The stop deflects to x+ a packet from x- that loses eject.
  const files = {
    'n.yaml': line('edge_stop', ALONE),
    'edge_stop.yaml': `${FILES['edge_stop.yaml']}unconnected: { x-: [x+] }\n`,
  };
  expect(await cli('run n.yaml --cycles 300 --load 0.5', files)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('port x+'),
  });
});

describe('a sender that waits while credits come back is not blocked', () => {
  const words = (length: number) => Array.from({ length }, (_, i) => i % 256);

  test.each([
    ['a stall', { node: [0], port: 'x+' }, ''],
    ['a stand-in', { node: [1], port: 'eject' }, ' --board 0=virtual'],
  ])('if %s has held back more than a quiet window has cycles', async (_, stalled, flags) => {
    // With its header, the first packet takes all 100 credits, and the second waits for the last of them.
    const received = [words(99), [1]];
    const steps = [
      { stall: { ...stalled, cycles: 150 } },
      ...received.map((data) => ({ send: { from: [0], to: [1], data } })),
      { run: 'idle' },
      { expect: { node: [1], received } },
    ];
    const files = { 'v.yaml': { network: ring('all_credits', 3), steps } };
    expect(await cli(`test v.yaml --strict${flags}`, files)).toMatchObject({ code: 0 });
  });

  /** Each VC uses up its 512 credits, and the last has one flit more, for which 1,536 credits may come first. */
  const overfill = (stall: number, ...then: object[]) => ({
    'v.yaml': {
      network: lone('one_credit_wire'),
      steps: [
        { stall: { node: [0], port: 'out', cycles: stall } },
        ...[512, 512, 512, 513].map((length, vc) => ({
          inject: { node: [0], port: 'in', vc, flits: words(length) },
        })),
        ...then,
      ],
    },
  });

  test('nor in a livelock, if those of several VCs share a wire', async () => {
    expect(await cli('test v.yaml --strict', overfill(2200, { run: 'idle' }))).toMatchObject({ code: 0 });
  });

  test('nor has it lost a flit, if a drain has those credits to return', async () => {
    // The table ends the vector within the stall.
    const files = overfill(
      3000,
      { run: 2200 },
      { table: { node: [0], drive: [], expect: ['o_v'], rows: ': 0' } },
    );
    expect(await cli('test v.yaml --strict', files)).toMatchObject({ code: 0 });
  });
});
