import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Builder, TestSuite } from 'junit-report-builder';
import { failureLines, failurePlace, inconclusiveLines, unjudgedLines } from '../base/failure-text.js';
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

/** A JUnit report, with a suite for each folder. `problems` are errors that belong to no vector. */
export function junitReport(
  results: readonly VectorResult[],
  problems: readonly string[] = [],
  shard?: Shard,
): string {
  const builder = junit.newBuilder();
  const suites = new Map<string, TestSuite>();
  for (const result of results) {
    const { name, file, status, seconds, failure, reason = '' } = result;
    const folder = xmlText(dirname(file));
    const suite = suites.get(folder) ?? builder.testSuite().name(folder);
    if (shard && !suites.has(folder)) suite.property('shard', `${shard.index}/${shard.count}`);
    suites.set(folder, suite);
    const test = suite
      .testCase()
      .className(folder)
      .name(xmlText(name))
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
  const own = problems.length > 0 ? builder.testSuite().name('flitrig') : undefined;
  for (const [index, problem] of problems.entries())
    own
      ?.testCase()
      .className('flitrig')
      .name(`set-up ${index + 1}`)
      .error(xmlText(problem), 'usage');
  return builder.build();
}
