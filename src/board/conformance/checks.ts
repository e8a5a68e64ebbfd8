/**
 * The rules of docs/board-protocol.md. No check consults the chip's model: each plays the same inputs from reset in
 * some other way, and must get the samples that one tick per request gave. A clock edge too many or too few shifts them.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { worstSample } from '../protocol/changes.js';
import { frame } from '../protocol/framing.js';
import { distance, encodeRequest, SEQUENCE } from '../protocol/messages.js';
import { insist, type Tester } from './tester.js';

export interface Script {
  readonly inputs: readonly Uint8Array[];
  /** The samples of those inputs, at one tick per request. */
  readonly samples: readonly string[];
  /** An extra clock edge before this tick, or before either of the next two, is known to change the outputs. */
  readonly busy: number;
}

type Check = (tester: Tester, script: Script) => Promise<void>;

/** Ticks after a disturbance in which the samples must still be right. */
export const TICKS_AFTER = 12;

function same(found: readonly string[], { samples }: Script, from: number, what: string): void {
  const index = found.findIndex((sample, i) => sample !== samples[from + i]);
  insist(index < 0, `${what}: tick ${from + index} sampled ${found[index]}, not ${samples[from + index]}`);
}

/** Runs `disturb` in the middle of the script. It returns how many ticks it ran. */
function midway(disturb: (tester: Tester, script: Script) => Promise<number>): Check {
  return async (tester, script) => {
    same(await tester.play(script.inputs.slice(0, script.busy)), script, 0, 'before the test');
    const from = script.busy + (await disturb(tester, script));
    same(
      await tester.play(script.inputs.slice(from, from + TICKS_AFTER)),
      script,
      from,
      'the router was clocked wrongly',
    );
  };
}

const nextTick = (tester: Tester, script: Script, ahead = 0): Uint8Array =>
  tester.changes([script.inputs[script.busy + ahead]]);

/** A tick's inputs, followed by its true outputs as the expected ones. */
const withExpected = (script: Script, tick: number): Buffer =>
  Buffer.concat([script.inputs[tick], Buffer.from(script.samples[tick], 'hex')]);

async function ignored(tester: Tester, bytes: Uint8Array, what: string): Promise<void> {
  tester.transport.write(bytes);
  const [reply] = await tester.drain();
  insist(reply === undefined, `${what} was answered with ${reply?.kind}`);
}

