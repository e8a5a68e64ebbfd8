/** Damaged input may be read or refused, but must never crash a reader or make it hang. */
import { readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { InputError } from '../src/base/errors.js';
import { applyChanges } from '../src/board/protocol/changes.js';
import { Deframer, frame } from '../src/board/protocol/framing.js';
import { decodeReply, decodeRequest, encodeReply, encodeRequest } from '../src/board/protocol/messages.js';
import { exportTrace, runTraffic, TraceReader } from '../src/index.js';
import { TraceWriter } from '../src/trace/writer.js';
import { compareRuns } from '../src/ui/diff/runs.js';
import { loadVector } from '../src/vectors/files/vector-file.js';
import { importWaveform } from '../src/vectors/import/import.js';
import { diffVcds } from '../src/waveforms/vcd-diff.js';
import { scratch } from './support/files.js';
import { starpMesh } from './support/runs.js';
import { traceOf } from './support/traces.js';
import { clocked, TOY_VARS, TOY_WITH_BUS, toyChip, toyVcd } from './waveforms/support.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);
/** The time limit grows with the runs. */
const LIMIT = 1000 * RUNS;
const HOSTILE = [
  '',
  ' ',
  '\n',
  '\r',
  '\0',
  '"',
  '-1',
  '1e99',
  '9'.repeat(30),
  '__proto__',
  'constructor',
  '\ufeff',
  '[',
  '{0:99999}',
];

/** The sample with a few stretches replaced by noise, by its own words, or by awkward ones. */
function damaged(sample: Uint8Array, words: readonly string[] = []) {
  const patch = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom(...HOSTILE, ...words).map((word) => Buffer.from(word)),
  );
  const edit = fc.tuple(fc.noBias(fc.nat(sample.length)), fc.constantFrom(0, 1, 1, 2, 8, 1e9), patch);
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce<Uint8Array>(
        (bytes, [at, length, text]) =>
          Buffer.concat([bytes.subarray(0, at), text, bytes.subarray(at + length)]),
        sample,
      ),
    );
}

/** The sample with one byte changed, so that its lengths still hold. */
function nudged(sample: Uint8Array) {
  return fc
    .noBias(fc.tuple(fc.nat(sample.length - 1), fc.nat(127)))
    .map(([at, bits]) => sample.map((byte, i) => (i === at ? byte ^ bits : byte)));
}

/** Also shows that the damage is neither always fatal nor always harmless. */
function fuzz(inputs: fc.Arbitrary<Uint8Array>, file: string, read: () => void) {
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(inputs, (bytes) => {
      writeFileSync(file, bytes);
      try {
        read();
        outcomes.add('read');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add('refused');
      }
    }),
    { numRuns: RUNS },
  );
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
}

const SAMPLES = {
  vcd: toyVcd(
    `$dumpvars r1.5 R sa\\040b S $end\n${clocked('1r b0 a bz B', '0r b1x y', 'b1010 a b11 y 1B', '$comment c $end b1 y', 'bx a')}`,
    `${TOY_VARS} $var wire 2 B bus [1:0] $end $var real 1 R r $end $var string 0 S s $end`,
  ),
  cmd: '| reset\nvector in a{3:0}\nclock clk 0 1\nh rst\nsetvector in 0000\nc 2\nl rst\nset bus 0x1\ns\nassert y 11110000 0000x101\nx bus\np\nassert bus 10\nc\n',
  csv: 'Title\ntime;clk;rst;a[1:0];a2;a3;"y";bus\n0,0;0;1;0;0;0;x;z\n0,5;1;1;0;0;0;0;0\n1,0;0;0;3;1;0;0x1f;2\n1,5;1;0;0b1;1;0;17;1\n2;0;0;0;0;0;0;0\n3;1;0;0;0;0;0;0\n',
};

/** Besides raw damage, a word or a line put in another's place, which gets further into a reader. */
function textual(text: string) {
  const swapped = (parts: string[]) =>
    fc
      .noBias(fc.tuple(fc.nat(parts.length - 1), fc.constantFrom(...parts, ...HOSTILE)))
      .map(([at, part]) => Buffer.from(parts.with(at, part).join('')));
  const words = text.split(/([\s;])/);
  return fc.oneof(damaged(Buffer.from(text), words), swapped(words), swapped(text.split(/(?<=\n)/)));
}

