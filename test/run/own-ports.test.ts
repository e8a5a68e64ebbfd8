import { describe, expect, test } from 'vitest';
import type { PortListener, PortMonitor } from '../../src/core/ports.js';
import { type Vector } from '../../src/index.js';
import { laggingRing } from '../support/lagging-ring.js';
import { resultOf, starpVector, vectorOf, VIRTUAL } from '../support/runs.js';

const ROW = { chip: 'mrc', topology: 'mesh', size: [3] };
const TAIL = 0x100;
const IDLE = { run: 'idle' };
const send = (...data: number[]) => ({ send: { from: [0], to: [2], data } });
const toMiddle = (byte: number) => ({ send: { from: [0], to: [1], data: [byte] } });
/** An MRC packet starts with its offset in x. */
const inject = (byte: number) => ({ inject: { node: [0], flits: [2, TAIL | byte] } });
// It is about a node that gets nothing, so only the harness's own rules can catch the board.
const blind = { expect: { node: [0], received: [] } };

/** Takes an optional part from the monitors of a vector's chip, as in a model of a user's own. */
function without(part: keyof PortMonitor, vector: Vector): Vector {
  const { design } = vector.network;
  const ports = design.ports!.bind(design);
  const lacking: typeof ports = (...args) => Object.assign(ports(...args), { [part]: undefined });
  Object.assign(design, { ports: lacking });
  return vector;
}

/** A listener whose `enter` and `leave` a test may replace. */
function relayTo(listener: PortListener): PortListener {
  const relay: PortListener = Object.create(listener);
  for (const name of ['reset', 'distrust', 'violate'] as const)
    Object.assign(relay, { [name]: listener[name].bind(listener) });
  return relay;
}

const withFault = (vector: Vector, ...faults: string[]) =>
  resultOf(vector, { ...VIRTUAL, compare: 'flit', faults });

describe('a board that has the fault of its model', () => {
  function ending(steps: object[], fault: string, nth: number) {
    const vector = vectorOf(ROW, steps, [1]);
    const { design, layout } = vector.network;
    const build = design.build.bind(design);
    const faulty: typeof build = (fabric) => {
      const machine = build(fabric);
      const clock = machine.routers.clock.bind(machine.routers);
      const { create, parameters } = design.router.faults[fault];
      const pins = fabric.pins.subarray(layout.words, 2 * layout.words);
      const middle = create(pins, fabric.state, { ...parameters, nth });
      machine.routers.clock = (node) => (node === 1 ? middle.clock(0) : clock(node));
      return machine;
    };
    Object.assign(design, { build: faulty });
    return resultOf(vector, { ...VIRTUAL, faults: [`${fault}:nth=${nth}`] });
  }

  test.each([
    ['reorders a flow', [toMiddle(7), toMiddle(8), IDLE, blind], 'reorder', 1, 'before an earlier one'],
    ['loses a header', [inject(7), IDLE, blind], 'drop-flit', 1, 'flit 1 of a packet is missing'],
    ['loses a tail', [inject(7), IDLE, blind], 'drop-flit', 2, 'the scoreboard expects a packet'],
  ])('does not pass if it %s', async (_, steps, fault, nth, finding) => {
    expect(await ending(steps, fault, nth)).toMatchObject({
      status: 'inconclusive',
      reason: expect.stringContaining(finding),
    });
  });
});

describe('with a monitor that has no `forward`', () => {
  test('a checked pin does not vouch for the flits', async () => {
    const pin = { expect: { node: [1], pins: { eject_req_out: 0 } } };
    const vector = without('forward', vectorOf(ROW, [inject(7), IDLE, pin], [1]));
    expect(await withFault(vector, 'stuck-bit:pin=xp_data_out,bit=5,value=1')).toMatchObject({
      status: 'passed',
      unjudged: [expect.stringContaining('no `forward`')],
    });
  });

  test('a board may take longer than the quiet window, but may not lose a packet', async () => {
    const untimed = laggingRing();
    const ports = (): PortMonitor => ({ inputs: [], outputs: [], observe: () => undefined, debts: () => [] });
    Object.assign(untimed.network.design, { ports });
    expect((await withFault(untimed, 'lagging:ticks=100')).status).toBe('passed');
    expect((await withFault(untimed, 'lagging:ticks=2000')).status).toBe('failed');
  });
});

