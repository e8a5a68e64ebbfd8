/** Cuts a vector that fails on a board down to one that fails in the same way. */
import { InputError, type Failure } from '../base/errors.js';
import { failureLines } from '../base/failure-text.js';
import { valueAt } from '../base/validation.js';
import { YamlSource } from '../base/yaml/source.js';
import type { Network } from '../core/network.js';
import { splitWords, wordsFor } from '../core/words.js';
import { Bench } from '../run/bench.js';
import { hasModel } from '../run/placement.js';
import { failureOf, provenFailure } from '../run/run.js';
import type { Value } from '../vectors/files/schema.js';
import { readStep } from '../vectors/files/step-reader.js';
import { parseVector } from '../vectors/files/vector-file.js';
import { readValue } from '../vectors/pattern.js';
import { replay } from '../vectors/replay.js';
import type { Step, Vector } from '../vectors/vector.js';
import { minimise } from './minimise.js';
import { Recording } from './recording.js';
import { retimed } from './retiming.js';
import { nodeSpec, stepText, vectorText, type Draft, type StepSpec } from './vector-text.js';

type Steps = readonly StepSpec[];

export interface Subject {
  readonly network: Network;
  readonly underTest: number;
  /** Where the result will stand. Paths in the steps and in `config` start at its folder. */
  readonly file: string;
  readonly config: Draft['network'];
  /** What it is cut from, for its description. */
  readonly origin: string;
  readonly onProgress?: (progress: ShrinkProgress) => void;
}

export interface ShrinkProgress {
  readonly runs: number;
  /** Of the shortest list that has failed. */
  readonly steps: number;
}

export interface Shrunk {
  readonly text: string;
  readonly failure: Failure;
  readonly steps: number;
  readonly packets: number;
  /** Runs on the board. */
  readonly runs: number;
}

const isRun = (step: StepSpec): boolean => 'run' in step;
export const countPackets = (steps: Steps): number =>
  steps.filter((step) => 'send' in step || 'inject' in step).length;

function sameFailure(a: Failure, b: Failure): boolean {
  return a.kind === b.kind && a.node === b.node && a.port === b.port && a.pin === b.pin;
}

function joinRuns(steps: Steps): Steps {
  const joined: StepSpec[] = [];
  for (const step of steps) {
    const earlier = joined.at(-1)?.run;
    if (typeof earlier === 'number' && typeof step.run === 'number')
      joined[joined.length - 1] = { run: earlier + step.run };
    else if (step.run !== 0) joined.push(step);
  }
  return joined;
}

/** The list without a half of it, then without a quarter, and so on. */
function* shorter<T>(parts: readonly T[]): Generator<T[]> {
  for (let size = parts.length >> 1; size > 0; size >>= 1)
    for (let at = 0; at < parts.length; at += size) yield parts.toSpliced(at, size);
}

interface TableSpec {
  readonly drive: readonly string[];
  readonly expect: readonly string[];
  readonly rows: string;
}

