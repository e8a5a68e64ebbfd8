/** What chip.yaml can say, without running any Verilog. */
import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { wrappedChip } from '../../../src/chips/registry.js';
import { below, mix } from '../../../src/core/random.js';
import { splitWords } from '../../../src/core/words.js';
import { createNetwork, parseVector, type Network, type NetworkConfig } from '../../../src/index.js';
import { planTraffic } from '../../../src/run/traffic-plan.js';
import { RandomStalls } from '../../../src/traffic/stalls.js';
import { style, type Edits, type Style } from '../../support/styles.js';

/** The last two entries are a part of the line that must be named, and of the message. */
const MISTAKES: [Style, Edits, string, string][] = [
  ['lanes', [['vcs: 2', 'vcs: 3']], '*_valid_i', 'a bit for each of 3 VCs, or one beside vc, not 2'],
  ['lanes', [[/ +vcs: 2\n/, '']], '*_valid_i', 'if it has one for each VC, give vcs'],
  ['lanes', [['x+: east', 'x+: eats']], '*_flit_i', 'eats_flit_i'],
  ['lanes', [['x+: east', '1x: east']], '1x: east', 'expected a name such as x+'],
  ['lanes', [['tail: 2, ', '']], 'type:', 'type needs a code for tail'],
  ['lanes', [['single: 3', 'single: 4']], 'type:', '4 does not fit in type'],
  ['lanes', [['tail: 2', 'tail: 1']], 'type:', 'different codes'],
  ['lanes', [['node: [3, 0]', 'node: { bits: [3, 0], offset: unsigned }']], 'offset:', 'only x, y and z'],
  ['lanes', [['vc-classes: 2', 'vc-classes: 3']], 'vc-classes', 'no 3 equal classes'],
  ['lookahead', [['links_i[20]', 'links_i[22]']], '[22]', "not within a port's bits of links_i, 21 to 0"],
  ['lookahead', [['[inject, y-, ', '[y-, ']], '[18:2]', 'which 4 ports cannot share'],
  ['lookahead', [["[21]': 1", "[21]': 2"]], 'constant', '2 does not fit'],
  ['lookahead', [["[21]': 1", "[20]': 1"]], 'constant', 'that valid of the channel in at inject drives too'],
  ['lookahead', [['vcs: 2', 'vcs: 4']], 'vc: links_i', 'no index of 4 VCs'],
  ['lookahead', [['longest-packet: 5', 'longest-packet: 1']], 'longest', 'at least 2 flits'],
  ['lookahead', [['lookahead.mjs', 'absent.mjs']], 'absent.mjs', 'absent.mjs'],
  ['lookahead', [['[x, y]', '[x, y, z]']], 'tie:', 'no 3 equal parts'],
  [
    'offsets',
    [['ready: in_ready_o', 'ready: in_ready_o\n    credit-vc: in_vc_i']],
    'credit-vc',
    'has no credit-vc',
  ],
  ['deflecting', [['deflection: [x+]', 'deflection: [x-]']], 'deflection', 'unknown output "x-"'],
  [
    'deflecting',
    [["valid: '*_valid_i'", "valid: '*_valid_i'\n    ready: '*_valid_o'"]],
    "ready: '*",
    'a valid channel has valid, not ready',
  ],
  ['crossbar', [['m1: 3', 'm7: 3']], 'routing', 'unknown output "m7"'],
  ['crossbar', [['[10, 15]', '[10, 16]']], 'routing', '16 does not fit'],
  ['crossbar', [['[10, 15]', '[15, 10]']], 'routing', 'write the range as [10, 15]'],
  [
    'crossbar',
    [['[m_axis_tlast_o, m_axis_tdata_o]', 'm_axis_tdata_o']],
    'data: m_axis',
    'lacks the field tail',
  ],
];

test.each(MISTAKES)('in the %s router, %j names its line', (name, edits, part, message) => {
  const { path, load, lineOf } = style(name, edits);
  expect(load).toThrow(`${path('chip.yaml')}:${lineOf(part)}: `);
  expect(load).toThrow(message);
});

