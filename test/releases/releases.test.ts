/** What each release stored must still open and replay. Mend the code, never these fixtures. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { from, lastValueFrom, map, pipe, toArray } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { applyChanges } from '../../src/board/protocol/changes.js';
import { deframe, frame } from '../../src/board/protocol/framing.js';
import { decodeReply, decodeRequest, encodeReply } from '../../src/board/protocol/messages.js';
import { modelBoard, serveOnPseudoTerminal } from '../../src/board/virtual/virtual-board.js';
import {
  checkVector,
  diffTraces,
  exportTrace,
  LinkError,
  loadVector,
  loadSuite,
  record,
  runTraffic,
  TraceReader,
} from '../../src/index.js';
import { scratch } from '../support/files.js';
import { exchanges } from './conversation.js';
import { publicInterface } from './interface.js';

const RELEASES = 'fixtures/releases';

function opened(file: string) {
  const reader = new TraceReader(file);
  onTestFinished(() => reader.close());
  return reader;
}

/** Replies with their samples as pin images, since the same changes can be written in several ways. */
function meaningOf(replies: Uint8Array[]) {
  const image = new Uint8Array(64);
  return replies.map((bytes) => {
    const { samples, ...reply } = decodeReply(bytes)!;
    const images: string[] = [];
    applyChanges(samples, image, () => images.push(image.join()) > 0);
    return { ...reply, images, after: image.join() };
  });
}

/** A board that knows only its recorded replies. A RUN that is not the recorded one gets none that fits. */
function recordedBoard(recorded: ReturnType<typeof exchanges>) {
  const ofKind = (kind: string) => recorded.filter(({ request }) => decodeRequest(request)!.kind === kind);
  const runs = ofKind('RUN');
  const answer = (message: Buffer) => {
    const { kind, nonce, seq } = decodeRequest(message)!;
    if (kind !== 'RUN') return encodeReply({ ...decodeReply(ofKind(kind)[0].reply)!, nonce, seq });
    return runs[0]?.request.equals(message) ? runs.shift()!.reply : encodeReply({ kind: 'NO_SESSION', seq });
  };
  const board = serveOnPseudoTerminal(pipe(deframe(), map(answer), map(frame)));
  onTestFinished(() => board.close());
  return { port: board.path, runs };
}

describe.each(readdirSync(RELEASES))('release %s', (version) => {
  const path = (...names: string[]) => join(RELEASES, version, ...names);
  const text = (...names: string[]) => readFileSync(path(...names), 'utf8');
  const chips = readdirSync(path()).filter((name) => !name.includes('.'));
  const first = (chip: string) => loadVector(path(chip, 'vectors/first.yaml'));

  test.each(chips)('%s: its vectors pass, and its trace opens whole and equals a replay', async (chip) => {
    for (const vector of loadSuite([path(chip)])) await checkVector(vector);
    const stored = opened(path(chip, 'first.trace'));
    expect(stored.warning).toBeUndefined();
    expect([...exportTrace(stored.network, stored.batches(), 'jsonl')].join('')).toBe(
      text(chip, 'first.jsonl'),
    );
    const trace = scratch()('replay.trace');
    await checkVector(first(chip), { trace });
    expect(diffTraces(stored, opened(trace), 'cycle')).toBeUndefined();
  });

  test('its trace of traffic opens with every pin of a replay', async () => {
    const stored = opened(path('t3e/traffic.trace'));
    const { network, info } = stored;
    const trace = scratch()('replay.trace');
    await lastValueFrom(runTraffic(network, { cycles: 30, load: 0.1 }).pipe(record(trace, network, info)));
    expect(diffTraces(stored, opened(trace), 'cycle')).toBeUndefined();
  });

  test("its board passes today's host, and is a link fault if its last reply breaks the protocol", async () => {
    const recorded = exchanges(text('starp/first.lockstep.txt'));
    const replay = (port: string) => checkVector(first('starp'), { boards: [{ port }], sync: 'lockstep' });
    const { port, runs } = recordedBoard(recorded);
    await replay(port);
    expect(runs).toEqual([]);

    const last = recorded.at(-1)!;
    last.reply = Buffer.from(encodeReply({ ...decodeReply(last.reply)!, ticks: 0, kind: 'REFUSED' }));
    await expect(replay(recordedBoard(recorded).port)).rejects.toThrow(LinkError);
  });

  test.each(['lockstep', 'predict'])(
    "its host's %s requests get the same replies from today's virtual board",
    async (sync) => {
      const recorded = exchanges(text(`starp/first.${sync}.txt`));
      const board = modelBoard(first('starp').network.design.router, {
        room: decodeReply(recorded[0].reply),
      });
      const replies = from(recorded.map(({ request }) => frame(request))).pipe(board, deframe(), toArray());
      expect(meaningOf(await lastValueFrom(replies))).toEqual(meaningOf(recorded.map(({ reply }) => reply)));
    },
  );

  test('its exports, commands and flags are all still there', () => {
    expect(publicInterface()).toEqual(expect.arrayContaining(text('interface.txt').trim().split('\n')));
  });
});
