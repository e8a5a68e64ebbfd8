import { map, pipe } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { deframe, frame } from '../../src/board/protocol/framing.js';
import { decodeReply, encodeReply, type Reply } from '../../src/board/protocol/messages.js';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import {
  createNetwork,
  InconclusiveError,
  loadVector,
  replayVector,
  runTraffic,
  whyNotPassed,
} from '../../src/index.js';
import { flitsOf } from '../../src/trace/flits.js';
import { collect, resultOf, resultsOf, serve, starpVector, vectorOf, VIRTUAL } from '../support/runs.js';

// Its one expectation is about another node, so only the harness's own rules can catch the board.
const blind = { expect: { node: [0, 0], received: [] } };
const sent = { send: { from: [0, 0], to: [2, 0], data: [0x11112222] } };
const raw = { inject: { node: [0, 0], flits: [0x20082, 0x400, 0x2222, 0x11111] } };

describe.each(['cycle', 'flit', 'packet'] as const)('at the %s level', (compare) => {
  describe.each([
    ['a sent packet', [sent, { run: 'idle' }, blind]],
    ['raw flits', [raw, { run: 'idle' }, blind]],
    ['a vector that ends while its packet is under way', [raw, { run: 2 }, blind]],
  ])('with %s', (_, steps) => {
    test.each([
      'drop-flit:nth=4',
      'drop-flit:nth=3',
      'repeat-flit:nth=4,after=55',
      'repeat-flit:nth=1,after=55',
      'stuck-bit:bit=9',
    ])('%s fails, on the way and at the destination', async (fault) => {
      for (const node of [
        [1, 0],
        [2, 0],
      ]) {
        const result = await resultOf(starpVector([3, 1], steps, node), {
          ...VIRTUAL,
          compare,
          faults: [fault],
        });
        expect(result.status).toBe('failed');
      }
    });

    test('a sound board passes', async () => {
      expect((await resultOf(starpVector([3, 1], steps, [1, 0]), { ...VIRTUAL, compare })).status).toBe(
        'passed',
      );
    });
  });
});

test.each([
  ['delay', undefined],
  ['stuck-bit:bit=5', 'mismatch'],
  ['drop-flit:nth=2', 'mismatch'],
])("the model's deadlock does not vouch for a board's flits (%s)", async (fault, kind) => {
  const vector = loadVector('firmware-vectors/mrc/loop-back-deadlock.yaml');
  const { status, failure } = await resultOf(vector, { ...VIRTUAL, compare: 'flit', faults: [fault] });
  expect([status, failure?.kind]).toEqual([kind ? 'failed' : 'passed', kind]);
});

test('a vector may end with a packet that circles, but not on the board alone', async () => {
  // With bit 2 set, x+ routes along x, so a looped packet never leaves.
  const endOf = async (instruction: string, faults: string[]) => {
    const steps = [
      { program: { node: [0, 0], text: instruction } },
      { inject: { node: [0, 0], flits: [0x20081, 0x400, 0xa001, 0x1a002] } },
      { run: 2 },
      blind,
    ];
    const { status, failure } = await resultOf(starpVector([1, 1], steps), {
      ...VIRTUAL,
      compare: 'packet',
      faults,
    });
    return failure?.kind ?? status;
  };
  expect(await endOf('ROUT 404', [])).toBe('passed');
  expect(await endOf('ROUT 400', [])).toBe('passed');
  expect(await endOf('ROUT 400', ['stuck-bit:pin=instr,bit=2,value=1'])).toBe('mismatch');
});

describe('a packet that circles in the model', () => {
  const circling = [
    { program: { node: [0, 0], text: 'ROUT 404' } },
    { inject: { node: [0, 0], flits: [0x20081, 0x400, 0xa001, 0x1a002] } },
  ];
  test.each([
    ['a step expects that', [{ run: 'livelock' }]],
    ['the vector ends', [{ run: 2 }, blind]],
  ])('must circle on the board too, where %s', async (_, ending) => {
    const vector = starpVector([1, 1], [...circling, ...ending]);
    const on = (fault: string) => resultOf(vector, { ...VIRTUAL, compare: 'packet', faults: [fault] });
    expect((await on('delay')).status).toBe('passed');
    expect((await on('stuck-bit:pin=xp_ra_out')).failure?.summary).toContain(
      '1 packet entered and never left',
    );
  });
});