test('a flit that may wait behind a stall is not judged if the monitor has no `drain`', async () => {
  const steps = [
    { send: { from: [0, 0], to: [2, 0], data: [7] } },
    { run: 40 },
    { stall: { node: [1, 0], port: 'x+', cycles: 5000 } },
    IDLE,
    { expect: { node: [2, 0], received: [[7]] } },
  ];
  const vector = () => starpVector([3, 1], steps, [1, 0]);
  const repeat = 'repeat-flit:nth=1,after=60';
  expect((await withFault(vector(), repeat)).status).toBe('failed');
  expect(await withFault(without('drain', vector()), repeat)).toMatchObject({
    status: 'passed',
    unjudged: [expect.stringContaining('cannot be drained')],
  });
});

test.each([0, -1])('a quiet window of %i cycles does not fail a sound board', async (quietWindow) => {
  const vector = vectorOf(ROW, [send(7), IDLE, { expect: { node: [2], received: [[7]] } }], [1]);
  expect((await resultOf(vector, { ...VIRTUAL, quietWindow })).status).toBe('passed');
});

describe('with a monitor that has a `forward` for only a part of the run', () => {
  /** `has` is asked with the numbers of flits that have entered and left. */
  function outcome(has: (entered: number, left: number) => boolean, ...faults: string[]) {
    const vector = vectorOf(ROW, [inject(7), IDLE, inject(0x28), IDLE, blind], [1]);
    const { design } = vector.network;
    const ports = design.ports!.bind(design);
    const partial: typeof ports = (listener, ...rest) => {
      let [entered, left] = [0, 0];
      const counting = relayTo(listener);
      counting.enter = (...flit) => {
        listener.enter(...flit);
        entered++;
      };
      counting.leave = (...flit) => {
        listener.leave(...flit);
        left++;
      };
      const monitor = ports(counting, ...rest);
      const { forward } = monitor;
      let isUp = false;
      return {
        ...monitor,
        observe(pins) {
          isUp = true;
          monitor.observe(pins);
        },
        get forward() {
          return isUp && has(entered, left) ? forward : undefined;
        },
      };
    };
    Object.assign(design, { ports: partial });
    return withFault(vector, 'delay', ...faults);
  }
  const unfollowed = { status: 'passed', unjudged: [expect.stringContaining('no `forward`')] };
  const stuckAt = (value: number) => `stuck-bit:pin=xp_data_out,bit=5,value=${value}`;

  test('a sound board is not blamed for a packet that entered before it', async () => {
    expect(await outcome((entered) => entered >= 1)).toMatchObject(unfollowed);
  });

  test('a packet that passed before it is not judged', async () => {
    const first = 'stuck-bit:pin=xp_data_out,bit=2,value=0';
    expect(await outcome((_, left) => left >= 2, first)).toMatchObject(unfollowed);
  });

  test('one that was withdrawn no longer binds the board', async () => {
    expect(await outcome((entered) => entered < 2, stuckAt(0))).toMatchObject(unfollowed);
  });

  test('all is judged if it comes before the first flit', async () => {
    const sound = await outcome(() => true);
    expect([sound.status, sound.unjudged]).toEqual(['passed', undefined]);
    expect((await outcome(() => true, stuckAt(0))).status).toBe('failed');
  });
});

test('a monitor in JavaScript may mark a tail with the masked bit', async () => {
  const vector = vectorOf(ROW, [inject(7), IDLE, blind], [1]);
  const { design } = vector.network;
  const ports = design.ports!.bind(design);
  const masking: typeof ports = (listener, ...rest) => {
    const relay = relayTo(listener);
    for (const name of ['enter', 'leave'] as const)
      relay[name] = (at, flit) => Reflect.apply(listener[name], listener, [at, flit, Number(flit) & TAIL]);
    return ports(relay, ...rest);
  };
  Object.assign(design, { ports: masking });
  expect((await withFault(vector, 'delay')).status).toBe('passed');
  expect((await withFault(vector, 'stuck-bit:pin=xp_data_out,bit=2,value=0')).status).toBe('failed');
});
