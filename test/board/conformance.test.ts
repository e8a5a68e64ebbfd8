import { filter, map, pipe, startWith } from 'rxjs';
import { expect, test } from 'vitest';
import { runConformance } from '../../src/board/conformance/suite.js';
import { deframe, frame } from '../../src/board/protocol/framing.js';
import { decodeRequest, encodeRequest, type Request } from '../../src/board/protocol/messages.js';
import { createDevice } from '../../src/board/virtual/faults.js';
import { PinServer, type Device } from '../../src/board/virtual/pin-server.js';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { serve, starpMesh } from '../support/runs.js';

const design = starpMesh(1, 1).design.router;
const ROOM = { requestRoom: 1024, replyRoom: 128, replySlots: 4 };
const problems = async (logic) =>
  (await runConformance(serve(logic).path, design, { timeoutSeconds: 2, justStarted: true }))
    .filter(({ problem }) => problem)
    .map(({ name }) => name);

test.each([undefined, ROOM, { requestRoom: 191, replyRoom: 80, replySlots: 1 }])(
  'the virtual board conforms with room %j',
  async (room) => {
    const results = await runConformance(serve(modelBoard(design, { room })).path, design, {
      justStarted: true,
    });
    expect(results.filter(({ problem }) => problem)).toEqual([]);
    expect(results.length).toBeGreaterThan(15);
  },
);

/** A board with a planted bug. `bug` sees each request first, and may change it or clock the router. */
function buggy(bug: (request: Request, device: Device, previous?: Request) => Partial<Request> | void) {
  const device = createDevice(design);
  const server = new PinServer(design, device, ROOM);
  const seen = new Map<number, Request>();
  const answer = (request: Request) => {
    if (request.kind === 'HELLO') seen.clear();
    const change = bug(
      request,
      device,
      request.kind === 'RUN' && seen.size < 100 ? seen.get(request.seq) : undefined,
    );
    if (request.kind === 'RUN') seen.set(request.seq, request);
    return frame(server.answer({ ...request, ...change }));
  };
  return pipe(deframe(), map(decodeRequest), filter(Boolean), map(answer));
}

function sessionAtPowerOn() {
  return pipe(startWith<Uint8Array>(frame(encodeRequest({ kind: 'HELLO', nonce: 1 }))), modelBoard(design));
}

test.each([
  [
    'clocks on a repeated request',
    buggy((_, { router }, previous) => void (previous && router.clock(0))),
    'a repeated request',
  ],
  [
    'clocks on PING',
    buggy(({ kind }, { router }) => void (kind === 'PING' && router.clock(0))),
    'PING is answered',
  ],
  [
    'clocks on HELLO',
    buggy(({ kind }, { router }) => void (kind === 'HELLO' && router.clock(0))),
    'HELLO starts',
  ],
  ['runs without a session', sessionAtPowerOn(), 'NO_SESSION'],
  ['ignores check', buggy(() => ({ check: false })), 'a wrong prediction'],
  ['goes on after a stop', buggy(() => ({ resume: true })), 'a wrong prediction'],
  ['ignores ack', buggy(({ seq }) => ({ ack: seq })), 'not acknowledged'],
  ['never clocks', buggy(() => ({ changes: Uint8Array.of(0x80) })), 'one tick a request'],
  [
    'has less room than it says',
    buggy(({ changes }) => ({ changes: changes.subarray(0, 900) })),
    'may fill request_room',
  ],
])('a board that %s is caught', async (_, logic, check) => {
  expect((await problems(logic)).join('\n')).toContain(check);
});