test.each([
  [[], 'passed'],
  [['stuck-bit:bit=9'], 'mismatch'],
  [['repeat-flit:nth=1,after=20'], 'stray'],
])("a lone node's last table does not excuse the flits before it (%j)", async (faults, ending) => {
  const table = { node: [0, 0], drive: ['reset'], expect: ['loopback'], rows: '0 : 0' };
  const vector = starpVector([1, 1], [raw, { run: 40 }, { table }]);
  const { status, failure } = await resultOf(vector, { ...VIRTUAL, compare: 'flit', faults });
  expect(failure?.kind ?? status).toBe(ending);
});

test.each([
  [true, 'passed'],
  [false, 'mismatch'],
])("a VC's dateline class is not left to timing (datelines: %s)", async (datelines, ending) => {
  const vector = loadVector('firmware-vectors/vc/torus-tie.yaml');
  const { model } = createNetwork({ ...vector.network.config, options: { datelines } }).design.router;
  const board = serve(modelBoard({ ...vector.network.design.router, model }));
  const { status, failure } = await resultOf(vector, { boards: [{ port: board.path }], compare: 'flit' });
  expect(failure?.kind ?? status).toBe(ending);
});

test('a flit later than the quiet window is seen with a longer one', async () => {
  const vector = starpVector([3, 1], [sent, { run: 'idle' }, blind], [1, 0]);
  const options = { ...VIRTUAL, faults: ['repeat-flit:nth=4,after=200'] };
  expect((await resultOf(vector, { ...options, quietWindow: 256 })).failure).toMatchObject({
    cycle: 213,
    node: '1,0',
    port: 'x+',
  });
});

test("a board's trace ends with what the board did, not with the prediction", async () => {
  const vector = starpVector([3, 1], [sent, { run: 'idle' }, blind], [1, 0]);
  const { batches, error } = await collect(replayVector(vector, { ...VIRTUAL, faults: ['stuck-bit:bit=9'] }));
  const flits = batches.flatMap((batch) =>
    flitsOf(vector.network, batch, (channel) => vector.network.channelLabel(channel) === '1,0 x+'),
  );
  expect(flits.map(({ value }) => value)).toEqual([0x20082n, 0x400n, 0x2022n]);
  expect([batches.at(-1)?.end, error.failure.cycle]).toEqual([12, 11]);
  expect(error.failure.details).toEqual([
    'model  0x02222  data',
    'board  0x02022  data',
    'bit 9 was 0 in all 2 earlier flits on this port too; it may be stuck',
  ]);
});

test('an expectation about a pin is held to a measurement, not to the twin', async () => {
  const vector = starpVector([1, 1], [{ expect: { node: [0, 0], pins: { loopback: 0 } } }]);
  const { failure } = await resultOf(vector, { ...VIRTUAL, faults: ['flip-bit:pin=loopback,tick=3'] });
  expect(failure).toMatchObject({ kind: 'expectation', pin: 'loopback', cycle: 3 });
});

test('a board that no flit reaches has not passed, even beside one that has', async () => {
  const vector = starpVector([3, 2], [sent, { run: 'idle' }, blind]);
  for (const nodes of [['1,1'], ['1,0', '1,1'], ['7,7']]) {
    const options = { boards: nodes.map((node) => ({ node, port: 'virtual' })) };
    expect(whyNotPassed(await resultsOf([vector], options), options)).toContain(
      `node ${nodes.at(-1)} (board virtual) was never exercised`,
    );
  }
});

test('a vector that is wrong in itself says so, and spares the board', async () => {
  const vector = starpVector(
    [3, 1],
    [sent, { run: 'idle' }, { expect: { node: [2, 0], received: [[1]] } }],
    [1, 0],
  );
  expect((await resultOf(vector, VIRTUAL)).failure?.details.at(-1)).toContain('and in the same way');
  const faulty = await resultOf(vector, { ...VIRTUAL, faults: ['stuck-bit:bit=9'] });
  expect(faulty.failure?.details.at(-1)).toContain('fails on the model alone too, but in another way');
});

test("a network's own deadlock is not laid at a sound board's door", async () => {
  const network = createNetwork({ chip: 'starp', topology: 'torus', size: [4, 4] });
  const { error } = await collect(runTraffic(network, { load: 1, cycles: 3000, ...VIRTUAL }));
  expect(error).toBeInstanceOf(InconclusiveError);
  expect(error.observed.kind).toBe('deadlock');
  expect(error.reason).toContain('does the same without them');
});

