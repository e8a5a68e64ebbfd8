import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Tester } from '../../../src/board/conformance/tester.js';
import { applyChanges } from '../../../src/board/protocol/changes.js';
import { frame } from '../../../src/board/protocol/framing.js';
import { encodeRequest } from '../../../src/board/protocol/messages.js';
import { modelBoard } from '../../../src/board/virtual/virtual-board.js';
import { scratch } from '../../support/files.js';
import { serve } from '../../support/runs.js';
import { buildForHost, hostBoard } from './host-board.js';
import {
  accumulator,
  nonconformities,
  notPassed,
  openTester,
  randomSteps,
  STARP,
  starpVectors,
  WiredRouter,
} from './support.js';

/** Its images span several pages. With one slot of the least size, nearly every long request ends in FULL. */
const WIDE = accumulator(531, 531);
const folder = scratch({}, afterAll);
let programs: string[];

beforeAll(async () => {
  programs = await Promise.all([
    buildForHost(STARP, folder('starp')),
    buildForHost(WIDE, folder('wide'), ['-DREPLY_SLOTS=1']),
  ]);
}, 60_000);

function starpBoard(faults?: string[]) {
  const router = new WiredRouter(STARP, faults);
  return { router, path: serve(hostBoard(programs[0], router)).path };
}

