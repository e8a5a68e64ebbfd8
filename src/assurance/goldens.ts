/** Recorded expectations: values that `test --update` copies from a run into a vector's text. */
import { readFileSync } from 'node:fs';
import { isMap, isNode, isSeq, type Node, type Pair, type YAMLMap } from 'yaml';
import { InputError, withFile, type Failure } from '../base/errors.js';
import { writeOutputFile } from '../base/output-file.js';
import { isMapping, respell } from '../base/spelling.js';
import { readText } from '../base/text-file.js';
import { spelling } from '../base/text.js';
import { valueAt } from '../base/validation.js';
import { pairIn, YamlSource } from '../base/yaml/source.js';
import { keyOf, MERGE_KEY } from '../base/yaml/values.js';
import { readPin } from '../core/pins.js';
import { valuesOf } from '../core/words.js';
import type { Bench } from '../run/bench.js';
import { nodeUnderTest } from '../run/placement.js';
import type { Rig } from '../run/rig.js';
import { failureOf } from '../run/run.js';
import { EXPECT_SCHEMAS, type PatternSpec, type Value } from '../vectors/files/schema.js';
import { parseVector, readVector } from '../vectors/files/vector-file.js';
import type { Observations } from '../vectors/observations.js';
import { differingBits, readPattern, readValue } from '../vectors/pattern.js';
import { replay, type Probe } from '../vectors/replay.js';
import type { Expectation, Vector } from '../vectors/vector.js';
import { endsAt } from './surroundings.js';
import { flow, hexText, nodeSpec, stepText, type StepSpec } from './vector-text.js';

/** A measured value with the width to write it in, which is 0 for decimal; or a list or map of them. */
type Measured = { readonly value: bigint; readonly bits: number } | Measured[] | Map<string, Measured>;

/** Of the widest pin. */
const ANY_WIDTH = 8192;

