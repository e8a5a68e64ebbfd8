import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import xterm from '@xterm/headless';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { expect, test, vi } from 'vitest';
import { wrappedChip } from '../src/chips/registry.js';
import { shellPath } from '../src/cli/shell-path.js';
import { note, print, printFailure, printJson, printVerdict, reportError } from '../src/cli/terminal.js';
import { createNetwork, InputError } from '../src/index.js';
import { ChannelCounts } from '../src/studies/channel-counts.js';
import { sweepCsv, sweepSvg } from '../src/studies/sweep/plots.js';
import { paint } from '../src/ui/terminal/line.js';
import { junitReport } from '../src/vectors/junit.js';
import { exportTrace } from '../src/waveforms/export.js';
import { withVcd } from '../src/waveforms/vcd-reader.js';
import { readVcdRun } from '../src/waveforms/vcd-run.js';
import { scratch } from './support/files.js';
import { asStored, hiddenIn, hostileText, shown } from './support/hostile-text.js';
import { starpMesh } from './support/runs.js';

const failureOf = (text: string) => ({ kind: 'mismatch' as const, summary: text, cycle: 1, details: [text] });
const NO_ROWS = new Int32Array(0);

/** Every element of a well-formed document in order, as its name, attributes and own text. */
function elementsOf(xml: string) {
  expect([XMLValidator.validate(xml), hiddenIn(xml)]).toEqual([true, []]);
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    ignoreDeclaration: true,
    trimValues: false,
    parseTagValue: false,
  });
  const walk = (nodes) =>
    nodes.flatMap(({ ':@': attributes, ...node }) => {
      const [[name, children]] = Object.entries<{ '#text'?: string }[]>(node);
      if (name === '#text') return [];
      const text = children.map((child) => child['#text'] ?? '').join('');
      return [{ tag: name, text, ...attributes }, ...walk(children)];
    });
  return walk(parser.parse(asStored(xml)));
}

test('JUnit keeps names, paths and messages as text', () => {
  fc.assert(
    fc.property(hostileText, hostileText, hostileText, (name, file, text) => {
      const result = { name, file, cycles: 1, seconds: 0, boards: [], exercised: [] };
      const results = [
        { ...result, status: 'failed' as const, failure: failureOf(text) },
        { ...result, status: 'error' as const, reason: text },
        { ...result, status: 'skipped' as const, reason: text },
      ];
      const [said, named] = [
        shown(text),
        { tag: 'testcase', name: expect.stringContaining(shown(name)), file: shown(file) },
      ];
      const inSection = said.replaceAll(']]>', ']]\\u003e');
      expect(elementsOf(junitReport(results, [text]))).toMatchObject([
        { tag: 'testsuites', tests: '4', failures: '1', errors: '2' },
        { tag: 'testsuite' },
        named,
        { tag: 'failure', message: `cycle 1: ${said}`, text: expect.stringContaining(`\n  ${inSection}`) },
        named,
        { tag: 'error', message: said },
        named,
        { tag: 'skipped' },
        { tag: 'system-out', text: expect.stringContaining(inSection) },
        { tag: 'testsuite' },
        { tag: 'testcase' },
        { tag: 'error', message: said },
      ]);
    }),
  );
});

const curveOf = (label: string) => ({
  label,
  options: {},
  points: [{ load: 0.1, latency: { mean: 9 }, throughput: { mean: 0.1 }, saturated: false }],
});

/** A run of one flit on a port of this name, as a user's model or a trace's header may have it. */
function oneFlitOn(port: string) {
  const network = Object.assign(starpMesh(1, 1), { lanes: [{ port, vc: 0, role: 'link' }] });
  return {
    network,
    batch: { start: 0, end: 1, pins: NO_ROWS, births: NO_ROWS, flits: Int32Array.of(0, 0, 5) },
  };
}

test('a label or a port is one field of one line in each CSV, and no formula', () => {
  fc.assert(
    fc.property(hostileText, (text) => {
      const { network, batch } = oneFlitOn(text);
      const counts = new ChannelCounts(network);
      counts.add(batch);
      for (const parts of [[sweepCsv([curveOf(text)])], exportTrace(network, [batch], 'csv'), counts.csv()]) {
        const csv = asStored([...parts].join(''));
        const rows = parse<Record<string, string>>(csv, { columns: true });
        const field = rows[0].curve ?? rows[0].port;
        expect([rows.length, csv.split('\n').length, hiddenIn(csv)]).toEqual([1, 3, []]);
        expect([shown(text), `'${shown(text)}`]).toContain(field);
        expect(field).not.toMatch(/^\s*[=+@-]/);
      }
      const jsonl = [...exportTrace(network, [batch], 'jsonl')].join('');
      expect([JSON.parse(jsonl).port, hiddenIn(jsonl)]).toEqual([text, []]);
    }),
  );
});