test.each(Object.entries(SAMPLES))(
  'a damaged .%s file is refused, or imports as a vector that loads',
  (extension, text) => {
    const path = scratch({ 'chip.yaml': JSON.stringify(TOY_WITH_BUS) });
    const [file, out] = [path(`in.${extension}`), path('out.yaml')];
    const options = { chip: toyChip(TOY_WITH_BUS), chipFile: path('chip.yaml') };
    fuzz(textual(text), file, () => {
      importWaveform(file, out, options);
      expect(() => loadVector(out)).not.toThrow();
    });
  },
  LIMIT,
);

test(
  'a damaged VCD is refused, or equals itself and can be compared',
  () => {
    const path = scratch({ 'sound.vcd': SAMPLES.vcd });
    const chip = toyChip(TOY_WITH_BUS);
    fuzz(textual(SAMPLES.vcd), path('in.vcd'), () => {
      expect(diffVcds(path('in.vcd'), path('in.vcd')).equal).toBe(true);
      diffVcds(path('in.vcd'), path('sound.vcd'));
      compareRuns([path('in.vcd'), path('sound.vcd')], { chip });
    });
  },
  LIMIT,
);

/** A record with its length and a good checksum, so that the damage reaches the code behind the check. */
function sealed(body: Uint8Array) {
  const crc = Buffer.from([0x7d, 0, 0, 0, 0]);
  crc.writeUInt32LE(crc32(body), 1);
  return protobuf.Writer.create()
    .bytes(Buffer.concat([body, crc]))
    .finish();
}

test(
  'a damaged trace is refused, or can be read, exported and compared',
  async () => {
    const network = starpMesh(2, 1);
    const sound = (await traceOf(network, runTraffic(network, { load: 0.3, cycles: 20 }))).file;
    const bytes = readFileSync(sound);
    const bodies: Uint8Array[] = [];
    for (const reader = protobuf.Reader.create(bytes); reader.pos < reader.len;)
      bodies.push(reader.bytes().subarray(0, -5));
    expect(Buffer.concat(bodies.map(sealed))).toEqual(bytes);
    const resealed = bodies
      .slice(0, -1)
      .map((body, i) =>
        fc
          .oneof(damaged(body), nudged(body))
          .map((changed) => Buffer.concat(bodies.with(i, changed).map(sealed))),
      );
    const file = scratch()('in.trace');
    fuzz(fc.oneof(damaged(bytes), ...resealed), file, () => {
      const trace = new TraceReader(file);
      try {
        trace.ending();
        Array.from(exportTrace(trace.network, trace.batches(5), 'jsonl'));
      } finally {
        trace.close();
      }
      for (const compare of ['cycle', 'packet'] as const) compareRuns([sound, file], { compare });
    });
  },
  LIMIT,
);

test("a trace's bits that belong to no pin are ignored", () => {
  const network = starpMesh(1, 1);
  const path = scratch();
  const files = [0, 1 << 30].map((stray) => {
    const writer = new TraceWriter(path(`${stray}.trace`), network, { title: '', boards: [] });
    writer.write({
      start: 0,
      end: 1,
      pins: Int32Array.of(0, 0, 1 | stray),
      flits: Int32Array.of(),
      births: Int32Array.of(),
    });
    writer.close();
    return path(`${stray}.trace`);
  });
  expect(compareRuns(files).divergence).toBeUndefined();
});

test(
  'after any damage, on the wire or within a frame, the next frame is read',
  () => {
    const changes = Uint8Array.of(0x21, 0x7e, 0xc2, 0x7d, 1, 0x83);
    const messages = [
      encodeRequest({ kind: 'RUN', seq: 5, changes }),
      encodeReply({ kind: 'DONE', ticks: 5, samples: changes, chip: 'toy' }),
    ];
    const wires = messages.flatMap((message) => [damaged(frame(message)), damaged(message).map(frame)]);
    fc.assert(
      fc.property(fc.oneof(...wires), fc.nat(20), (wire, cut) => {
        const deframer = new Deframer();
        const found = [wire.subarray(0, cut), wire.subarray(cut), frame(messages[0])].flatMap((piece) =>
          deframer.push(piece),
        );
        for (const message of found) {
          const list = decodeRequest(message)?.changes ?? decodeReply(message)?.samples;
          if (list) applyChanges(list, new Uint8Array(4), () => true);
        }
        expect(decodeRequest(found.at(-1)!)).toMatchObject({ kind: 'RUN', seq: 5 });
      }),
      { numRuns: 3 * RUNS },
    );
  },
  LIMIT,
);