interface Edit {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/** The indices of a vector's recorded expectations. */
export function recordedSteps(text: string, file: string): number[] {
  if (!/recorded/i.test(text)) return [];
  const steps = valueAt(new YamlSource(text, file).value, ['steps']) as unknown[];
  const { recorded } = EXPECT_SCHEMAS.flits.shape;
  return steps.flatMap((step, index) =>
    respell(recorded, valueAt(step, ['expect', 'recorded'])) === true ? index : [],
  );
}

/** What one run shows at each expectation, by the index of its step, or the failure that comes before the last. */
async function measureAll(
  vector: Vector,
  wanted: ReadonlyMap<number, Expectation>,
  bench: Bench,
): Promise<{ measured: Map<string, Measured>[]; failure?: Failure }> {
  const measured: Map<string, Measured>[] = [];
  const probes = new Map<number, Probe>();
  for (const [index, expectation] of wanted)
    probes.set(index, async (rig, seen) => void measured.push(await measure(expectation, seen, rig)));
  return { measured, failure: failureOf(await replay(bench, vector, { strict: false }, probes)) };
}

/** The present values of the things that `wanted` asks about. */
async function measure(wanted: Expectation, seen: Observations, rig: Rig): Promise<Map<string, Measured>> {
  const { network } = rig;
  const { flitBits, packets } = network.design;
  const flits = wanted.kind === 'flits' ? seen.flitsOn(wanted.channels) : [];
  const deliveries = seen.deliveriesTo(wanted.node);
  const list = (values: readonly bigint[], bits: number): Measured =>
    values.map((value) => ({ value, bits }));
  const cycle = (tick: number): Measured => ({ value: BigInt(network.cycleOf(tick)), bits: 0 });
  const found = new Map<string, Measured>();
  switch (wanted.kind) {
    case 'received':
      return found.set(
        'received',
        deliveries.map(({ payload }) => list(valuesOf(payload, packets.wordBits), packets.wordBits)),
      );
    case 'flits':
      return found
        .set(
          'flits',
          list(
            flits.map(({ value }) => value),
            flitBits,
          ),
        )
        .set(
          'at',
          flits.map(({ tick }) => cycle(tick)),
        );
    case 'words':
      return found.set(
        'words',
        list(rig.emulator.read(wanted.node, wanted.address, wanted.words.length), packets.wordBits),
      );
    case 'pins': {
      const pins = await rig.sample(wanted.node, 0);
      for (const [pin] of wanted.pins)
        found.set(pin.name, { value: readPin(pin, pins), bits: pin.width > 1 ? pin.width : 0 });
      return new Map([['pins', found]]);
    }
    case 'latency': {
      const last = deliveries.at(-1);
      return last?.sent ? found.set('latency', cycle(last.tick - last.sent.created)) : found;
    }
  }
}

function textOf(measured: Measured): string {
  if (Array.isArray(measured)) return `[${measured.map(textOf).join(', ')}]`;
  if (measured instanceof Map)
    return `{ ${[...measured].map(([key, item]) => `${flow(key)}: ${textOf(item)}`).join(', ')} }`;
  return measured.bits > 0 ? hexText(measured.value, measured.bits) : String(measured.value);
}

/** Whether what a file says at a leaf allows the value, so that don't-cares, masks and ranges are kept. */
function allows(given: unknown, value: bigint): boolean {
  const [min, max, mask, masked] = ['min', 'max', 'mask', 'value'].map(
    (key) => valueAt(given, [key]) as Value | undefined,
  );
  if (isMapping(given) && mask === undefined)
    return (
      value >= readValue(min ?? 0, ANY_WIDTH) && (max === undefined || value <= readValue(max, ANY_WIDTH))
    );
  const spec = isMapping(given) ? { value: masked, mask } : given;
  return !Array.isArray(spec) && differingBits(readPattern(spec as PatternSpec, ANY_WIDTH), value) === 0n;
}

/** The smallest changes to a text that make its recorded values the measured ones. */
class Rewriter {
  /** How many edits have made the text differ. */
  changes = 0;
  private readonly edits: Edit[] = [];

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  /** `given` is the value of `node`, here and below. */
  map(node: YAMLMap, given: unknown, measured: Map<string, Measured>): void {
    for (const pair of node.items as Pair<Node, Node | null>[]) {
      const key = keyOf(pair) ?? '';
      if (key === MERGE_KEY) this.refuse(node);
      const wanted = measured.get(spelling(key, [...measured.keys()]));
      if (wanted && pair.value) this.value(pair.value, valueAt(given, [key]), wanted, pair.key);
    }
  }

  result(): string {
    let [result, at] = ['', 0];
    for (const { from, to, text } of this.edits.toSorted((a, b) => a.from - b.from)) {
      result += this.text.slice(at, from) + text;
      at = Math.max(at, to);
    }
    return result + this.text.slice(at);
  }

  private value(node: Node, given: unknown, measured: Measured, key?: Node): void {
    const before = this.edits.length;
    if (measured instanceof Map && isMap(node)) this.map(node, given, measured);
    else if (Array.isArray(measured) && isSeq(node) && node.items.length === measured.length)
      node.items.forEach((item, i) => this.value(item as Node, valueAt(given, [i]), measured[i]));
    else if (!('value' in measured && allows(given, measured.value)))
      this.replace(node, textOf(measured), key);
    if (node.anchor && this.edits.length > before) this.refuse(node);
  }

