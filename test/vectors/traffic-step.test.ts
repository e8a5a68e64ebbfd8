/** The `traffic` and `reset` steps. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { burstSpecs } from '../../src/assurance/traffic-steps.js';
import { stepText } from '../../src/assurance/vector-text.js';
import {
  deliveries,
  loadVector,
  parseVector,
  replayVector,
  shrinkFailure,
  TraceReader,
} from '../../src/index.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { resultOf, starpVector, vectorOf, VIRTUAL, withoutPorts } from '../support/runs.js';

const mesh = (chip: string, ...size: number[]) => ({ chip, topology: 'mesh', size });
const torus = (chip: string, ...size: number[]) => ({ chip, topology: 'torus', size });
const EXAMPLE = mesh('hardware/examples/mesh-router/chip.yaml', 3, 3);
const RESET = { reset: 'all' };

function expanded(network: object, traffic: object, node?: number[]) {
  const vector = vectorOf(network, [{ traffic }, RESET, { traffic: { packets: 1 } }], node);
  const [step] = vector.steps;
  return step.kind === 'traffic' ? step.steps.flatMap((each) => burstSpecs(vector.network, each)) : [];
}

// Stored vectors depend on these. A hash that changes is a break of compatibility, and must not be updated.
test.each([
  [mesh('starp', 3, 3), true, 'ce2aa68acc91'],
  [torus('trc', 4, 4), false, '12fd41a4ee7a'],
  [mesh('mosaic', 5, 5), false, '0f16e299c104'],
  [mesh('mrc', 5, 5), false, 'c465b6923632'],
  [{ ...torus('t3e', 4, 4, 4), options: { vcTable: 'time-of-crossing' } }, true, '5eb7fe627905'],
  [mesh('mway', 3, 3), true, '3c647b1e9d59'],
  [mesh('vc', 1, 1), true, '67db24784039'],
  [EXAMPLE, false, '1f301e4b6eeb'],
  [{ ...EXAMPLE, alone: [1, 1] }, false, 'c443df4d21b4'],
])('a seed keeps its packets in %j', (network, hasPrograms, hash) => {
  const steps = [false, hasPrograms].flatMap((programs) =>
    expanded(network, { packets: 60, seed: 7, programs }),
  );
  expect(createHash('sha256').update(steps.map(stepText).join('\n')).digest('hex').slice(0, 12)).toBe(hash);
});

describe('traffic', () => {
  const vector = () => starpVector([5, 5], [{ traffic: { packets: 1000, seed: 3, words: 2 } }], [2, 2]);

  test('delivers as many packets as it says, most of them through the node under test', async () => {
    const { network } = vector();
    const arrived = (await lastValueFrom(replayVector(vector()).pipe(deliveries(network), toArray()))).flat();
    expect(arrived).toHaveLength(1000);
    // STARP goes along x and then along y.
    const between = (a: number, b: number) => Math.min(a, b) <= 2 && 2 <= Math.max(a, b);
    const passing = arrived.filter(({ node, sent }) => {
      const [from, to] = [sent!.source, node].map((each) => network.topology.coordinates(each));
      return (from[1] === 2 && between(from[0], to[0])) || (to[0] === 2 && between(from[1], to[1]));
    });
    expect(passing.length).toBeGreaterThan(800);
  });

  test('with fewer packets is the start of the same traffic', () => {
    const sends = (packets: number) =>
      expanded(mesh('vc', 3, 3), { packets }, [1, 1]).filter((step) => 'send' in step);
    expect(sends(50)).toEqual(sends(90).slice(0, 50));
  });

  test.each(['cycle', 'flit', 'packet'] as const)(
    'needs no expectation to fail a board that loses a flit, by %s',
    async (compare) => {
      const short = starpVector([3, 3], [{ traffic: { packets: 20 } }], [1, 1]);
      expect(await resultOf(short, { ...VIRTUAL, compare, strict: true })).toMatchObject({
        status: 'passed',
      });
      expect(await resultOf(short, { ...VIRTUAL, compare, faults: ['drop-flit:nth=30'] })).toMatchObject({
        status: 'failed',
      });
    },
  );

  test('leaves its programs out where a board drives the network, and says so', async () => {
    const mixed = vectorOf(mesh('vc', 1, 1), [
      { traffic: { packets: 8, programs: true } },
      RESET,
      { traffic: { packets: 8 } },
    ]);
    const [exact, driving] = await Promise.all(
      (['cycle', 'flit'] as const).map((compare) => resultOf(mixed, { ...VIRTUAL, compare })),
    );
    expect([exact.status, exact.unjudged]).toEqual(['passed', undefined]);
    expect([driving.status, driving.unjudged]).toEqual([
      'passed',
      [expect.stringContaining('the random programs')],
    ]);
    expect(exact.boards[0].flits).toBeGreaterThan(driving.boards[0].flits);
  });

  test('is not held without its programs to what they would have done, nor recorded so', async () => {
    const file = scratch({
      'v.yaml': `network: { chip: vc, topology: mesh, size: [1, 1] }
steps:
  - traffic: { packets: 2, programs: true }
  - run: 200
  - expect: { node: [0, 0], port: x+, flits: [], recorded: true }
`,
    })('v.yaml');
    expect(await flitrig('test', '--update', file)).toMatchObject({ code: 0 });
    const recorded = readFileSync(file, 'utf8');
    // Only raw flits leave a 1×1 mesh by a link.
    expect(recorded).not.toContain('flits: []');
    expect(await resultOf(loadVector(file), { ...VIRTUAL, compare: 'flit' })).toMatchObject({
      status: 'passed',
      unjudged: expect.arrayContaining([expect.stringContaining('line 5')]),
    });
    expect(await flitrig('test', '--update', file, '--board', 'virtual', '--compare', 'flit')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('v.yaml:5'),
    });
    expect(readFileSync(file, 'utf8')).toBe(recorded);
  });

  test.each([
    [
      torus('trc', 2, 2),
      [{ traffic: { packets: 1, programs: true } }],
      'trc routers have nothing to program',
    ],
    [mesh('starp', 2, 2), [{ traffic: { packets: 0 } }], 'packets'],
    [torus('t3e', 2, 2), [{ traffic: { packets: 100_000, programs: true } }], 'give it fewer packets'],
    [mesh('starp', 2, 2), [{ traffic: { packets: 1, node: [2, 0] } }], 'outside'],
    [mesh('starp', 2, 2), [{ traffic: { packets: 1, programs: true } }], 'checks nothing'],
    [mesh('starp', 2, 2), [{ traffic: { packets: 1 } }, RESET], 'checks nothing'],
    [mesh('starp', 2, 2), [{ reset: [0, 0] }], 'expected all'],
  ])('in %j, %j is refused', (network, steps, message) => {
    expect(() => vectorOf(network, steps)).toThrow(message);
  });

  test('is cut down by shrink to the packet that fails', async () => {
    const steps = [{ traffic: { packets: 12, seed: 2 } }, RESET, { traffic: { packets: 12 } }];
    const path = scratch({
      'v.yaml': JSON.stringify({ network: mesh('vc', 3, 3), 'under-test': [1, 1], steps }),
    });
    const options = { ...VIRTUAL, faults: ['stuck-bit:port=x+,bit=18'] };
    expect(await shrinkFailure(path('v.yaml'), path('out.yaml'), options)).toMatchObject({
      packets: 1,
      original: { packets: 24 },
    });
  });
});

test("shrink cuts the T3E's random pins down to the few that a fault needs", async () => {
  const steps = [{ traffic: { packets: 1, programs: true } }, RESET, { traffic: { packets: 1 } }];
  const path = scratch({ 'v.yaml': JSON.stringify({ network: torus('t3e', 1, 1), steps }) });
  const options = { ...VIRTUAL, faults: ['stuck-bit:port=x+,bit=69'] };
  const { text } = (await shrinkFailure(path('v.yaml'), path('out.yaml'), options))!;
  const lines = text.split('\n');
  expect(lines).toContain('      rows: |');
  expect(lines.length).toBeLessThan(40);
  expect((await resultOf(parseVector(text, 'out.yaml'), options)).status).toBe('failed');
});

describe('reset', () => {
  const send = (word: number) => ({ send: { from: [0, 0], to: [2, 0], data: [word] } });
  const textOf = (expectation: string) => `network: { chip: starp, topology: mesh, size: [3, 1] }
under-test: [1, 0]
steps:
  - stall: { node: [1, 0], port: x+, cycles: 1000 }
  - ${JSON.stringify(send(1))}
  - run: 50
  - reset: all
  - ${JSON.stringify(send(2))}
  - run: idle
  - expect: { node: [2, 0], ${expectation} }
`;
  const load = (expectation = 'received: [[2]]') =>
    loadVector(scratch({ 'v.yaml': textOf(expectation) })('v.yaml'));

  test.each([{}, { ...VIRTUAL, compare: 'cycle' }, { ...VIRTUAL, compare: 'flit' }] as const)(
    'ends the stalls and drops the packets under way, with %j',
    async (options) => {
      expect(await resultOf(load(), { ...options, strict: true })).toMatchObject({ status: 'passed' });
      expect((await resultOf(load('received: [[1], [2]]'), options)).failure?.place?.line).toBe(10);
    },
  );

  const CUT_OFF = expect.stringContaining('under way at a `reset`');
  const driving = (fault: string) => ({ ...VIRTUAL, compare: 'flit', faults: [fault] }) as const;
  test("the library's last batch lists what an earlier part has left unjudged", async () => {
    // The packet has eight flits, so it cannot have arrived by the reset.
    const send = { send: { from: [0, 0], to: [2, 0], data: [1, 2, 3] } };
    const arrived = { expect: { node: [2, 0], received: [[1, 2, 3]] } };
    const vector = vectorOf(
      mesh('starp', 3, 1),
      [send, { run: 8 }, RESET, send, { run: 'idle' }, arrived],
      [1, 0],
    );
    const run = replayVector(vector, { ...VIRTUAL, compare: 'flit', faults: ['delay'] });
    expect((await lastValueFrom(run)).unjudged).toEqual([CUT_OFF]);
  });

  /** What follows the reset does not touch the router at 1,0, so only the first part can show its fault. */
  const cutAfter = (chip: string, data: number[], cycles: number) =>
    vectorOf(
      mesh(chip, 3, 1),
      [
        { send: { from: [0, 0], to: [2, 0], data } },
        { run: cycles },
        RESET,
        { send: { from: [0, 0], to: [0, 0], data: [1] } },
        { run: 'idle' },
        { expect: { node: [0, 0], received: [[1]] } },
      ],
      [1, 0],
    );

  test.each([
    ['loses a packet', 'vc', [], 'drop-flit:nth=1'],
    ['keeps its credits', 'vc', [], 'stuck-bit:pin=xm_credit_out,bit=0'],
    ['has passed on only a part of a packet', 'starp', [1], 'drop-flit:nth=4'],
  ])('does not hide a board that %s', async (_, chip, data, fault) => {
    expect((await resultOf(cutAfter(chip, data, 200), driving(fault))).unjudged).toEqual([CUT_OFF]);
  });

  test('leaves a slower board unjudged only if packets are under way', async () => {
    const [early, late] = [
      await resultOf(load(), driving('delay')),
      await resultOf(cutAfter('starp', [1], 200), driving('delay')),
    ];
    expect([early.status, early.unjudged]).toEqual(['passed', [CUT_OFF]]);
    expect([late.status, late.unjudged]).toEqual(['passed', undefined]);
  });

  test('does not fail a slower board of a chip without `ports` for the packets that it cuts off', async () => {
    const vector = withoutPorts(
      starpVector(
        [3, 1],
        [...Array<object>(8).fill(send(1)), { run: 20 }, RESET, { traffic: { packets: 2 } }],
        [1, 0],
      ),
    );
    expect(await resultOf(vector, driving('delay'))).toMatchObject({
      status: 'passed',
      unjudged: expect.arrayContaining([expect.stringContaining('the flows that a `reset` cut off')]),
    });
  });

  test('starts the cycles and the trace again, and the report counts both parts', async () => {
    const trace = scratch({})('v.trace');
    const alone = await resultOf(
      starpVector([3, 1], [send(2), { run: 'idle' }, { expect: { node: [2, 0], received: [[2]] } }], [1, 0]),
      VIRTUAL,
    );
    const both = await resultOf(load(), { ...VIRTUAL, trace });
    const reader = new TraceReader(trace);
    expect([...reader.batches()].at(-1)?.end).toBe(alone.cycles);
    reader.close();
    // The first part boots, runs 50 cycles, and takes the four flits of its packet into the board.
    const boot = load().network.design.bootTicks;
    expect([both.cycles, both.boards[0].flits]).toEqual([
      alone.cycles + boot + 50,
      alone.boards[0].flits + 4,
    ]);
  });

  test('leaves a board unjudged only if no part reaches it', async () => {
    const own = { send: { from: [0, 0], to: [0, 0], data: [1] } };
    const part = [own, { run: 'idle' }, { expect: { node: [0, 0], received: [[1]] } }];
    const statusOf = async (first: object) =>
      (
        await resultOf(starpVector([3, 1], [first, { run: 'idle' }, RESET, ...part], [1, 0]), {
          ...VIRTUAL,
          strict: true,
        })
      ).status;
    expect([await statusOf(send(1)), await statusOf(own)]).toEqual(['passed', 'skipped']);
  });

  test('does not keep test --update from an expectation after it', async () => {
    const file = scratch({ 'v.yaml': textOf('received: [], recorded: true') })('v.yaml');
    expect(await flitrig('test', '--update', file)).toMatchObject({ code: 0 });
    expect(readFileSync(file, 'utf8')).toContain('received: [[0x00000002]]');
  });
});