test('an SVG shows its title and labels, and gains no element from them', async () => {
  const drawn = async (labels: string[], title: string) =>
    elementsOf(await sweepSvg(labels.map(curveOf), title));
  const tags = (elements) => elements.map(({ tag }) => tag);
  const plain = await drawn([...'abcdefghijklmnopqrst'], 'title');
  const labels = fc.uniqueArray(hostileText, { minLength: 20, maxLength: 20, selector: shown });
  await fc.assert(
    fc.asyncProperty(labels, hostileText, async (names, title) => {
      const elements = await drawn(names, `of ${title}`);
      expect(tags(elements)).toEqual(tags(plain));
      expect(elements.map(({ text }) => text)).toEqual(
        expect.arrayContaining([...names, `of ${title}`].map((text) => shown(text).trim())),
      );
    }),
    { numRuns: 2, endOnFailure: true },
  );
});

test("a VCD keeps a chip's and its pins' names apart from its own words, and reads back", () => {
  const file = scratch()('run.vcd');
  const names = fc.uniqueArray(hostileText.map(asStored), { minLength: 2, maxLength: 2 });
  fc.assert(
    fc.property(hostileText, names, (name, [input, output]) => {
      const pins = [
        { name: input, direction: 'in', width: 1 },
        { name: output, direction: 'out', width: 4 },
      ];
      const chip = wrappedChip({ name, top: name, files: ['a.v'], clock: 'clock', pins });
      const network = createNetwork({ chip: name, topology: 'mesh', size: [1, 1] }, () => chip);
      const rows = Int32Array.of(0, 0, 1, 1, 1, 9);
      const batch = { start: 0, end: 2, pins: rows, flits: NO_ROWS, births: NO_ROWS };
      const text = [...exportTrace(network, [batch], 'vcd')].join('');
      writeFileSync(file, text);
      expect(text).toMatch(/^[ -~\n]*$/);
      const signals = withVcd(file, ({ header }) => header.signals);
      expect(signals.map((signal) => [decodeURIComponent(signal.name), signal.width])).toEqual([
        ['clk', 1],
        [input, 1],
        [output, 4],
      ]);
      const { trace } = readVcdRun(file);
      expect([trace.network.chip.name, [...trace.batches()][0].pins]).toEqual([name, rows]);
      trace.close();
    }),
    { numRuns: 40, examples: [['a', ['clk', '$end']]] },
  );
});

/** What `act` writes to standard output and standard error. */
function written(act: () => unknown) {
  let text = '';
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockImplementation((part) => ((text += String(part)), true)),
  );
  try {
    act();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return text;
}

test('a terminal shows each printed line whole, and obeys nothing in it', async () => {
  const texts = fc.sample(hostileText, 100);
  const terminal = new xterm.Terminal({
    cols: 300,
    rows: 10,
    scrollback: 1000,
    allowProposedApi: true,
    convertEol: true,
  });
  const events: string[] = [];
  terminal.onTitleChange((title) => events.push(title));
  terminal.onBell(() => events.push('bell'));
  const output = written(() => {
    for (const text of texts) {
      print(text);
      note(text);
      printVerdict('PASS', 'green', text);
      printFailure(failureOf(text));
      reportError(new InputError(text, { file: text }));
      // The views and the progress line.
      process.stdout.write(`${paint([[text, 'bad']], { colour: true, ascii: false })}\n`);
    }
  });
  await new Promise<void>((resolve) => terminal.write(Buffer.from(output), resolve));
  const expected = texts
    .map(shown)
    .flatMap((t) => [
      t,
      `flitrig: ${t}`,
      `PASS ${t}`,
      `FAIL cycle 1: ${t}`,
      `  ${t}`,
      `flitrig: ${t}: ${t}`,
      t,
    ]);
  const lines = expected.map((_, row) => terminal.buffer.active.getLine(row)?.translateToString(true));
  expect([lines, events]).toEqual([expected, []]);
});

test('--json and the report of an internal error hold no control character', () => {
  fc.assert(
    fc.property(hostileText, (text) => {
      const json = written(() => printJson({ [text]: text }));
      const report = written(() => reportError(new TypeError(text)));
      expect([JSON.parse(json), hiddenIn(json + report)]).toEqual([{ [text]: text }, []]);
      expect(report).toContain('TypeError');
    }),
  );
});

test('a shell reads the path in a `next:` hint as that one path', () => {
  const paths = fc.sample(hostileText, 300).map((text) => asStored(text).replaceAll('\0', '0'));
  const hint = written(() => print(`printf '%s\\0' ${paths.map(shellPath).join(' ')}`));
  const words = execFileSync('bash', ['-c', hint], { cwd: scratch({ a: '' })(), encoding: 'utf8' });
  expect(words.split('\0').slice(0, -1)).toEqual(paths.map((path) => path.replace(/^-/, './-')));
});
