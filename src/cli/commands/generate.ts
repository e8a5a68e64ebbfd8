import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { generateForGates, type GatePlan } from '../../assurance/gates/generate-gates.js';
import { generateVectors, type SearchProgress } from '../../assurance/generate.js';
import { recordSuites, routerName, sameRouter } from '../../assurance/router-suites.js';
import { moveNetwork } from '../../assurance/vector-text.js';
import { InputError } from '../../base/errors.js';
import { failureLines } from '../../base/failure-text.js';
import { writeOutputFile } from '../../base/output-file.js';
import { plural, thousands } from '../../base/text.js';
import { YamlSource } from '../../base/yaml/source.js';
import { openExecutor } from '../../farm/open-executor.js';
import type { Bench } from '../../run/bench.js';
import { middleRouter } from '../../run/netlist-nodes.js';
import { hasModel, nodeUnderTest } from '../../run/placement.js';
import { loadSuite } from '../../vectors/files/discovery.js';
import { readNetwork } from '../../vectors/files/network-file.js';
import type { FarmFlags, RunFlags } from '../flags.js';
import { percent } from '../gate-report.js';
import { withStatusLine } from '../progress.js';
import { farmOptions } from '../run-options.js';
import { printCoverage, withBench } from '../suite-setup.js';
import { EXIT, print, printJson, printVerdict } from '../terminal.js';

interface GenerateFlags extends RunFlags, FarmFlags {
  readonly out: string;
  readonly name: string;
  readonly node?: string;
  readonly seed: number;
  readonly patience: number;
  readonly faults?: boolean;
  readonly gates?: boolean;
  readonly sample?: number;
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

function save(flags: GenerateFlags, texts: readonly string[]): string[] {
  const files = freeFiles(flags, texts.length);
  files.forEach((path, i) => writeOutputFile(path, [texts[i]]));
  return files;
}

async function forGates(
  given: Pick<GatePlan, 'setting' | 'file' | 'suite'>,
  flags: GenerateFlags,
  bench: Bench,
): Promise<number> {
  const { seed, patience, sample, compare, quietWindow } = flags;
  const plan = {
    ...given,
    ...farmOptions(flags),
    seed,
    patience,
    sample,
    compare,
    quietWindow,
    fixed: flags.node !== undefined,
  };
  const executor = openExecutor(plan);
  const { texts, earlier, faults, failure } = await withStatusLine(String, (onProgress) =>
    generateForGates({ ...plan, onProgress }, bench, executor),
  ).finally(() => executor.close());
  const files = save(flags, texts);
  const exitCode = failure ? EXIT.routerWrong : EXIT.passed;
  if (flags.json) {
    printJson({ exitCode, files, faults, failure });
    return exitCode;
  }
  const { all, before, caught, untestable, unshown } = faults;
  print(
    ...files.map((path) => `wrote ${path}`),
    `${plural(earlier, 'earlier vector')} caught ${percent(before, all)} of ${plural(all, 'fault')}; with ${files.length} new, ${percent(caught, all)}`,
    `${thousands(untestable)} are proved untestable, and the search did not show ${thousands(unshown)}`,
  );
  if (failure) printVerdict('FAIL', 'red', `${files.at(-1)}: ${failureLines(failure)[0]}`);
  return exitCode;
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
  if (!flags.gates && (flags.sample ?? flags.workers ?? flags.queue) !== undefined)
    throw new InputError('--sample, --workers and --queue need --gates');
  if (flags.gates && (flags.faults || flags.board))
    throw new InputError('--gates works on the Verilog alone, and takes neither --faults nor --board');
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
    const config = moveNetwork(source.value, dirname(networkFile), dirname(file));
    if (flags.gates) return forGates({ setting: { network, config, node }, file, suite }, flags, bench);
    const existing = (await recordSuites(suite, bench)).suites.flatMap(({ recordings }) => recordings);
    const { seed, patience, faults } = flags;
    const plan = { network, config, file, node, seed, patience, faults, existing };
    const { texts, coverage, missed, failure } = await withStatusLine(
      (progress: SearchProgress) => describeSearch(progress, patience),
      (onRound) => generateVectors({ ...plan, onRound }, bench),
    );
    const files = save(flags, texts);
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
