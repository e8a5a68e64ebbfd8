import { createRequire } from 'node:module';
import { basename, dirname } from 'node:path';
import type { Builder, TestSuite } from 'junit-report-builder';
import { failureLines, failurePlace, inconclusiveLines, unjudgedLines } from '../base/failure-text.js';
import { groupBy } from '../base/groups.js';
import { plural, printable } from '../base/text.js';
import type { Shard } from '../farm/shard.js';
import { routerName } from '../run/board-monitor.js';
import type { VectorResult } from './suite.js';

// The package's types describe a default export that its CommonJS build does not have.
const junit = createRequire(import.meta.url)('junit-report-builder') as Builder;

/** XML has no way to write half a surrogate pair, which a YAML escape can make. */
const xmlText = (text: string): string => Buffer.from(printable(text)).toString();

/** The builder guards only the first `]]>` of a CDATA section, and a second would end it. */
const sectionText = (text: string): string => xmlText(text).replaceAll(']]>', ']]\\u003e');

/** What passed, so that a pass on the model cannot be taken for one on a board. */
function subjects({ boards, ranOn }: VectorResult): string[] {
  if (boards.length === 0) return ['on the model alone'];
  return boards.map((report) => {
    const { port, flits, checkedPins } = report;
    const board = ranOn ? `${ranOn.port} on ${ranOn.worker}` : port;
    return `board ${board} at ${routerName(report)}: ${plural(flits, 'flit')}, ${plural(checkedPins, 'pin value')} checked`;
  });
}

/** The class of the cases that belong to no vector. */
const OWN = 'flitrig';

type Case = Pick<VectorResult, 'name' | 'file'>;

/**
 * A name for each case that no other in its folder has, since CI servers merge cases that share a class and a name. A
 * name that is shared gains its file's, and then a number if that is not enough.
 */
export function uniqueNames(cases: readonly Case[]): string[] {
  const keyOf = ({ name, file }: Case): string => JSON.stringify([dirname(file), name].map(xmlText));
  const sharing = groupBy(cases, keyOf);
  const taken = new Set(sharing.keys());
  return cases.map((each) => {
    if (sharing.get(keyOf(each))?.length === 1) return each.name;
    for (let count = 1; ; count++) {
      const name = `${each.name} (${basename(each.file)}${count > 1 ? `, ${count}` : ''})`;
      const key = keyOf({ name, file: each.file });
      if (taken.has(key)) continue;
      taken.add(key);
      return name;
    }
  });
}

/**
 * A JUnit report, with a suite for each folder. `problems` are errors that belong to no vector. `unfinished` says that
 * the run did not reach its end, and why; it is empty if that is not known.
 */
export function junitReport(
  results: readonly VectorResult[],
  problems: readonly string[] = [],
  shard?: Shard,
  unfinished?: string,
): string {
  const errors = problems.map((message, i) => ({ name: `set-up ${i + 1}`, type: 'usage', message }));
  if (unfinished !== undefined)
    errors.push({
      name: 'run',
      type: 'unfinished',
      message: `the run did not finish${unfinished && `: ${unfinished}`}`,
    });
  const names = uniqueNames([...results, ...errors.map(({ name }) => ({ name, file: `${OWN}/${OWN}` }))]);
  const builder = junit.newBuilder();
  const suites = new Map<string, TestSuite>();
  for (const [index, result] of results.entries()) {
    const { file, status, seconds, failure, reason = '' } = result;
    const folder = xmlText(dirname(file));
    const suite = suites.get(folder) ?? builder.testSuite().name(folder);
    if (shard && !suites.has(folder)) suite.property('shard', `${shard.index}/${shard.count}`);
    suites.set(folder, suite);
    const test = suite
      .testCase()
      .className(folder)
      .name(xmlText(names[index]))
      .file(xmlText(file))
      .time(Number(seconds.toFixed(3)));
    if (failure) {
      const lines = failureLines(failure).map(xmlText);
      test
        .failure(lines[0], failure.kind)
        .stacktrace([failurePlace(file, failure), ...lines].map(sectionText).join('\n'));
    } else if (status === 'inconclusive') {
      const lines = inconclusiveLines(result);
      test.error(
        xmlText(reason),
        'inconclusive',
        [failurePlace(file, result.observed), ...lines].map(sectionText).join('\n'),
      );
    } else if (status === 'error') test.error(xmlText(reason), 'link');
    else if (status === 'skipped') test.skipped().standardOutput(sectionText(reason));
    else
      test.standardOutput(
        [...subjects(result), ...unjudgedLines(result.unjudged)].map(sectionText).join('\n'),
      );
  }
  // A reader of the report alone must not take these for a pass.
  const own = errors.length > 0 ? builder.testSuite().name(OWN) : undefined;
  for (const [index, { type, message }] of errors.entries())
    own
      ?.testCase()
      .className(OWN)
      .name(names[results.length + index])
      .error(xmlText(message), type);
  return builder.build();
}