/** With fewer columns or rows. What a table expects follows from all of them, so such a one is left whole. */
function* simplerTables(table: TableSpec): Generator<StepSpec> {
  if (table.expect.length > 0 || /[/*]/.test(table.rows)) return;
  const rows = table.rows.split('\n').filter((row) => row.trim() !== '');
  const having = (columns: readonly number[], kept: readonly string[]): StepSpec => {
    const cells = kept.map((row) => row.trim().split(/[\s:]+/));
    const drive = columns.map((column) => table.drive[column]);
    const lines = cells.map((row) => `${columns.map((column) => row[column]).join(' ')} :\n`);
    return { table: { ...table, drive, rows: lines.join('') } };
  };
  const all = [...table.drive.keys()];
  for (const columns of shorter(all)) yield having(columns, rows);
  for (const kept of shorter(rows)) yield having(all, kept);
}

/** Smaller forms of one step, the smallest first. */
function* simpler(step: StepSpec): Generator<StepSpec> {
  const [[kind, body]] = Object.entries(step);
  const lower = (count: number): number[] => {
    const cuts = Array.from(
      { length: Math.ceil(Math.log2(count)) },
      (_, i) => count - Math.ceil(count / 2 ** (i + 1)),
    );
    return [...new Set([1, ...cuts])].filter((cut) => cut > 0 && cut < count);
  };
  if (typeof body === 'number') for (const run of lower(body)) yield { run };
  if (typeof body !== 'object' || body === null || kind === 'expect') return;
  if (kind === 'table') yield* simplerTables(body as TableSpec);
  for (const [key, value] of Object.entries(body) as [string, unknown][]) {
    const having = (other: unknown): StepSpec => ({ [kind]: { ...body, [key]: other } });
    if (key === 'cycles') yield* lower(Number(value)).map(having);
    const parts: unknown = key === 'text' ? String(value).trimEnd().split('\n') : value;
    if (!['data', 'flits', 'words', 'text'].includes(key) || !Array.isArray(parts)) continue;
    for (const rest of shorter<unknown>(parts)) yield having(key === 'text' ? rest.join('\n') : rest);
  }
}

/** What each host must receive. Where arbiters decide the order, only the number and length of packets follow. */
function expectedArrivals(steps: Steps): StepSpec[] {
  const hosts = new Map<string, { node: unknown; payloads: unknown[][] }>();
  for (const { send } of steps.filter((step) => 'send' in step)) {
    const node = valueAt(send, ['to']);
    const payloads = [...(hosts.get(String(node))?.payloads ?? []), valueAt(send, ['data']) as unknown[]];
    hosts.set(String(node), { node, payloads });
  }
  return [...hosts.values()].flatMap(({ node, payloads }) => {
    if (payloads.some(({ length }) => length !== payloads[0].length)) return [];
    const received = payloads.length > 1 ? payloads.map((words) => words.map(() => 'x')) : payloads;
    return { expect: { node, received } };
  });
}

export class Shrinker {
  private runs = 0;
  private readonly compiled = new WeakMap<StepSpec, Step>();
  /** A bench without boards, if the network has a model. */
  private readonly model: Bench | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly bench: Bench,
  ) {
    this.model = hasModel(subject.network)
      ? new Bench({ quietWindow: bench.options.quietWindow })
      : undefined;
  }

  /** How the steps fail on the board. A failure's line is the index of its step. */
  onBoard(steps: Steps): Promise<Failure | undefined> {
    return this.replayOnBoard(this.vectorOf(steps));
  }

  onModel(steps: Steps): Promise<Failure | undefined> {
    return this.replayOnModel(this.vectorOf(steps));
  }

  /** Whether the board fails these steps in that way, and the model passes them. */
  async shows(steps: Steps, target: Failure): Promise<boolean> {
    try {
      this.vectorOf(steps);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
    const failure = await this.onBoard(steps);
    return failure !== undefined && sameFailure(failure, target) && !(await this.onModel(steps));
  }

  /** `start` must show `target`. A `LinkError` ends the work, and is never taken for a verdict. */
  async shrink(start: Steps, target: Failure): Promise<Shrunk> {
    let shortest = start.length;
    const holds = async (steps: Steps): Promise<boolean> => {
      const shows = await this.shows(steps, target);
      if (shows) shortest = steps.length;
      this.subject.onProgress?.({ runs: this.runs, steps: shortest });
      return shows;
    };
    // With no model to vouch for an expectation, removing a packet would break it for a reason of our own.
    const fixed = !this.model && target.kind === 'expectation';
    let steps = start;
    const ending = (await this.onBoard(start))?.place?.line ?? start.length;
    const upToFailure = start.slice(0, ending + 1);
    const bare = upToFailure.filter(
      (step, i) => !('expect' in step) || (target.kind === 'expectation' && i === ending),
    );
    for (const candidate of [upToFailure, bare]) if (await holds(candidate)) steps = candidate;
    for (let before = ''; !fixed && before !== steps.map(stepText).join();) {
      before = steps.map(stepText).join();
      steps = await this.remove(steps, holds);
      steps = await this.removeAndRetime(steps, holds);
      steps = await this.simplify(steps, holds);
    }
    return this.conclude(steps, target);
  }

  /** First with the timing kept, since a bug that needs contention is lost when packets shift. */
  private async remove(steps: Steps, holds: (steps: Steps) => Promise<boolean>): Promise<Steps> {
    const { alone, packets, flitBits } = this.subject.network.design;
    /** Part of a packet cannot go, since the rest would then be a stimulus that nobody vouches for. */
    const isPacket = (step: StepSpec): boolean => {
      const flits =
        alone && 'inject' in step ? (valueAt(step, ['inject', 'flits']) as (Value | bigint)[]) : [];
      const words = flits.flatMap((flit) =>
        splitWords(typeof flit === 'bigint' ? flit : readValue(flit, flitBits), wordsFor(flitBits)),
      );
      return words.length > 0 && packets.complete(words, this.subject.network.lanes[0]);
    };
    const wholePackets = steps.every((step) => !('inject' in step) || isPacket(step));
    const removable = (step: StepSpec): boolean =>
      this.model !== undefined ||
      ('inject' in step && wholePackets) ||
      'send' in step ||
      'stall' in step ||
      'reset' in step ||
      isRun(step);
    const without = async (all: Steps, mayGo: (step: StepSpec) => boolean): Promise<Steps> => {
      const having = (indices: readonly number[]): Steps => {
        const kept = new Set(indices);
        return joinRuns(all.filter((step, i) => kept.has(i) || !mayGo(step)));
      };
      const indices = all.flatMap((step, i) => (mayGo(step) ? i : []));
      return having(await minimise(indices, (kept) => holds(having(kept))));
    };
    return without(await without(steps, (step) => removable(step) && !isRun(step)), removable);
  }

  private async removeAndRetime(steps: Steps, holds: (steps: Steps) => Promise<boolean>): Promise<Steps> {
    const { model } = this;
    if (!model) return steps;
    const before = await Recording.of(this.vectorOf(steps), model);
    for (const [at, step] of steps.entries()) {
      if (isRun(step) || 'expect' in step) continue;
      const fewer = steps.toSpliced(at, 1);
      for (const candidate of retimed(fewer, before, await Recording.of(this.vectorOf(fewer), model)))
        if (await holds(candidate)) return this.removeAndRetime(candidate, holds);
    }
    return steps;
  }

  private async simplify(start: Steps, holds: (steps: Steps) => Promise<boolean>): Promise<Steps> {
    let steps = start;
    for (let at = 0; at < steps.length; at++) {
      if (!this.model && ('inject' in steps[at] || 'program' in steps[at])) continue;
      for (const step of simpler(steps[at])) {
        if (!(await holds(steps.with(at, step)))) continue;
        steps = steps.with(at--, step);
        break;
      }
    }
    return steps;
  }

  /** A file must check something. These endings add expectations that follow from the steps, the best first. */
  private *checked(steps: Steps): Generator<Steps> {
    if (this.subject.network.design.alone)
      yield steps.at(-1)?.run === 'idle' ? steps : [...steps, { run: 'idle' }];
    if (steps.some((step) => 'expect' in step || 'table' in step)) yield steps;
    const arrivals = expectedArrivals(steps);
    if (arrivals.length > 0)
      yield [...steps, ...(steps.at(-1)?.run === 'idle' ? [] : [{ run: 'idle' }]), ...arrivals];
    yield steps;
    // Nothing can have arrived after one cycle. The comparison with the model is then the real check.
    const first = steps.some(isRun) ? steps.findIndex(isRun) : steps.length;
    const until = steps.at(first)?.run;
    const rest = typeof until === 'number' ? joinRuns([{ run: until - 1 }]) : steps.slice(first, first + 1);
    const nothing = { expect: { node: nodeSpec(this.subject.network.topology.name(0)), received: [] } };
    yield steps.toSpliced(first, 1, { run: 1 }, nothing, ...rest);
  }

  /** The text itself is tested, so that what is written is what was seen to fail. */
  private async conclude(minimal: Steps, target: Failure): Promise<Shrunk> {
    const { network, underTest, file, config, origin } = this.subject;
    for (const steps of this.checked(minimal)) {
      const text = vectorText({
        name: `shrunk: ${target.summary}`,
        description: `Cut by flitrig shrink from ${origin}.`,
        network: config,
        underTest: network.topology.name(underTest),
        steps,
      });
      let vector: Vector;
      try {
        vector = parseVector(text, file);
      } catch (error) {
        if (error instanceof InputError) continue;
        throw error;
      }
      const failure = await this.replayOnBoard(vector);
      if (failure && sameFailure(failure, target) && !(await this.replayOnModel(vector)))
        return { text, failure, steps: steps.length, packets: countPackets(steps), runs: this.runs };
    }
    throw new InputError(
      `the failure does not repeat reliably, so it cannot be shrunk: ${failureLines(target)[0]}`,
    );
  }

  private async replayOnBoard(vector: Vector): Promise<Failure | undefined> {
    this.runs++;
    return provenFailure(await replay(this.bench, vector));
  }

  private async replayOnModel(vector: Vector): Promise<Failure | undefined> {
    return this.model && failureOf(await replay(this.model, vector));
  }

  private vectorOf(specs: Steps): Vector {
    const { network, underTest, file } = this.subject;
    const steps = specs.map((spec, line): Step => {
      const step = this.compiled.get(spec) ?? this.compile(spec);
      this.compiled.set(spec, step);
      return { ...step, line };
    });
    return { name: 'candidate', file, network, underTest, steps };
  }

  private compile(spec: StepSpec): Step {
    if (typeof spec.run === 'number') return { kind: 'run', until: spec.run };
    const { file, network, underTest } = this.subject;
    const step = readStep(new YamlSource(stepText(spec), file), network, underTest, []);
    // A table would otherwise name its own line in that text, not its step's index.
    return step.kind === 'table' ? { ...step, lineOf: () => undefined } : step;
  }
}
