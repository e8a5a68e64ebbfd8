import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import {
  checkVector,
  createNetwork,
  InconclusiveError,
  loadSuite,
  loadVector,
  parseVector,
  replayVector,
  runTraffic,
  writePin,
} from '../../src/index.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { laggingRing } from '../support/lagging-ring.js';
import {
  collect,
  resultOf,
  resultsOf,
  serve,
  starpVector,
  vectorOf,
  VIRTUAL,
  withoutPorts,
} from '../support/runs.js';

const send = (from: number[], to: number[], ...data: number[]) => ({ send: { from, to, data } });
const received = (node: number[], ...payloads: unknown[][]) => ({ expect: { node, received: payloads } });
const IDLE = { run: 'idle' };
const SLOW = { ...VIRTUAL, compare: 'flit', faults: ['delay'] } as const;

test.each([0x41, 0x55])(
  'packets of a flow keep their order, whatever another flow carries (%i)',
  async (other) => {
    const steps = [
      send([0, 1], [15, 1], other),
      send([0, 0], [2, 0], 0x41),
      send([0, 0], [2, 0], 0x42),
      IDLE,
      received([0, 1]),
    ];
    const vector = vectorOf({ chip: 'trc', topology: 'torus', size: [16, 2] }, steps, [1, 0]);
    expect((await resultOf(vector, { ...VIRTUAL, faults: ['reorder'] })).failure).toMatchObject({
      node: '1,0',
      port: 'x+',
      board: 'virtual',
      summary: expect.stringContaining('left before an earlier one'),
      details: [
        expect.stringMatching(/^in +0x01 0x00 0x41 0x00 +at x- vc 1/),
        expect.stringMatching(/^in +0x01 0x00 0x42 0x00 +at x- vc 1/),
        expect.stringMatching(/^out +0x00 0x00 0x42 0x00 +at x\+ vc 1/),
      ],
    });
  },
);

test('a drive elsewhere, or one that changes nothing, switches no check off', async () => {
  const network = { chip: 'mrc', topology: 'mesh', size: [3] };
  for (const node of [[1], [2]]) {
    const hold = [{ drive: { node, pins: { reset: 0 } } }, { stall: { node: [1], port: 'x+', cycles: 60 } }];
    const vector = vectorOf(network, [...hold, send([0], [2], 5), IDLE, received([0])], [1]);
    const ending = async (fault: string) => (await resultOf(vector, { ...VIRTUAL, faults: [fault] })).failure;
    expect(await ending('drop-flit:nth=1')).toMatchObject({ node: '1' });
    expect(await ending('flip-bit:pin=xp_data_out,tick=40')).toMatchObject({ node: '1', kind: 'protocol' });
    expect(await ending('delay')).toBeUndefined();
  }
});

describe('a broken rule that a channel decoder reports at a sound node', () => {
  test.each(['0,0', '1,0'])('is blamed on the faulty one of two neighbouring boards (%s)', async (node) => {
    const steps = [send([0, 0], [1, 0], 9), send([1, 0], [0, 0], 8), IDLE, received([1, 0], [9])];
    const vector = starpVector([2, 1], steps);
    const faults = [`stuck-bit:pin=${node === '0,0' ? 'xp' : 'xm'}_te_oe,bit=0,value=1`];
    const { path } = serve(modelBoard(vector.network.design.router, { faults }));
    const boards = ['0,0', '1,0'].map((each) => ({ node: each, port: each === node ? path : 'virtual' }));
    expect((await resultOf(vector, { boards, compare: 'flit' })).failure).toMatchObject({
      kind: 'protocol',
      node,
      board: path,
    });
  });

  test('is blamed on the only board, and not on a host that shares its channel', async () => {
    const steps = [send([0, 0], [3, 0], 5, 6), IDLE, received([3, 0], [5, 6])];
    const vector = vectorOf({ chip: 'mway', topology: 'mesh', size: [4, 2] }, steps, [1, 0]);
    const faults = ['flip-bit:pin=hi_way_out,bit=0'];
    const { failure, boards } = await resultOf(vector, { ...VIRTUAL, compare: 'flit', faults });
    expect(failure).toMatchObject({ kind: 'protocol', node: boards[0].router, board: 'virtual' });
  });
});

