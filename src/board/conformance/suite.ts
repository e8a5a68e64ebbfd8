import { LinkError } from '../../base/errors.js';
import type { RouterDesign } from '../../core/chip.js';
import { unfitFor, withLinkDefaults } from '../board.js';
import { openPort } from '../ports/open.js';
import type { OpenOptions } from '../ports/transport.js';
import { MAX_REPLY_SLOTS } from '../protocol/messages.js';
import { CHECKS, TICKS_AFTER, type Script } from './checks.js';
import { busyInputs } from './stimulus.js';
import { insist, Nonconformity, Tester } from './tester.js';

export interface CheckResult {
  readonly name: string;
  /** Absent if the board conforms. */
  readonly problem?: string;
}

export interface ConformanceOptions extends Partial<OpenOptions> {
  /** The input images of some ticks after reset, which must keep the outputs changing. Default: busy traffic. */
  readonly inputs?: readonly Uint8Array[];
  /** No host has greeted the board since power-on. Only then can NO_SESSION be checked. */
  readonly justStarted?: boolean;
  readonly onResult?: (result: CheckResult) => void;
}

/** Enough ticks for the sequence numbers to wrap around, at one request per tick. */
const SCRIPT_TICKS = 300;
const CANDIDATES = 30;
const BASELINE = 'one tick a request runs, past sequence number 127';
const NO_SESSION = 'before HELLO, PING is answered and RUN gets NO_SESSION';

async function withoutSession(tester: Tester): Promise<void> {
  await tester.drain();
  for (const seq of [0, 5]) await tester.turnedDown('NO_SESSION', { seq, ack: seq });
}

/** Plays the inputs a tick at a time, and finds a place where a stray clock edge would show. */
async function baseline(tester: Tester, inputs: readonly Uint8Array[]): Promise<Script> {
  const samples: string[] = [];
  for (const image of inputs)
    samples.push(...(await tester.run({ changes: tester.changes([image]) }, 'DONE')).samples);
  insist(samples.length === inputs.length, `${inputs.length} ticks gave ${samples.length} samples`);
  const activity = (from: number): number => new Set(samples.slice(from, from + TICKS_AFTER)).size;
  const starts = Array.from(
    { length: Math.min(100, inputs.length - 2 * MAX_REPLY_SLOTS) },
    (_, tick) => tick + 1,
  );
  for (const busy of starts.sort((a, b) => activity(b) - activity(a)).slice(0, CANDIDATES)) {
    const script = { inputs, samples, busy };
    let sensitive = true;
    for (const tick of [busy, busy + 1, busy + 2]) sensitive &&= await showsStrayEdge(tester, script, tick);
    if (sensitive) return script;
  }
  throw new Nonconformity(
    "a stray clock edge does not show at the router's outputs, so its clocking cannot be judged; check its clock and reset",
  );
}

/** Whether an extra clock edge before `tick` changes the outputs. If not, a check at that tick would prove nothing. */
async function showsStrayEdge(tester: Tester, { inputs, samples }: Script, tick: number): Promise<boolean> {
  await tester.reset();
  const found = await tester.play([...inputs.slice(0, tick), ...inputs.slice(tick - 1, tick + TICKS_AFTER)]);
  return found.slice(tick + 1).some((sample, i) => sample !== samples[tick + i]);
}

/**
 * Tests the board on `port` against the protocol. It needs a clean line, since it retries nothing. A board that cannot be
 * reached at all is a `LinkError`.
 */
export async function runConformance(
  port: string,
  design: RouterDesign,
  options: ConformanceOptions = {},
): Promise<CheckResult[]> {
  const link = withLinkDefaults(options);
  const tester = new Tester(await openPort(port, link), design, link);
  const results: CheckResult[] = [];
  const attempt = async <T>(name: string, check: () => Promise<T>): Promise<T | undefined> => {
    let value: T | undefined;
    let problem: string | undefined;
    try {
      value = await check();
    } catch (error) {
      if (!(error instanceof Nonconformity)) throw error;
      problem = error.message;
    }
    results.push(problem === undefined ? { name } : { name, problem });
    options.onResult?.(results[results.length - 1]);
    return value;
  };
  const fromReset = <T>(name: string, check: () => Promise<T>): Promise<T | undefined> =>
    attempt(name, async () => {
      await tester.hello();
      const unfit = unfitFor(tester.greeting, design);
      if (unfit) throw new LinkError(unfit);
      await tester.reset();
      return check();
    });
  try {
    if (options.justStarted) await attempt(NO_SESSION, () => withoutSession(tester));
    const script = await fromReset(BASELINE, () =>
      baseline(tester, options.inputs ?? busyInputs(design, SCRIPT_TICKS)),
    );
    if (script)
      for (const [name, check] of Object.entries(CHECKS)) await fromReset(name, () => check(tester, script));
    return results;
  } finally {
    await tester.close();
  }
}
