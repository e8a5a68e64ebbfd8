import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { injectFault } from '../../src/chips/faults.js';
import { readPin, writePin } from '../../src/core/pins.js';
import { resolveChip, type RouterDesign } from '../../src/index.js';
import { resultOf, serve, starpVector, vectorOf, VIRTUAL } from '../support/runs.js';

const AT_FLIT = { compare: 'flit', strict: true } as const;

/** Its one packet stays at the board's own node, so no link is used. */
const local = (chip: string) =>
  vectorOf(
    { chip, topology: 'mesh', size: [3, 3] },
    [
      { send: { from: [1, 1], to: [1, 1], data: [5] } },
      { run: 'idle' },
      { expect: { node: [1, 1], received: [[5]] } },
    ],
    [1, 1],
  );

test('a STARP that cuts its neighbours off by raising `loopback` fails', async () => {
  const faults = ['stuck-bit:pin=loopback,value=1'];
  const { failure } = await resultOf(local('starp'), { ...VIRTUAL, ...AT_FLIT, faults });
  expect(failure).toMatchObject({ node: '1,1', summary: expect.stringContaining('`loopback` is high') });
});

test('and so does one that loses a raw flit by raising it for a cycle', async () => {
  const vector = starpVector(
    [2, 1],
    [
      { inject: { node: [0, 0], flits: [0x20081, 0x400, 1, 2, 3, 0x10004] } },
      { run: 'idle' },
      { expect: { node: [0, 0], received: [] } },
    ],
  );
  // The header enters in cycle 3 and leaves 3 cycles later, so in cycle 9 the link carries the second data flit.
  const faults = ['flip-bit:pin=loopback,tick=9'];
  const { failure } = await resultOf(vector, { ...VIRTUAL, ...AT_FLIT, faults });
  expect(failure).toMatchObject({ node: '0,0', port: 'x+', cycle: 9 });
});

describe('a Mosaic input whose ack is low at rest', () => {
  test('fails if it takes nothing', async () => {
    const faults = ['stuck-bit:pin=yp_ack_out,value=0'];
    const { failure } = await resultOf(local('mosaic'), { ...VIRTUAL, ...AT_FLIT, faults });
    expect(failure).toMatchObject({ node: '1,1', port: 'y+', summary: expect.stringContaining('refuses') });
  });

  test.each(['yp', 'inject'])('passes if it opens for an offer, at %s', async (prefix) => {
    const sound = resolveChip('mosaic').router({});
    const { layout } = sound;
    const data = layout.named('in').get(`${prefix}_data_in`)!;
    const ack = layout.named('out').get(`${prefix}_ack_out`)!;
    const TAIL = 7n;
    const model: RouterDesign['model'] = (_, pins, state) =>
      injectFault({ layout, create: (inner) => sound.model(1, inner, state) }, pins, (inner) => {
        let open = false;
        return {
          beforeEdge() {
            const isTail = readPin(data, pins) === TAIL;
            if (!open) writePin(data, TAIL, inner);
            // It shuts again once it has taken a tail.
            open = !isTail || (open && readPin(ack, pins) === 0n);
          },
          afterEdge: () => void (open || writePin(ack, 0n, pins)),
        };
      });
    const boards = [{ port: serve(modelBoard({ ...sound, model })).path }];
    expect(await resultOf(local('mosaic'), { boards, ...AT_FLIT })).toMatchObject({ status: 'passed' });
  });
});