  /** Comments within the old value move to the lines above it. */
  private replace(node: Node, put: string, key?: Node): void {
    const { text } = this;
    const [start, end] = node.range ?? [0, 0];
    const isBlock = (isSeq(node) || isMap(node)) && !node.flow;
    const from = isBlock && key?.range ? key.range[1] : start;
    const old = text.slice(from, end).trimEnd();
    if (old.replace(/#.*/g, '').includes('&')) this.refuse(node);
    const line = text.lastIndexOf('\n', from) + 1;
    const indent = /^ */.exec(text.slice(line))?.[0] ?? '';
    const comments = (old.match(/#.*/g) ?? []).map((comment) => `${indent}${comment}\n`).join('');
    const fresh = from === start ? put : `: ${put}`;
    if (fresh !== old) this.changes++;
    this.edits.push({ from, to: from + old.length, text: fresh });
    if (comments) this.edits.push({ from: line, to: line, text: comments });
  }

  refuse(node: Node): never {
    const line = this.text.slice(0, node.range?.[0]).split('\n').length;
    const reason =
      'a recorded value is shared by an anchor or alias, so updating it would change another step; write it out';
    throw new InputError(reason, { file: this.file, line });
  }
}

function entryOf(node: unknown, key: string): unknown {
  return isMap(node) ? pairIn(node, key)?.value : undefined;
}

function stepNodes({ root }: YamlSource): Node[] {
  const steps = entryOf(root, 'steps');
  return isSeq(steps) ? steps.items.filter(isNode) : [];
}

/** Adds steps behind the last, in the style of their list. */
function append(text: string, file: string, steps: readonly StepSpec[]): string {
  const source = new YamlSource(text, file);
  const list = entryOf(source.root, 'steps');
  const last = stepNodes(source).at(-1)?.range;
  if (!isSeq(list) || !list.range || !last) return text;
  if (list.flow)
    return text.slice(0, last[1]) + steps.map((step) => `, ${flow(step)}`).join('') + text.slice(last[1]);
  const indent = ' '.repeat(list.range[0] - text.lastIndexOf('\n', list.range[0]) - 1);
  const head = text.slice(0, last[2]).replace(/\n?[ \t]*$/, '\n');
  return head + steps.map((step) => `${indent}- ${stepText(step)}\n`).join('') + text.slice(last[2]);
}

/** Gives a vector that has no expectation a recorded one for each port by which flits leave its node under test. */
function withBlankGoldens(text: string, file: string, bench: Bench): string {
  const { network, underTest } = parseVector(append(text, file, [{ run: 'deadlock' }]), file);
  const exits = endsAt(network, nodeUnderTest(bench, network, underTest)).filter(({ way }) => way === 'out');
  const names = new Map(
    exits.map(({ channel }) => network.channelName(channel)).map((name) => [name.port, name.node]),
  );
  return append(
    text,
    file,
    [...names].map(([port, node]) => ({ expect: { node: nodeSpec(node), port, flits: [], recorded: true } })),
  );
}

export interface Update {
  /** Recorded expectations whose values changed, or that are new. */
  readonly changed: number;
  /** What fails other than a recorded value. The file is then left as it was. */
  readonly failure?: Failure;
}

/** Records a vector file's goldens. With `blank`, it has no expectations yet. */
export async function updateGoldens(file: string, bench: Bench, blank = false): Promise<Update> {
  const original = readText(file);
  const text = blank ? withBlankGoldens(original, file, bench) : original;
  const recorded = recordedSteps(text, file);
  if (recorded.length === 0) return { changed: 0 };
  const source = new YamlSource(text, file);
  const vector = readVector(source);
  const nodes = stepNodes(source);
  const rewriter = new Rewriter(text, file);
  const goldens = recorded.map((index) => {
    const [step, body] = [vector.steps[index], entryOf(nodes[index], 'expect')];
    if (step.kind !== 'expect' || !isMap(body)) return rewriter.refuse(nodes[index]);
    return { index, expectation: step.expectation, body };
  });
  const wanted = new Map(goldens.map(({ index, expectation }) => [index, expectation]));
  const run = await measureAll(vector, wanted, bench);
  if (run.failure) return { changed: 0, failure: run.failure };
  let changed = 0;
  goldens.forEach(({ index, body }, i) => {
    const earlier = rewriter.changes;
    rewriter.map(body, valueAt(source.value, ['steps', index, 'expect']), run.measured[i]);
    if (blank || rewriter.changes > earlier) changed++;
  });
  if (changed === 0) return { changed };
  const updated = rewriter.result();
  const failure = failureOf(await replay(bench, parseVector(updated, file), { strict: false }));
  if (failure) return { changed: 0, failure };
  const bytes = withFile(file, () => readFileSync(file));
  const usesCrLf = bytes.includes('\r\n') || bytes.includes('\r\0\n');
  writeOutputFile(file, [usesCrLf ? updated.replaceAll('\n', '\r\n') : updated]);
  return { changed };
}