describe('the firmware, compiled for the host', () => {
  test('passes the STARP suite', async () => {
    const vectors = starpVectors();
    expect(vectors.length).toBeGreaterThan(20);
    expect(await notPassed(vectors, starpBoard().path)).toEqual([]);
  });

  test('conforms to the protocol', async () => {
    expect(await nonconformities(starpBoard().path, STARP, true)).toEqual([]);
  });

  test('conforms with images of several pages and the least room', async () => {
    const { path } = serve(hostBoard(programs[1], new WiredRouter(WIDE)));
    expect(await nonconformities(path, WIDE)).toEqual([]);
  });

  test('stops with FULL before a reply outgrows its room, however much of it is used', async () => {
    const tester = await openTester(serve(hostBoard(programs[1], new WiredRouter(WIDE))).path, WIDE);
    await tester.hello();
    // A step of 1 changes a byte or two of the sum at each tick, and a random step nearly all of them.
    const [large] = randomSteps(WIDE, 1);
    const small = large.map((_, i) => Number(i === 0));
    for (let lead = 0; lead < 70; lead += 3) {
      const changes = tester.changes([...Array(lead).fill(small), ...Array(8).fill(large)]);
      const { reply } = await tester.run({ changes, resume: true }, 'FULL');
      expect(reply.ticks).toBeGreaterThan(0);
      expect(reply.samples.length).toBeLessThanOrEqual(tester.greeting.replyRoom);
    }
  });

  test('runs changes only as far as a write that is cut short', async () => {
    const { router, path } = starpBoard();
    const tester = await openTester(path, STARP);
    await tester.hello();
    await tester.run({ changes: Uint8Array.of(0x81, 0xe0, 0x80, 0x80) }, 'DONE');
    expect(router.edges).toBe(2);
  });

  test('neither answers nor clocks for garbage, or for a request that is not well formed', async () => {
    const { router, path } = starpBoard();
    const tester = await openTester(path, STARP);
    await tester.hello();
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0x7d, 0x7e));
    for (const noise of fc.sample(fc.array(byte, { maxLength: 100, size: 'max' }), 200))
      tester.transport.write(Uint8Array.from(noise));
    const run = '0803 2801';
    for (const message of [
      `${run} 3a02 80`, // The changes are cut short.
      `${run} 3a01 80 80`, // They do not run to the end.
      `${run} 3a81`, // Their length never ends.
      `${run} 3a8180808010 80`, // Their length is 2^32 + 1.
      '0803 1080 01 3a01 80', // seq is 128.
      '0801 35 010203', // The nonce is cut short.
      '080a 3a01 80', // A reply's kind.
      `${run} 3a f903 ${'80'.repeat(505)}`, // Longer than request_room.
    ])
      tester.transport.write(frame(Buffer.from(message.replaceAll(' ', ''), 'hex')));
    expect(await tester.drain()).toEqual([]);
    expect(router.edges).toBe(0);
    await tester.run({ changes: Uint8Array.of(0x80) }, 'DONE');
    expect(router.edges).toBe(1);
  });

  test('survives well-framed nonsense, and counts every edge that it gives', async () => {
    const { router, path } = starpBoard();
    const tester = await openTester(path, STARP);
    await tester.hello();
    let ticks = 0;
    const nonsense = fc.record({ changes: fc.uint8Array({ maxLength: 12 }), check: fc.boolean() });
    for (const run of fc.sample(nonsense, 150))
      ticks += (await tester.run({ ...run, resume: true }, 'DONE', 'MISMATCH', 'FULL')).reply.ticks;
    expect(ticks).toBeGreaterThan(100);
    expect(router.edges).toBe(ticks);

    const tagLike = fc.oneof(fc.constantFrom(1, 2, 3, 0x10, 0x18, 0x20, 0x28, 0x35, 0x3a), fc.nat(255));
    for (const fields of fc.sample(fc.array(tagLike, { maxLength: 8 }), 1000))
      tester.transport.write(frame(Uint8Array.of(0x08, ...fields)));
    await tester.drain();
    await tester.close();
    expect(await notPassed(starpVectors().slice(0, 1), path)).toEqual([]);
  });

  test('answers any sequence of requests as the virtual board does', async () => {
    // Lists this short never fill a reply, which the two boards may do at different ticks.
    const operation = fc.oneof(
      fc.constantFrom([0x00], [0x01], [0x80], [0x82]),
      fc.tuple(fc.constantFrom(0x20, 0xa0), fc.nat(31), fc.nat(255)).map(([op, at, data]) => [op | at, data]),
    );
    const near = fc.oneof({ arbitrary: fc.constant(0), weight: 4 }, fc.integer({ min: -6, max: 2 }));
    const requests = fc.sample(
      fc.record({
        hello: fc.nat(60).map((n) => n === 30),
        seq: near,
        ack: near,
        check: fc.nat(4).map((n) => n === 0),
        resume: fc.boolean(),
        changes: fc.array(operation, { maxLength: 4 }).map((list) => Uint8Array.from(list.flat())),
      }),
      300,
    );
    const transcript = async (tester: Tester) => {
      const lines: string[] = [];
      const reported = Buffer.alloc(STARP.layout.outputs.bytes);
      let next = 0;
      for (const { hello, ...run } of requests) {
        const [seq, ack] = [(next + run.seq) & 127, (next + run.ack) & 127];
        tester.transport.write(
          frame(encodeRequest(hello ? { kind: 'HELLO' } : { kind: 'RUN', ...run, seq, ack })),
        );
        const reply = await tester.receive();
        lines.push(`${reply.kind} ${reply.seq} ${reply.ticks}`);
        if (hello) reported.fill((next = 0));
        else if (run.seq === 0 && !['OUT_OF_ORDER', 'NO_SESSION'].includes(reply.kind)) {
          next++;
          applyChanges(reply.samples, reported, () => lines.push(reported.toString('hex')) > 0);
          lines.push(reported.toString('hex'));
        }
      }
      return lines;
    };
    const virtual = modelBoard(STARP, { room: { requestRoom: 384, replyRoom: 192, replySlots: 4 } });
    const expected = await transcript(await openTester(serve(virtual).path, STARP));
    for (const kind of ['NO_SESSION', 'GREETING', 'DONE', 'MISMATCH', 'REFUSED', 'OUT_OF_ORDER'])
      expect(expected.join()).toContain(kind);
    expect(await transcript(await openTester(starpBoard().path, STARP))).toEqual(expected);
  });
});