test.each([
  ['lanes', 'send: { from: [0, 0], to: [1, 1], data: [1], vc: 2 }', 'inject has no vc 2'],
  ['lanes', 'inject: { node: [0, 0], port: x-, vc: 2, flits: [1] }', 'port x- has no vc 2'],
  [
    'lookahead',
    'send: { from: [0, 0], to: [1, 1], data: [1, 2, 3, 4, 5] }',
    'a packet carries at most 4 words',
  ],
  ['deflecting', 'stall: { node: [0, 0], port: x+, cycles: 3 }', 'nothing can stall it'],
] as const)('for the %s router, %s is refused', (name, step, message) => {
  expect(() => parseVector(`network: n.yaml\nsteps:\n  - ${step}\n`, style(name).path('v.yaml'))).toThrow(
    new RegExp(`v.yaml:3: .*${message}`),
  );
});

describe('a header module', () => {
  const sending = (text: string) => () => {
    const { path } = style('lookahead');
    writeFileSync(path('lookahead.mjs'), text);
    parseVector(
      'network: n.yaml\nsteps:\n  - send: { from: [0, 0], to: [1, 1], data: [1] }\n',
      path('v.yaml'),
    );
  };

  test.each([
    [
      'export default {\n  build: (flit) => flit | 1,\n};',
      /lookahead.mjs:2: build\(0x\w+\) throws: Cannot mix BigInt/,
    ],
    [
      'export default { build: () => 1 };',
      /lookahead.mjs: .* must give a bigint of at most 17 bits, not the number 1/,
    ],
    ['export default { build: () => 1n << 17n };', /must give a bigint of at most 17 bits/],
    ['export default { biuld: (flit) => flit };', /lookahead.mjs: .*and no biuld/],
    ['\nthrow new Error("no");', /lookahead.mjs:2: the header module does not load: no/],
  ])('%j is bad input', (text, message) => expect(sending(text)).toThrow(message));
});

/** A router with 16-bit flits on links that go both ways, or with `oneWay` only upwards. */
function networkWith(more: object, config: Partial<NetworkConfig>, oneWay = false, module?: object): Network {
  const sides = (...ports: string[]) => (oneWay ? ports.slice(0, 3) : ports);
  const count = sides('', '', '', '', '').length;
  const wires = (side: string, direction: string) => [
    { name: `${side}d`, direction, width: 16 * count },
    { name: `${side}v`, direction, width: count },
  ];
  const description = {
    ...{
      name: 'r',
      top: 'r',
      files: ['r.v'],
      clock: 'c',
      pins: [...wires('i', 'in'), ...wires('o', 'out')],
      routing: 'xy',
    },
    channels: [
      {
        port: sides('inject', 'x-', 'y-', 'x+', 'y+'),
        direction: 'in',
        protocol: 'valid',
        data: 'id',
        valid: 'iv',
      },
      {
        port: sides('eject', 'x+', 'y+', 'x-', 'y-'),
        direction: 'out',
        protocol: 'valid',
        data: 'od',
        valid: 'ov',
      },
    ],
    ...more,
  };
  const chip = wrappedChip(description, '.', () => ({ file: 'h.mjs', exported: module }));
  return createNetwork({ chip: 'r', topology: 'mesh', size: [4, 4], ...config }, () => chip);
}

/** The flits of a `send`. Its job has the VC, and then a mark before each flit. */
const flitsOf = ({ design }: Network, from: number, to: number, data: bigint[]) =>
  design.steps.send({ from, to: [to], data, extras: {} }).filter((_, i) => i > 0 && i % 2 === 0);

/** Carries a header as the scoreboard demands of each router. Gives the node that ejects it, the hops, and what is left. */
function carry(network: Network, from: number, header: number) {
  let [node, lane, flit, hops] = [from, 0, BigInt(header), 0];
  for (;;) {
    const { forward, inputs, outputs } = network.design.ports(
      { onlySends: true } as never,
      node,
      network.design.router,
    );
    const [[exit]] = forward(lane, [flit], true);
    const { port } = outputs[exit.outputs[0]];
    flit = exit.flits[0];
    if (port === 'eject') return { node, hops, flit };
    node = network.neighbour(node * network.lanes.length + exit.outputs[0]);
    lane = inputs.findIndex((input) => input.port === port[0] + (port[1] === '+' ? '-' : '+'));
    hops++;
  }
}

const offsets = (offset: string) => ({
  x: { bits: [15, 12], offset },
  y: { bits: [11, 8], offset },
  data: [7, 0],
});

