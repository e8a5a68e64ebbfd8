import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { injectFault } from '../../src/chips/faults.js';
import { flitRow } from '../../src/core/batch.js';
import type { Fault } from '../../src/core/chip.js';
import type { Fabric } from '../../src/core/network.js';
import { replayVector, type Vector } from '../../src/index.js';
import { FlowComparison } from '../../src/trace/flow-comparison.js';
import { collect, resultOf, serve, starpVector, vectorOf, VIRTUAL, withoutPorts } from '../support/runs.js';

const IDLE = { run: 'idle' };
const slow = (compare: 'flit' | 'packet', ...faults: string[]) => ({
  ...VIRTUAL,
  compare,
  faults: ['delay', ...faults],
});

describe.each(['flit', 'packet'] as const)('a slow board of a chip without ports, at %s', (compare) => {
  test('may change what a header records of its way, but not a payload', async () => {
    const place = (node: number) => [node % 3, Math.floor(node / 3)];
    const sends = Array.from({ length: 81 }, (_, i) => {
      const from = Math.floor(i / 3) % 9;
      const to = [(from + 4) % 9, 8 - from, (2 * from + Math.floor(i / 27)) % 9][i % 3];
      return { send: { from: place(from), to: place(to), data: [i, 1, 2, 3, 4, 5] } };
    });
    const options = { routing: 'dimension-reversal', vcs: 4, buffer: 2 };
    const steps = [...sends, { traffic: { packets: 2 } }, IDLE];
    const vector = withoutPorts(
      vectorOf({ chip: 'vc', topology: 'mesh', size: [3, 3], options }, steps, [1, 1]),
    );
    expect(await resultOf(vector, slow(compare))).toMatchObject({
      status: 'passed',
      unjudged: expect.arrayContaining([expect.stringContaining('no `ports`')]),
    });
    const damaged = await resultOf(vector, slow(compare, 'stuck-bit:pin=xp_flit_out,bit=12,value=1'));
    expect(damaged.status).toBe('failed');
  });

  test('may change which of two additions comes first, but not a packet beside them', async () => {
    const add = (x: number, word: number) => ({
      send: { from: [x, 0, 0], to: [3, 0, 0], data: [word], kind: 'atomic' },
    });
    // Both are two hops away, and each is answered with the sum so far. The first loses its cycle's start at the board.
    const steps = [
      add(1, 5),
      { run: 1 },
      add(5, 7),
      IDLE,
      { expect: { node: [3, 0, 0], address: 0x100, words: [12] } },
      // Raw flits are in no account, so only the flows can show damage to them. They stay at the board's node.
      { inject: { node: [2, 0, 0], flits: ['0x200000000000000002', '0x100000000000000055'] } },
      IDLE,
    ];
    const network = { chip: 't3e', topology: 'torus', size: [8, 1, 1] };
    const vector = withoutPorts(vectorOf(network, steps, [2, 0, 0]));
    expect(await resultOf(vector, slow(compare))).toMatchObject({
      status: 'inconclusive',
      reason: expect.stringContaining('what its hosts send'),
    });
    const damaged = await resultOf(vector, slow(compare, 'stuck-bit:pin=eject_flit,bit=6,value=0'));
    expect(damaged.status).toBe('failed');
  });

  test('may have passed fewer flits when a stall begins, but not damage one', async () => {
    // The model's first flit leaves the middle node in cycle 6 and one follows each cycle, so 14 pass before the stall.
    const steps = [
      { send: { from: [0, 0], to: [2, 0], data: Array<number>(60).fill(1) } },
      { run: 20 },
      { stall: { node: [1, 0], port: 'x+', cycles: 600 } },
      { run: 300 },
      { expect: { node: [1, 0], port: 'x+', flits: Array<string>(14).fill('x') } },
    ];
    const vector = withoutPorts(starpVector([3, 1], steps, [1, 0]));
    expect(await resultOf(vector, slow(compare))).toMatchObject({
      status: 'inconclusive',
      observed: { kind: 'expectation' },
    });
    expect((await resultOf(vector, slow(compare, 'stuck-bit:bit=2,value=1'))).status).toBe('failed');
  });

  test('may not damage a packet that leaves at the edge of the mesh', async () => {
    // Its header asks for three hops along x, and the mesh has two.
    const steps = [
      { inject: { node: [0, 0], flits: [0x28083, 0x800, 1, 0x10002] } },
      IDLE,
      { expect: { node: [2, 0], received: [] } },
    ];
    for (const adaptive of [false, true]) {
      const vector = withoutPorts(starpVector([3, 1], steps, [2, 0]));
      Object.assign(vector.network.design, { adaptive });
      expect((await resultOf(vector, slow(compare))).status).toBe('passed');
      for (const fault of ['drop-flit:nth=3', 'stuck-bit:bit=2,value=1'])
        expect((await resultOf(vector, { ...VIRTUAL, compare, faults: [fault] })).status).toBe('failed');
    }
  });
});

