import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { generateVectors, type SearchProgress } from '../../assurance/generate.js';
import { recordSuites, routerName, sameRouter } from '../../assurance/router-suites.js';
import { moveNetwork } from '../../assurance/vector-text.js';
import { InputError } from '../../base/errors.js';
import { failureLines } from '../../base/failure-text.js';
import { writeOutputFile } from '../../base/output-file.js';
import { plural } from '../../base/text.js';
import { YamlSource } from '../../base/yaml/source.js';
import { middleRouter } from '../../run/netlist-nodes.js';
import { hasModel, nodeUnderTest } from '../../run/placement.js';
import { loadSuite } from '../../vectors/files/discovery.js';
import { readNetwork } from '../../vectors/files/network-file.js';
import type { RunFlags } from '../flags.js';
import { withStatusLine } from '../progress.js';
import { printCoverage, withBench } from '../suite-setup.js';
import { EXIT, print, printJson, printVerdict } from '../terminal.js';

interface GenerateFlags extends RunFlags {
  readonly out: string;
  readonly name: string;
  readonly node?: string;
  readonly seed: number;
  readonly patience: number;
  readonly faults?: boolean;
}

/** The first names of the form NAME-1.yaml that no file has. */
function freeFiles({ out, name }: GenerateFlags, count: number): string[] {
  const files: string[] = [];
  for (let number = 1; files.length < count; number++) {
    const file = join(out, `${name}-${number}.yaml`);
    if (!existsSync(file)) files.push(file);
  }
  return files;
}

function describeSearch({ rounds, idle, coverage }: SearchProgress, patience: number): string {
  const sum = (key: 'covered' | 'total'): number =>
    Object.values(coverage).reduce((all, kind) => all + kind[key], 0);
  return `round ${rounds + 1}: ${sum('covered')} of ${sum('total')} points covered; it ends after ${patience - idle} more that add none`;
}

export default function generate(
  networkFile: string,
  paths: string[],
  flags: GenerateFlags,
): Promise<number> {
  const source = YamlSource.open(networkFile);
  const network = readNetwork(source, []);
  const suite =
    paths.length > 0 ? loadSuite(paths).filter((vector) => sameRouter(vector.network, network)) : [];
  const [file] = freeFiles(flags, 1);
  return withBench(flags, async (bench) => {
    if (bench.choices.length > 0 && hasModel(network))
      throw new InputError(
        `${network.chip.name} has a model, so generate needs no --board; give that to flitrig test`,
      );
    const node = nodeUnderTest(
      bench,
      network,
      flags.node === undefined ? middleRouter(network) : network.topology.locate(flags.node),
    );
    const existing = (await recordSuites(suite, bench)).suites.flatMap(({ recordings }) => recordings);
    const config = moveNetwork(source.value, dirname(networkFile), dirname(file));
    const { seed, patience, faults } = flags;
    const plan = { network, config, file, node, seed, patience, faults, existing };
    const { texts, coverage, missed, failure } = await withStatusLine(
      (progress: SearchProgress) => describeSearch(progress, patience),
      (onRound) => generateVectors({ ...plan, onRound }, bench),
    );
    const files = freeFiles(flags, texts.length);
    files.forEach((path, i) => writeOutputFile(path, [texts[i]]));

    const exitCode = failure ? EXIT.routerWrong : EXIT.passed;
    if (flags.json) {
      printJson({ exitCode, files, coverage, missed: faults && missed.map(({ fault }) => fault), failure });
      return exitCode;
    }
    print(...files.map((path) => `wrote ${path}`));
    print(`${routerName(network)}: ${plural(existing.length, 'earlier vector')} and ${files.length} new`);
    printCoverage(coverage);
    print(...missed.map(({ description }) => `  still missed: ${description}`));
    if (failure) printVerdict('FAIL', 'red', `${files.at(-1)}: ${failureLines(failure)[0]}`);
    return exitCode;
  });
}