describe('a vector that can tell nothing about the routers', () => {
  const VACUOUS = {
    'no flit moved': [IDLE, received([0, 0])],
    'no pin was checked': [
      { write: { node: [1, 0], address: 0x800, words: [3] } },
      { run: 2 },
      { expect: { node: [1, 0], address: 0x800, words: [3] } },
    ],
    'none had left a router': [send([0, 0], [1, 0], 9), { run: 1 }, received([0, 0])],
    'masked out': [send([0, 0], [1, 0], 9), IDLE, received([1, 0], [{ value: 1, mask: 0 }])],
  };

  test.each(Object.entries(VACUOUS))('says so (%s), and is inconclusive with strict', async (why, steps) => {
    const vector = starpVector([2, 1], steps);
    const unjudged = [expect.stringContaining(why)];
    expect(await resultOf(vector)).toMatchObject({ status: 'passed', unjudged });
    expect((await collect(replayVector(vector))).batches.at(-1)).toMatchObject({ unjudged });
    expect(await resultOf(vector, { strict: true })).toMatchObject({ status: 'inconclusive', unjudged });
    await expect(checkVector(vector, { strict: true })).rejects.toThrow(InconclusiveError);
  });

  test('shows in the text, the JSON, the JUnit report and the exit code, which a failure outranks', async () => {
    const file = (steps: object[]) =>
      JSON.stringify({ network: { chip: 'starp', topology: 'mesh', size: [2, 1] }, steps });
    const path = scratch({
      'empty.yaml': file(VACUOUS['no flit moved']),
      'wrong.yaml': file([send([0, 0], [1, 0], 9), IDLE, received([1, 0], [8])]),
    });
    const [lenient, strict, both] = await Promise.all([
      flitrig('test', path('empty.yaml')),
      flitrig('test', path('empty.yaml'), '--strict', '--json', '--junit', path('r.xml')),
      flitrig('test', path('empty.yaml'), path('wrong.yaml'), '--strict'),
    ]);
    expect([lenient.code, strict.code, both.code]).toEqual([0, 4, 1]);
    expect(lenient.stdout).toMatch(/^PASS empty +\(not judged: the routers, since no flit moved/);
    expect(JSON.parse(strict.stdout)).toMatchObject({
      exitCode: 4,
      passed: 0,
      inconclusive: 1,
      vectors: [{ status: 'inconclusive', unjudged: [expect.any(String)] }],
    });
    expect(readFileSync(path('r.xml'), 'utf8')).toMatch(/errors="1"[^]*<error[^>]*type="inconclusive"/);
    expect(both.stdout).toMatch(/^INCONCLUSIVE empty[^]*1 failed, 0 skipped, 1 inconclusive/);
  });
});

describe('on a slower board', () => {
  const network = { chip: 'starp', topology: 'mesh', size: [3, 1] };
  const timed = (expectation: object, timing?: string) =>
    parseVector(
      JSON.stringify({
        network,
        timing,
        'under-test': [1, 0],
        steps: [send([0, 0], [2, 0], 1), IDLE, { expect: expectation }],
      }),
    );
  // Three routers of three cycles each, and three more flits behind the header.
  const latency = (cycles: number) => ({ node: [2, 0], latency: cycles });

  test("a user's latency holds as written, unless the vector is for the model's timing", async () => {
    expect(await resultOf(timed(latency(12)), { ...SLOW, faults: [] })).toMatchObject({ status: 'passed' });
    expect(await resultOf(timed(latency(12)), SLOW)).toMatchObject({ status: 'failed' });
    expect(await resultOf(timed(latency(12), 'model'), SLOW)).toMatchObject({
      status: 'passed',
      unjudged: ["line 1, which holds only for the model's timing"],
    });
  });

  test('that mark excuses neither a wrong vector, a wrong board nor a comparison by cycle', async () => {
    const vector = timed(latency(12), 'model');
    expect((await resultOf(timed(latency(5), 'model'), SLOW)).status).toBe('failed');
    expect((await resultOf(vector, { ...SLOW, faults: ['delay', 'stuck-bit:bit=0'] })).status).toBe('failed');
    expect((await resultOf(vector, { ...SLOW, compare: 'cycle' })).status).toBe('failed');
  });

  test('two flows may arrive in the other order, which is reported', async () => {
    // The packet from 0 passes the board, and is sent early enough to win in the model.
    const race = (...payloads: number[][]) =>
      vectorOf(
        { chip: 'mrc', topology: 'mesh', size: [4] },
        [send([0], [2], 1), { run: 12 }, send([3], [2], 2), IDLE, received([2], ...payloads)],
        [1],
      );
    const slow = { ...SLOW, faults: ['delay:cycles=30'] };
    expect(await resultOf(race([1], [2]))).toMatchObject({ status: 'passed' });
    expect(await resultOf(race([1], [2]), slow)).toMatchObject({
      status: 'passed',
      unjudged: [expect.stringContaining('the order of the flows')],
    });
    expect((await resultOf(race([1], [3]), slow)).status).toBe('failed');
  });

  test.each(['starp', 'mosaic', 'vc', 'mway'])('no bundled vector of %s fails', async (chip) => {
    const short = loadSuite([`firmware-vectors/${chip}`]).filter(({ timing }) => timing === 'model');
    const results = await resultsOf(short.slice(0, 4), SLOW);
    expect(results.map(({ status }) => status)).toEqual(Array(4).fill('passed'));
  });
});

test('a chip without ports is held to the flows of the model, and cannot be drained', async () => {
  const steps = [{ inject: { node: [0], flits: [2, 0x105] } }, IDLE, received([0])];
  const vector = withoutPorts(vectorOf({ chip: 'mrc', topology: 'mesh', size: [3] }, steps, [1]));
  expect(await resultOf(vector, SLOW)).toMatchObject({
    status: 'passed',
    unjudged: [expect.stringContaining('no `ports`')],
  });
  expect((await resultOf(vector, { ...SLOW, faults: ['stuck-bit:bit=2'] })).failure?.summary).toContain(
    'bit 2 differs',
  );
  const jam = withoutPorts(loadVector('firmware-vectors/mrc/loop-back-deadlock.yaml'));
  expect(await resultOf(jam, SLOW)).toMatchObject({
    status: 'inconclusive',
    reason: expect.stringContaining('cannot be drained'),
  });
  expect((await resultOf(jam, VIRTUAL)).status).toBe('inconclusive');
});

test('a chip without ports is not blamed for the packets that an inconclusive run never sent', async () => {
  const write = (x: number, word: number) => ({
    send: { from: [x, 0], to: [2, 0], data: [word], address: 0x800 },
  });
  // Both are two hops away. The first has a cycle's start, which the slower board takes from it.
  const race = [
    write(0, 1),
    { run: 1 },
    write(4, 2),
    IDLE,
    { expect: { node: [2, 0], address: 0x800, words: [2] } },
  ];
  const vector = withoutPorts(starpVector([5, 1], [...race, write(0, 3), IDLE], [1, 0]));
  expect((await resultOf(vector)).status).toBe('passed');
  expect(await resultOf(vector, SLOW)).toMatchObject({
    status: 'inconclusive',
    observed: { kind: 'expectation' },
  });
});

describe('a sound board of a chip without ports is not failed', () => {
  test('for a jam that its timing brings about, unless it has also damaged a packet', async () => {
    const ring = createNetwork({ chip: 'starp', topology: 'torus', size: [6, 1] });
    Object.assign(ring.design, { ports: undefined });
    const ending = async (options: object) =>
      (await collect(runTraffic(ring, { load: 1, cycles: 300, length: 20, seed: 5, ...options }))).error;
    expect(await ending({})).toBeUndefined();
    expect(await ending(SLOW)).toMatchObject({ reason: expect.stringContaining('cannot be drained') });
    expect(await ending({ ...SLOW, faults: ['delay', 'stuck-bit:bit=2'] })).toHaveProperty('failure');
  });

  test('for a packet that meets a program or a driven pin at another time', async () => {
    const node = [0, 0];
    const multicast = { inject: { node, port: 'x-', flits: [0x28080, 0x400, 0x28081, 0x800, 1, 0x10002] } };
    const steps = [multicast, { run: 3 }, { program: { node, text: 'ROUT 310' } }, IDLE, received([1, 1])];
    for (const vector of [starpVector([2, 2], steps), loadVector('firmware-vectors/vc/reset.yaml')])
      expect(await resultOf(withoutPorts(vector), SLOW)).toMatchObject({
        status: 'inconclusive',
        reason: expect.stringContaining('timing decides'),
      });
  });

  test('for taking longer than the quiet window, though it is for losing a packet', async () => {
    const untimed = laggingRing();
    expect((await resultOf(untimed, { ...SLOW, faults: ['lagging:ticks=100'] })).status).toBe('passed');
    expect((await resultOf(untimed, { ...SLOW, faults: ['lagging:ticks=2000'] })).status).toBe('failed');
  });
});

test('a scoreboard can watch emulated routers, and finds a wrong model', async () => {
  const network = createNetwork({ chip: 'trc', topology: 'torus', size: [3, 3] });
  const run = async () => (await collect(runTraffic(network, { cycles: 200, scoreboard: ['all'] }))).error;
  expect(await run()).toBeUndefined();
  // To a scoreboard that sees a dateline everywhere, most routers keep packets on VC1 for too long.
  const { ports } = network.design;
  const dateline = network.layout.named('in').get('dateline')!;
  Object.assign(network.design, {
    ports(listener, node, router) {
      const monitor = ports!(listener, node, router);
      const observe = monitor.observe.bind(monitor);
      return Object.assign(monitor, {
        observe(pins: Int32Array) {
          const told = pins.slice();
          writePin(dateline, 3n, told);
          observe(told);
        },
      });
    },
  });
  expect((await run()).failure.summary).toBe('a packet left by the wrong virtual channel');
});

test('a packet that a watched model has lost fails `run: idle`, and is otherwise not judged', async () => {
  const ending = async (loses: boolean, ...last: object[]) => {
    const steps = [{ inject: { node: [0], flits: [2, 0x105] } }, { run: 200 }, received([0]), ...last];
    const vector = vectorOf({ chip: 'mrc', topology: 'mesh', size: [3] }, steps);
    const { design, layout } = vector.network;
    const build = design.build.bind(design);
    const lossy: typeof build = (fabric) => {
      const machine = build(fabric);
      const clock = machine.routers.clock.bind(machine.routers);
      const fault = design.router.faults['drop-flit'];
      const pins = fabric.pins.subarray(layout.words, 2 * layout.words);
      const middle = fault.create(pins, fabric.state, { ...fault.parameters, nth: 2 });
      machine.routers.clock = (node) => (node === 1 ? middle.clock(0) : clock(node));
      return machine;
    };
    if (loses) Object.assign(design, { build: lossy });
    const { status, unjudged } = await resultOf(vector, { scoreboard: ['all'] });
    return [status, unjudged];
  };
  const open = ['passed', [expect.stringContaining('an emulated router still owes')]];
  expect(await ending(false)).toEqual(['passed', undefined]);
  expect(await ending(true)).toEqual(open);
  expect(await ending(true, { reset: 'all' })).toEqual(open);
  expect(await ending(true, IDLE)).toEqual(['failed', undefined]);
});

describe("stimulus that leaves a sound router's behaviour to timing is inconclusive", () => {
  const node = [0, 0];
  const blind = received([1, 1]);
  const inject = (flits: number[], port?: string) => ({ inject: { node, port, flits } });
  const reset = (level: unknown) => ({ drive: { node, pins: { reset: level } } });
  test.each([
    [
      'between the headers of a multicast',
      [
        inject([0x28080, 0x400, 0x28081, 0x800, 1, 0x10002], 'x-'),
        { run: 2 },
        { program: { node, text: 'ROUT 310' } },
        IDLE,
        blind,
      ],
    ],
    [
      'reset in the middle of a packet',
      [
        { run: 5 },
        blind,
        inject([0x28080, 0x400, 0x28181, 0x400, 1, 0x10002]),
        inject([0x28081, 0x400, 1, 0x10002]),
        { run: 11 },
        reset(1),
        { run: 1 },
        reset('release'),
        { run: 60 },
      ],
    ],
  ])('%s', async (why, steps) => {
    const vector = starpVector([2, 2], steps);
    expect((await resultOf(vector)).status).toBe('passed');
    expect(await resultOf(vector, SLOW)).toMatchObject({
      status: 'inconclusive',
      reason: expect.stringContaining(why),
    });
  });
});

test('the trace of an inconclusive run plays back as one', async () => {
  const path = scratch({ 'ring.yaml': '{ chip: starp, topology: torus, size: [4, 4] }' });
  const jam = ['--load', '1', '--cycles', '3000', '--board', 'virtual', '--trace', path('run.trace')];
  const run = await flitrig('run', path('ring.yaml'), ...jam, '--json');
  expect(JSON.parse(run.stdout)).toMatchObject({ exitCode: 4, observed: { kind: 'deadlock' } });
  const playback = await flitrig('monitor', path('run.trace'), '--plain');
  expect([run.code, playback.code]).toEqual([4, 4]);
  expect(playback.stdout).toContain('INCONCLUSIVE every pin of the boards agreed');
});

test('a scoreboard that lost track is not forgiven where the run ends with flits inside', async () => {
  // The first flit comes on a VC that does not exist, and the second has no time to leave.
  const rows = '300001 1 3 : 0\n0 0 0 : x *12\n300002 1 0 : 0';
  const table = {
    node: [0, 0],
    drive: ['xm_flit_in', 'xm_valid_in', 'xm_vc_in'],
    expect: ['xp_valid_out'],
    rows,
  };
  const vector = vectorOf({ chip: 'vc', topology: 'mesh', size: [1, 1], options: { vcs: 3 } }, [{ table }]);
  expect((await resultOf(vector, { ...SLOW, faults: ['drop-flit:nth=2'] })).status).toBe('inconclusive');
});

test('a miss that timing can cause is inconclusive in a network at rest, also after a run of so many cycles', async () => {
  const ending = async (run: number | string, ...more: object[]) => {
    const steps = [...more, send([0, 1], [2, 1], 1, 2, 3), { run: 5 }, send([2, 0], [2, 1], 9), { run }];
    const first = { expect: { node: [2, 1], port: 'eject', vc: 0, flits: ['x', 1, 2, 0x100003] } };
    const vector = vectorOf({ chip: 'vc', topology: 'mesh', size: [3, 3] }, [...steps, first], [1, 1]);
    return (await resultOf(vector, SLOW)).status;
  };
  const held = [
    { stall: { node: [1, 1], port: 'eject', cycles: 505 } },
    ...[1, 2, 3].map(() => send([1, 0], [1, 1], 1, 2, 3, 4, 5, 6)),
  ];
  expect(await ending(500, ...held)).toBe('inconclusive');
  expect([await ending('idle'), await ending(500), await ending(30)]).toEqual([
    'inconclusive',
    'inconclusive',
    'failed',
  ]);
});