test('a board without ports is not said to have passed on a write to a router, if links are not compared', async () => {
  // The write passes the board, and ends two hops away in a register that no host reads.
  const steps = [
    { program: { node: [0, 0, 0], text: 'WRITE 64 1 2' } },
    IDLE,
    { expect: { node: [2, 0, 0], received: [] } },
  ];
  const vector = withoutPorts(
    vectorOf({ chip: 't3e', topology: 'torus', size: [8, 1, 1] }, steps, [1, 0, 0]),
  );
  const lost = await resultOf(vector, { ...VIRTUAL, compare: 'packet', faults: ['drop-flit:nth=1'] });
  expect(lost.unjudged).toContainEqual(expect.stringContaining('no `ports`'));
});

test('the links of a router between grid points are not taken for edges of the mesh', async () => {
  const steps = [
    { send: { from: [0, 0], to: [2, 0], data: [1, 2] } },
    IDLE,
    { expect: { node: [2, 0], received: [[1, 2]] } },
  ];
  const vector = vectorOf({ chip: 'mway', topology: 'mesh', size: [3, 3] }, steps);
  const { network } = vector;
  const flows = new FlowComparison(network, 'packet', ['model', 'board']);
  const width = flitRow(network.design.flitBits);
  for (const batch of (await collect(replayVector(vector))).batches) {
    const isLink = (at: number): boolean =>
      network.laneOf(batch.flits[at - (at % width) + 1]).role === 'link';
    flows.reference.accept(batch);
    flows.subject.accept({ ...batch, flits: batch.flits.filter((_, at) => !isLink(at)) });
  }
  expect(flows.difference()).toBeUndefined();
});

describe('where the timing of a board without ports decides when a host answers', () => {
  const [REQUEST, ANSWER] = [0x80, 0x81];

  /** Node 1, the board, sends a request to node 0, whose answer goes to `answered`. Meanwhile 0 sends 1 and 2 to node 2. */
  function ringResult(answered: number, lags: Record<number, number>) {
    const send = (from: number, to: number, byte: number) => ({
      send: { from: [from], to: [to], data: [byte] },
    });
    const vector = vectorOf(
      { chip: 'fixtures/models/ring.mjs', topology: 'torus', size: [4] },
      [
        send(1, 0, REQUEST),
        { run: 10 },
        send(0, 2, 1),
        send(0, 2, 2),
        IDLE,
        { expect: { node: [1], received: [] } },
      ],
      [1],
    );
    const { network } = vector;
    const { design, layout } = network;
    const { router } = design;
    const [out, eject] = ['ring_out', 'eject'].map((name) => layout.named('out').get(name)!.word);
    const answer = design.steps.send({ from: 0, to: [answered], data: [BigInt(ANSWER)], extras: {} });
    const original = design.build.bind(design);
    const build = (fabric: Fabric) => {
      const machine = original(fabric);
      const clockHost = (node: number): boolean => {
        const busy = machine.clockHost(node);
        if (node !== 0 || (fabric.pins[eject] & 0xff) !== REQUEST) return busy;
        machine.queue(network.channels(0, 'inject')[0], answer);
        return true;
      };
      return { ...machine, clockHost };
    };
    Object.assign(design, { build });
    const lagging: Fault = {
      help: '',
      parameters: {},
      create: (pins, state) =>
        injectFault({ ...router, create: (inner) => router.model(1, inner, state) }, pins, () => {
          const line: number[] = [];
          const afterEdge = (): void => {
            if (pins[out]) line[lags[pins[out] & 0xff] ?? 0] = pins[out];
            pins[out] = line.shift() ?? 0;
          };
          return { afterEdge };
        }),
    };
    Object.assign(router.faults, { lagging });
    return resultOf(vector, { ...VIRTUAL, compare: 'flit', faults: ['lagging'] });
  }

  test('the board is not blamed for the order in which the host sent', async () => {
    expect(await ringResult(2, { [REQUEST]: 20 })).toMatchObject({
      status: 'passed',
      unjudged: expect.arrayContaining([expect.stringContaining('no `ports`')]),
    });
  });

  test("the host's other flows must keep their order", async () => {
    expect((await ringResult(3, { [REQUEST]: 20 })).status).toBe('passed');
    expect(await ringResult(3, { [REQUEST]: 20, 1: 5 })).toMatchObject({
      status: 'failed',
      failure: { summary: 'packets from 0 to 2 changed order' },
    });
  });
});

