import { basename, extname } from 'node:path';
import { InputError } from '../../base/errors.js';
import { MAX_QUEUED_WORDS } from '../../base/file-limits.js';
import { thousands } from '../../base/text.js';
import { YamlSource } from '../../base/yaml/source.js';
import type { Network } from '../../core/network.js';
import { queuedWords } from '../../traffic/bursts.js';
import { onlySends, partsOf, type Step, type Vector } from '../vector.js';
import { readNetwork } from './network-file.js';
import { vectorSchema } from './schema.js';
import { readNamedFile, readStep } from './step-reader.js';

/** No router could fail the vector. `test --update` gives such a one its expectations. */
export class ChecksNothing extends InputError {}

/**
 * Reads a vector file, and checks its steps against the network.
 *
 * @throws {@link InputError} with the file and line at fault, also if the vector checks nothing.
 */
export function loadVector(file: string): Vector {
  return readVector(YamlSource.open(file));
}

/** As {@link loadVector}, from text. `file` names it in messages, and the paths in it start from there. */
export function parseVector(text: string, file = 'vector.yaml'): Vector {
  return readVector(new YamlSource(text, file));
}

export function readVector(source: YamlSource): Vector {
  const { file } = source;
  const document = source.parse([], vectorSchema);
  const network = networkOf(source, document.network);
  const underTest = source.within(['under-test'], () =>
    document['under-test'] === undefined
      ? network.topology.firstRouter
      : network.topology.locate(document['under-test']),
  );
  let queued = 0;
  const steps = document.steps.map((_, i): Step => {
    const [action, place] = [readStep(source, network, underTest, ['steps', i]), source.place(['steps', i])];
    // A short vector can name a long program many times.
    if (action.kind === 'traffic') for (const each of action.steps) queued += queuedWords(network, each);
    else if ('job' in action) queued += action.job.length;
    if (queued > MAX_QUEUED_WORDS)
      throw new InputError(`the steps so far queue more than ${thousands(MAX_QUEUED_WORDS)} words`, place);
    return { ...action, line: place.line };
  });
  if (!partsOf(steps).some((part) => checksSomething(part.steps, network))) {
    const first = steps.findIndex(({ kind }) => kind === 'run' || kind === 'expect');
    throw steps[first]?.kind === 'expect'
      ? new ChecksNothing(
          'this vector checks nothing, since no time has passed by this expect: put `run: idle` before it',
          source.place(['steps', first]),
        )
      : new ChecksNothing('this vector checks nothing: add an expect after a run', source.place(['steps']));
  }
  const name = String(document.name ?? basename(file, extname(file)));
  return { name, file, network, underTest, steps, timing: document.timing };
}

function networkOf(source: YamlSource, given: unknown): Network {
  if (typeof given !== 'string') return readNetwork(source, ['network']);
  const { file, text } = readNamedFile(source, ['network'], given);
  return readNetwork(new YamlSource(text, file, source.files), []);
}

/**
 * Whether a router could make some step fail. The scoreboard of one that is alone judges all that it is given, and the
 * packets of `traffic` must arrive unless a reset cuts them off.
 */
function checksSomething(steps: readonly Step[], { design }: Network): boolean {
  let [hasRun, isJudged] = [false, false];
  return steps.some((step, index) => {
    if (step.kind === 'traffic') {
      hasRun = true;
      const runsOut =
        steps.at(-1)?.kind !== 'reset' ||
        steps.slice(index).some((later) => later.kind === 'run' && later.until === 'idle');
      return runsOut && (design.alone !== undefined || onlySends(steps));
    }
    isJudged ||= design.alone !== undefined && 'job' in step;
    if (step.kind === 'run') {
      hasRun ||= step.until !== 0;
      return (isJudged && step.until !== 0) || step.until === 'deadlock' || step.until === 'livelock';
    }
    if (step.kind === 'table') {
      hasRun = true;
      return step.table.checkedBits > 0;
    }
    if (step.kind !== 'expect') return false;
    const { expectation } = step;
    if (expectation.kind === 'pins') return expectation.pins.some(([, { mask }]) => mask !== 0n);
    return hasRun && (expectation.kind !== 'words' || expectation.words.some(({ mask }) => mask !== 0n));
  });
}