test.each([[[]], [['delay']]])('nor where a sound board drives that network (%j)', async (faults) => {
  const network = createNetwork({ chip: 'starp', topology: 'torus', size: [4, 4] });
  const options = { load: 1, cycles: 600, ...VIRTUAL, compare: 'flit', faults } as const;
  expect((await collect(runTraffic(network, options))).error).toBeInstanceOf(InconclusiveError);
});

test.each([
  [
    'claims ticks that it has no samples for',
    (reply: Reply) => ({ ...reply, samples: new Uint8Array() }),
    'holds 0',
  ],
  [
    'runs fewer ticks than asked',
    (reply: Reply) => ({ ...reply, ticks: 0, samples: new Uint8Array() }),
    'answered DONE',
  ],
  [
    'writes beyond its pins',
    (reply: Reply) => ({ ...reply, samples: Buffer.from([...reply.samples, 0x3f, 1]) }),
    'beyond',
  ],
  [
    'is always full',
    (reply: Reply) => ({ ...reply, kind: 'FULL' as const, ticks: 0, samples: new Uint8Array() }),
    'answered FULL',
  ],
])('a board that %s is a link failure, not a verdict', async (_, change, why) => {
  const vector = starpVector([3, 1], [sent, { run: 'idle' }, blind], [1, 0]);
  const tamper = map((bytes: Buffer) => {
    const reply = decodeReply(bytes)!;
    return frame(
      encodeReply(
        reply.seq > 1 && (reply.kind === 'DONE' || reply.kind === 'REFUSED') ? change(reply) : reply,
      ),
    );
  });
  const board = serve(pipe(modelBoard(vector.network.design.router), deframe(), tamper));
  expect(await resultOf(vector, { boards: [{ port: board.path }] })).toMatchObject({
    status: 'error',
    reason: expect.stringContaining(why),
  });
});

test.each([
  ['flit', 'stuck-bit:pin=xp_req_out,bit=0', 'blocked'],
  ['packet', 'stuck-bit:pin=xp_req_out,bit=0', 'blocked'],
  ['flit', 'delay', 'passed'],
] as const)('a bare deadlock needs a board that sends flits (%s, %s)', async (compare, fault, ending) => {
  const vector = loadVector('firmware-vectors/mrc/loop-back-deadlock.yaml');
  const bare = { ...vector, steps: vector.steps.filter(({ kind }) => kind !== 'expect') };
  const { status, failure } = await resultOf(bare, { ...VIRTUAL, compare, faults: [fault] });
  expect(failure?.kind ?? status).toBe(ending);
});

test.each([false, true])(
  'a jam between resets is inconclusive, and no skip, though it never reaches the board (strict: %s)',
  async (strict) => {
    // The packet laps its ring, and so waits for the channel that its own tail holds.
    const lap = { send: { from: [0, 0], to: [0, 0], offset: [4, 0], data: Array(12).fill(1) } };
    const steps = [lap, { run: 'idle' }, { reset: 'all' }, { run: 'idle' }, blind];
    const network = { chip: 'trc', topology: 'torus', size: [2, 2], options: { virtualChannels: false } };
    const vector = vectorOf(network, [...steps, { reset: 'all' }, { run: 'idle' }, blind], [1, 1]);
    const result = await resultOf(vector, { ...VIRTUAL, strict });
    expect(result).toMatchObject({ status: 'inconclusive', observed: { kind: 'deadlock' } });
  },
);

test('a TRC that takes an ACK back as the next raw flit comes is to blame, and not the sender', async () => {
  const steps = [{ inject: { node: [0, 0], flits: [0, 0, 5, 0] } }, { run: 'idle' }];
  const vector = vectorOf({ chip: 'trc', topology: 'torus', size: [2, 2] }, [
    ...steps,
    { expect: { node: [0, 0], received: [[5]] } },
  ]);
  // The first byte crosses in cycle 3 and is stripped, so its ACK shows in 4, and the second byte crosses in 5.
  const { failure } = await resultOf(vector, { ...VIRTUAL, faults: ['flip-bit:pin=inject_ack,tick=5'] });
  expect(failure).toMatchObject({ node: '0,0', cycle: 5 });
});