test('a board without ports or a clock is not blamed for the flows that a lost sample cut off', async () => {
  // Both flits wait in the board until it has booted, and then leave at once on the two VCs of one link.
  const held = (reset: unknown) => ({ drive: { node: [1, 2], pins: { reset } } });
  const send = (x: number, byte: number) => ({ send: { from: [x, 1], to: [2, 1], data: [byte] } });
  const blind = { expect: { node: [0, 0], received: [] } };
  const steps = [held(1), send(0, 1), send(3, 2), { run: 40 }, held('release'), IDLE, blind];
  const torus = { chip: 'trc', topology: 'torus', size: [4, 4] };
  const outcome = (vector: Vector, ...faults: string[]) => {
    const { path } = serve(modelBoard(vector.network.design.router, { clockless: true, faults }));
    return resultOf(withoutPorts(vector), { boards: [{ port: path }] });
  };
  expect(await outcome(vectorOf(torus, steps, [1, 1]))).toMatchObject({
    status: 'inconclusive',
    reason: expect.stringContaining('both VCs'),
  });

  // Here a sample is lost whenever the board begins to send 0x55, and no step races.
  const losing = () => {
    const vector = vectorOf(torus, [send(0, 3), IDLE, send(0, 0x55), IDLE, blind], [1, 1]);
    const unseen = (_: Int32Array, [xPlus]: Int32Array) => ((xPlus & 0xff) === 0x55 ? 'lost' : undefined);
    Object.assign(vector.network.design.router, { selfTimed: { request: {}, unseen } });
    return vector;
  };
  expect(await outcome(losing())).toMatchObject({
    status: 'inconclusive',
    reason: 'the board has no clock, and lost',
  });
  expect((await outcome(losing(), 'stuck-bit:port=x+,bit=1,value=0')).status).toBe('failed');
});

// The shorter stall ends within the 1,024 cycles that a board is waited for.
test.each([500, 1500])(
  'raw flits behind a stall of %i cycles are compared, though the model reports no waits',
  async (cycles) => {
    const steps = [
      { stall: { node: [1], port: 'x+', cycles } },
      // Two hops along x, and three bytes of which the last is the tail.
      { inject: { node: [0], flits: [2, 1, 2, 0x103] } },
      IDLE,
      { expect: { node: [1], received: [] } },
    ];
    const vector = withoutPorts(vectorOf({ chip: 'mrc', topology: 'mesh', size: [3] }, steps, [1]));
    const { design } = vector.network;
    const original = design.build.bind(design);
    const build = (fabric: Fabric) => Object.assign(original(fabric), { waits: () => [] });
    Object.assign(design, { build });
    expect((await resultOf(vector, slow('flit'))).status).toBe('passed');
    expect((await resultOf(vector, slow('flit', 'stuck-bit:pin=xp_data_out,bit=1,value=0'))).status).toBe(
      'failed',
    );
  },
);