export const CHECKS: Readonly<Record<string, Check>> = {
  'the greeting gives enough room'({ greeting, design }) {
    const { inputs, outputs } = design.layout;
    const [request, reply] = [3 * (inputs.bytes + outputs.bytes) + 80, 2 * worstSample(outputs.bytes)];
    insist(
      greeting.requestRoom >= request,
      `request_room is ${greeting.requestRoom}, and must be at least ${request}`,
    );
    insist(greeting.replyRoom >= reply, `reply_room is ${greeting.replyRoom}, and must be at least ${reply}`);
    return Promise.resolve();
  },

  'PING is answered, with escapes, and changes nothing': midway(async (tester) => {
    for (const tag of [0, 1, 0x7d, 0x7e, 0x7f])
      insist((await tester.drain(tag)).length === 0, 'a PING got two replies');
    return 0;
  }),

  async 'long requests give the same samples, and go on after FULL'(tester, script) {
    same(await tester.play(script.inputs), script, 0, 'in long requests');
  },

  'a run of idle ticks is counted exactly': async (tester, script) => {
    const held = Array<Uint8Array>(70).fill(script.inputs[script.busy]);
    await tester.play(script.inputs.slice(0, script.busy));
    const together = await tester.play(held);
    await tester.reset();
    await tester.play(script.inputs.slice(0, script.busy));
    for (const [tick, sample] of together.entries()) {
      // Not rewritten: the image must be kept from request to request.
      const { samples } = await tester.run(
        { changes: tick === 0 ? nextTick(tester, script) : Uint8Array.of(0x80) },
        'DONE',
      );
      insist(samples[0] === sample, `idle tick ${tick} sampled ${sample} in a run, and ${samples[0]} alone`);
    }
  },

  'a request without ticks samples and does not clock': midway(async (tester, script) => {
    const { samples, last } = await tester.run(
      { changes: tester.changes([script.inputs[script.busy]], false) },
      'DONE',
    );
    insist(samples.length === 0, 'it ran a tick');
    same([last], script, script.busy, 'sampling without a tick');
    return 0;
  }),

  'a reply ends with the outputs after its last edge': midway(async (tester, script) => {
    const { last } = await tester.run({ changes: nextTick(tester, script) }, 'DONE');
    insist(last === (await tester.run({}, 'DONE')).last, 'a later sample differs from the end of the reply');
    return 1;
  }),

  'a repeated request gets its stored reply and does not clock again': midway(async (tester, script) => {
    const ack = tester.seq;
    const sent = [];
    for (let i = 0; i < tester.greeting.replySlots; i++) {
      const bytes = tester.frame({ ack, changes: nextTick(tester, script, i) });
      tester.transport.write(bytes);
      sent.push({ bytes, first: (await tester.accepted('DONE')).reply });
    }
    for (const { bytes, first } of sent) {
      tester.transport.write(bytes);
      const again = await tester.receive();
      const equal = again.kind === first.kind && again.seq === first.seq && again.ticks === first.ticks;
      insist(
        equal && Buffer.from(again.samples).equals(first.samples),
        `request ${first.seq} got another reply the second time`,
      );
    }
    return sent.length;
  }),

  'a request after a gap does not run': midway(async (tester, script) => {
    const seq = (tester.seq + 1) % SEQUENCE;
    await tester.turnedDown('OUT_OF_ORDER', { seq, changes: nextTick(tester, script) });
    return 0;
  }),

  'a reply that is not acknowledged is not overwritten': midway(async (tester, script) => {
    const ack = distance(tester.greeting.replySlots, tester.seq);
    await tester.turnedDown('OUT_OF_ORDER', { seq: tester.seq, ack, changes: nextTick(tester, script) });
    return 0;
  }),

  async 'right predictions run through'(tester, script) {
    const images = script.inputs
      .slice(0, script.busy + TICKS_AFTER)
      .map((_, tick) => withExpected(script, tick));
    same(await tester.play(images, { check: true }), script, 0, 'with check');
  },

  'a wrong prediction withholds the clock, and what follows is refused until resume': midway(
    async (tester, script) => {
      const { layout } = tester.design;
      const outputs = [...layout.named('out').values()];
      for (const pin of [outputs[0], outputs[outputs.length - 1]]) {
        const wrong = withExpected(script, script.busy);
        const bit = 8 * layout.inputs.bytes + layout.imageBit(pin) + pin.width - 1;
        wrong[bit >> 3] ^= 1 << (bit & 7);
        const changes = Buffer.concat([tester.changes([wrong]), Uint8Array.of(0x83)]);
        const { samples, last } = await tester.run({ check: true, resume: true, changes }, 'MISMATCH');
        insist(samples.length === 0, 'it ran a tick that it should have withheld');
        same([last], script, script.busy, 'the sample of a MISMATCH');
        for (let i = 0; i < 2; i++) await tester.run({ changes: nextTick(tester, script) }, 'REFUSED');
      }
      return 0;
    },
  ),

  'damaged frames, noise and AT commands move nothing': midway(async (tester, script) => {
    const good = tester.frame({ changes: nextTick(tester, script) });
    await ignored(tester, Buffer.from('\0\0AT\r\nAT+GCAP\r\n~\0x\xf0~~}~', 'latin1'), 'noise');
    await ignored(tester, good.subarray(0, good.length >> 1), 'half a frame');
    for (const at of [2, good.length >> 1, good.length - 2])
      await ignored(tester, good.with(at, good[at] ^ 0x40), 'a damaged frame');
    await ignored(tester, frame(Uint8Array.of(0x08, 0x07)), 'a request of an unknown kind');
    return 0;
  }),

  'a request may come a byte at a time, or share a flag with the next': midway(async (tester, script) => {
    const shared = Buffer.concat([
      tester.frame({ changes: nextTick(tester, script) }),
      frame(encodeRequest({ kind: 'PING', seq: 9 })).subarray(1),
    ]);
    for (const byte of shared) {
      tester.transport.write(Uint8Array.of(byte));
      await sleep(1);
    }
    await tester.accepted('DONE');
    insist((await tester.receive()).kind === 'PONG', 'the second frame was not answered');
    return 1;
  }),

  'a request may fill request_room, and a longer one does no harm': midway(async (tester, script) => {
    // Operation 00 sets the page to 0, so it pads a request without effect.
    const padded = (size: number, ahead: number): Buffer => {
      const build = (padding: number): Buffer =>
        tester.frame({ changes: Buffer.concat([Buffer.alloc(padding), nextTick(tester, script, ahead)]) });
      let padding = size - build(0).length;
      while (padding > 0 && build(padding).length > size) padding--;
      return build(padding);
    };
    for (const ahead of [0, 1]) {
      tester.transport.write(padded(tester.greeting.requestRoom - 1 + ahead, ahead));
      await tester.accepted('DONE');
    }
    const flood = frame(Buffer.alloc(2 * tester.greeting.requestRoom, 0x08)).with(5, 0x09);
    tester.transport.write(flood);
    // The PING may arrive while the buffer is still full.
    await tester.drain().catch(() => tester.drain());
    return 2;
  }),

  'requests that fill the room together are all run': midway(async (tester, script) => {
    const { requestRoom, replySlots } = tester.greeting;
    const frames: Buffer[] = [];
    for (let bytes = 0; frames.length < replySlots;) {
      const padding = Buffer.alloc(
        Math.max(0, Math.floor(requestRoom / replySlots) - nextTick(tester, script).length - 24),
      );
      const changes = Buffer.concat([padding, nextTick(tester, script, frames.length)]);
      const next = tester.frame({ seq: (tester.seq + frames.length) % SEQUENCE, changes });
      if ((bytes += next.length) > requestRoom) break;
      frames.push(next);
    }
    tester.transport.write(Buffer.concat(frames));
    for (let i = 0; i < frames.length; i++)
      same((await tester.accepted('DONE')).samples, script, script.busy + i, 'back to back');
    return frames.length;
  }),

  'writes beyond the images are ignored': midway(async (tester, script) => {
    const { inputs, outputs } = tester.design.layout;
    const beyond = [inputs.bytes + outputs.bytes, 1021]
      .filter((at) => at >= inputs.bytes + outputs.bytes && at < 1024)
      .flatMap((at) => [at >> 5, 0x60 | (at & 31), 0xff, 0xff, 0xff]);
    const changes = Buffer.concat([
      tester.changes([script.inputs[script.busy]], false),
      Uint8Array.of(...beyond, 0x80),
    ]);
    same((await tester.run({ changes }, 'DONE')).samples, script, script.busy, 'after such writes');
    return 1;
  }),

  'HELLO starts a new session and leaves the router alone': midway(async (tester, script) => {
    const wrong = withExpected(script, script.busy).map((byte, i) =>
      i < script.inputs[0].length ? byte : ~byte,
    );
    await tester.run({ check: true, changes: tester.changes([wrong]) }, 'MISMATCH');
    await tester.hello();
    same(
      (await tester.run({ resume: false, changes: nextTick(tester, script) }, 'DONE')).samples,
      script,
      script.busy,
      'after HELLO',
    );
    return 1;
  }),
};