describe('a header', () => {
  test.each([
    ['twos-complement', 0xe100],
    ['sign-magnitude', 0xa100],
  ])('in %s from 3,0 to 1,1 is two hops down and one up', (form, header) => {
    expect(flitsOf(networkWith({ fields: offsets(form) }, {}), 3, 5, [0n])).toEqual([header]);
  });

  test('has the codes of its types', () => {
    const type = { bits: [15, 14], head: 1, body: 0, tail: 2 };
    const single = networkWith(
      { fields: { type: { ...type, single: 3 }, node: [13, 10], data: [7, 0] } },
      {},
    );
    expect([[7n], [7n, 8n, 9n]].map((data) => flitsOf(single, 0, 9, data))).toEqual([
      [0xe407],
      [0x6407, 0x2408, 0xa409],
    ]);
    const counted = networkWith({ fields: { type, node: [13, 10], length: [3, 0], data: [7, 0] } }, {});
    expect([[], [7n, 8n]].map((data) => flitsOf(counted, 0, 9, data))).toEqual([
      [0x6400],
      [0x6402, 7, 0x8008],
    ]);
    const complete = (flits: number[]) => counted.design.packets.complete(flits, counted.lanes[0]);
    expect([[0x6400], [0x6402], [0x6402, 7], [0x6402, 7, 0x8008]].map(complete)).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  /** Two bits for each hop, lowest first, under a 1 that ends the route. */
  const SOURCE_ROUTE = {
    build: (flit: bigint, { at, to }) => {
      const ways = [0, 1].flatMap((d) => Array(Math.abs(to[d] - at[d])).fill(2 * d + Number(to[d] < at[d])));
      return flit | (BigInt(ways.reduceRight((route, way) => 4 * route + way, 1)) << 3n);
    },
    forward: (flit: bigint, { next }) => (next ? ((flit >> 5n) << 3n) | (flit & 7n) : flit),
    outputs: (header: bigint) => [
      header >> 3n === 1n ? 'eject' : ['x+', 'x-', 'y+', 'y-'][Number((header >> 3n) & 3n)],
    ],
    destination(header: bigint, { at }) {
      const to = [...at];
      for (let route = Number(header >> 3n); route > 1; route >>= 2)
        to[(route & 3) >> 1] += route & 1 ? -1 : 1;
      return to;
    },
  };

  test.each([
    ['a number', { fields: { node: [15, 12], data: [7, 0] } }, 'mesh', false],
    ['signed offsets on a mesh', { fields: offsets('sign-magnitude') }, 'mesh', false],
    ['signed offsets on a torus', { fields: offsets('twos-complement') }, 'torus', false],
    ['unsigned offsets', { fields: offsets('unsigned') }, 'torus', true],
    ['a source route', { fields: { data: [2, 0] }, header: 'h.mjs', routing: undefined }, 'mesh', false],
  ] as const)('with %s reaches its node by a shortest way', (_, more, topology, oneWay) => {
    const network = networkWith(more, { topology }, oneWay, SOURCE_ROUTE);
    for (let seed = 0; seed < 60; seed++) {
      const [from, to] = [below(mix(seed, 0), 16), below(mix(seed, 1), 16)];
      const distance = [(to & 3) - (from & 3), (to >> 2) - (from >> 2)]
        .map((hops) =>
          topology === 'mesh' ? Math.abs(hops) : oneWay ? (hops + 4) % 4 : [0, 1, 2, 1][(hops + 4) % 4],
        )
        .reduce((a, b) => a + b);
      const [header] = flitsOf(network, from, to, [5n]);
      expect(
        network.design.packets.destinations(splitWords(BigInt(header), 1), from, network.lanes[0]),
      ).toEqual([{ node: to, tag: 0 }]);
      const { node, hops, flit } = carry(network, from, header);
      expect([node, hops, flit & 7n]).toEqual([to, distance, 5n]);
    }
  });

  test("has the values of the user's own fields, and may stand alone", () => {
    const fields = {
      tail: 15,
      user: { bits: 14, value: 1 },
      kind: { bits: [13, 8], value: 'random' },
      node: [3, 0],
      data: [13, 0],
    };
    const network = networkWith({ fields, 'shortest-packet': 1 }, {});
    const packets = Array.from({ length: 40 }, (_, i) => flitsOf(network, 0, 9, [BigInt(i)]));
    expect(packets.map(([header, body]) => [header & ~0x3f00, body])).toEqual(
      packets.map((_, i) => [0x4009, 0xc000 + i]),
    );
    expect([
      packets.reduce((all, [header]) => all | header, 0),
      packets.reduce((all, [header]) => all & header, -1),
    ]).toEqual([0x7f09, 0x4009]);
    expect(flitsOf(network, 0, 9, []).map((flit) => flit & ~0x3f00)).toEqual([0xc009]);
  });

  test('that cannot reach across the network is refused', () => {
    expect(() => networkWith({ fields: offsets('twos-complement') }, { size: [9, 2] })).toThrow(
      'a field x that can hold 8',
    );
    expect(() => networkWith({ fields: offsets('unsigned') }, {})).toThrow(
      'needs a torus with one-way links',
    );
    expect(() => networkWith({ fields: { node: [2, 0] } }, {})).toThrow('node cannot hold 15');
  });

  test('of a released file keeps its own fields named type and node', () => {
    const fields = { type: [15, 14], node: [13, 12], x: [11, 10], y: [9, 8], data: [7, 0] };
    expect(flitsOf(networkWith({ fields, rewrites: ['type', 'node'] }, {}), 0, 9, [7n])).toEqual([0x0607]);
  });
});

test('in a map of ports, a pin without * is cut into parts', () => {
  const pins = [
    ...['n', 's'].map((side) => ({ name: `data_${side}`, direction: 'in', width: 4 })),
    { name: 'void', direction: 'in', width: 2 },
    { name: 'stop', direction: 'out', width: 2 },
  ];
  const channels = [
    {
      port: { 'y+': 'n', 'y-': 's' },
      direction: 'in',
      protocol: 'valid-ready',
      data: 'data_*',
      valid: '!void',
      ready: '!stop',
    },
  ];
  const { wrapped } = wrappedChip({ name: 'r', top: 'r', files: ['r.v'], clock: 'c', pins, channels }).router(
    {},
  );
  expect(wrapped.channels.map(({ data, forward }) => [data[0].at, forward.at, forward.inverted])).toEqual([
    [0, 8, true],
    [4, 9, true],
  ]);
});

describe('a router alone', () => {
  test('is offered only what could arrive', () => {
    const { alone } = style('deflecting').load('alone.yaml').design;
    const turns = Object.fromEntries(
      alone.inputs.map((input) => [input, alone.outputsFrom(input).toSorted()]),
    );
    expect(turns).toEqual({
      'x-': ['eject', 'x+', 'y+'],
      'y-': ['eject', 'y+'],
      inject: ['eject', 'x+', 'y+'],
    });
    expect(style('offsets').load('alone.yaml').design.alone.outputsFrom('inject')).not.toContain('eject');
  });

  test.each([0.1, 0.25, 0.9])(
    'has its outputs stalled for the share %d of the time, as the list of stalls says',
    (share) => {
      const network = style('crossbar').load();
      const stalls = new RandomStalls(network, 1, share, 20_000);
      const ticks = Array.from({ length: 21_000 }, (_, tick) => tick);
      const stalled = ticks.filter((tick) => stalls.has(4, tick));
      expect(stalled.length / 20_000).toBeCloseTo(share, 1);
      const listed = stalls.before(21_000).filter(({ channel }) => channel === 4);
      expect(listed.flatMap(({ start, ticks: length }) => ticks.slice(start, start + length))).toEqual(
        stalled,
      );
      expect(ticks.filter((tick) => stalls.has(0, tick)).length / 20_000).toBeCloseTo(share / 2, 1);
    },
  );

  test.each([
    [{ traffic: 'transpose' }, 'uniform or hot-spot'],
    [{ hotSpot: { node: 's0' } }, 'unknown output "s0"'],
    [{ hostLoads: { m0: 0.1 } }, 'unknown input "m0"'],
    [{ outstanding: 2 }, 'neither a list of packets nor a limit'],
  ])('refuses %j', (options, message) => {
    expect(() => planTraffic(style('crossbar').load(), options)).toThrow(message);
  });

  test('is no bundled chip', () => {
    expect(() => createNetwork({ chip: 'vc', topology: 'mesh', size: [3, 3], alone: [1, 1] })).toThrow(
      'only a design of your own',
    );
  });
});
