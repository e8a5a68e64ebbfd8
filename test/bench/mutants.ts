/**
 * The share of observable one-line bugs in the bundled routers' Verilog that fail their chip's suite.
 *
 * - MUTANTS: how many for each chip. MUTANTS_SEED: which ones.
 * - MUTANTS_CHIP, MUTANTS_KIND: only these, with commas between. Stuck cells have so few sites that they need this.
 * - MUTANTS_CYCLES: the least length of each chip's legal episodes.
 * - MUTANTS_ALL=1: lists every mutant.
 */
import { crc32 } from 'node:zlib';
import { CHIPS } from '../../src/chips/registry.js';
import { Dice } from '../hunt/dice.js';
import { defaultRouter, diffOf } from '../mutants/mutant.js';
import { schemaOf } from '../mutants/schema.js';
import { drawMutants, KINDS, type DrawnMutant } from '../mutants/sites.js';
import { tryMutants, type Fate, type Finding } from '../mutants/trial.js';
import { goal, inScratch, report } from './support.js';

type Tried = DrawnMutant & Finding & { readonly chip: string };

const GOAL = 0.98;
const HEADINGS: Record<Fate, string> = {
  survived: 'Survivors',
  cycle: 'Survivors that fail at --compare cycle, and may change only timing',
  error: 'Ended the suite with an error',
  noise: 'Shown only by noise on the pins',
  unseen: 'Never shown',
  oscillates: 'Logic that does not settle',
  caught: 'Caught',
};
const COLUMNS: Fate[] = ['caught', 'cycle', 'survived', 'error', 'noise', 'unseen', 'oscillates'];

function numberIn(name: string, fallback: number): number {
  const value = Number(process.env[name] || fallback);
  if (!Number.isInteger(value) || value < 1) throw new Error(`${name} must be a whole number from 1`);
  return value;
}

function choicesIn(name: string, all: readonly string[]): readonly string[] {
  const chosen = process.env[name] ? process.env[name].split(',') : all;
  if (chosen.some((choice) => !all.includes(choice))) throw new Error(`${name} takes ${all.join(', ')}`);
  return chosen;
}

const having = (tried: readonly Tried[], ...fates: Fate[]) =>
  tried.filter(({ fate }) => fates.includes(fate));
const observable = (tried: readonly Tried[]) => having(tried, 'caught', 'cycle', 'survived', 'error').length;
const percent = (part: number, whole: number) => (whole ? `${((100 * part) / whole).toFixed(1)}%` : '-');

function printTable(tried: readonly Tried[], key: 'chip' | 'kind', names: readonly string[]) {
  const print = (name: string, cells: (string | number)[]) =>
    console.log(`  ${name.padEnd(9)}${cells.map((cell) => String(cell).padStart(11)).join('')}`);
  const row = (name: string, own: readonly Tried[]) => {
    const counts = COLUMNS.map((fate) => having(own, fate).length);
    print(name, [own.length, observable(own), ...counts, percent(counts[0], observable(own))]);
  };
  print(key, ['mutants', 'observable', ...COLUMNS, 'share']);
  for (const name of names)
    row(
      name,
      tried.filter((each) => each[key] === name),
    );
  row('all', tried);
  console.log();
}

function printMutants(tried: readonly Tried[], fate: Fate) {
  const listed = having(tried, fate);
  if (listed.length > 0) console.log(`\n${HEADINGS[fate]}`);
  for (const mutant of listed) {
    const [place, ...lines] = diffOf(mutant);
    console.log([`  ${mutant.chip}, ${mutant.kind}, ${place}`, ...lines, ...mutant.evidence].join('\n    '));
  }
}

export async function mutants() {
  const [count, seed] = [numberIn('MUTANTS', 40), numberIn('MUTANTS_SEED', 1)];
  const chips = choicesIn(
    'MUTANTS_CHIP',
    CHIPS.map(({ name }) => name),
  );
  const kinds = choicesIn('MUTANTS_KIND', KINDS);
  const leastCycles = numberIn('MUTANTS_CYCLES', 100_000);
  console.log(`One-line mutants of the routers' Verilog against the bundled suites, seed ${seed}`);

  const tried: Tried[] = [];
  for (const chip of chips) {
    const started = performance.now();
    const design = defaultRouter(chip);
    // A chip has dice of its own, so that it gets the same mutants and stimulus when it runs alone.
    const [forSites, dice] = [0, 1].map((use) => new Dice(seed, crc32(chip), use));
    const { sites, mutants: drawn } = await drawMutants(design.hdl(), forSites, count, kinds);
    if (drawn.length === 0) continue;
    const { findings, vectors, cycles, resets } = await inScratch((folder) =>
      tryMutants(schemaOf(design, drawn, folder), drawn.length, { dice, cycles: leastCycles }),
    );
    tried.push(...drawn.map((mutant, index) => ({ chip, ...mutant, ...findings[index] })));
    const seconds = ((performance.now() - started) / 1000).toFixed(0);
    console.log(
      `  ${chip}: ${sites} sites, ${vectors} vectors, a soak of ${cycles} cycles and ${resets} resets, ${seconds} s`,
    );
  }

  const fates: Fate[] = process.env.MUTANTS_ALL === '1' ? COLUMNS : ['survived', 'cycle', 'error', 'noise'];
  for (const fate of fates) printMutants(tried, fate);
  console.log();
  printTable(tried, 'kind', kinds);
  printTable(tried, 'chip', chips);
  const caught = having(tried, 'caught');
  report(
    'caught mutants that the soak shows too',
    percent(caught.filter(({ soaked }) => soaked).length, caught.length),
  );
  report(
    'observable mutants that fail at --compare cycle',
    percent(having(tried, 'caught', 'cycle').length, observable(tried)),
  );
  const met = caught.length / observable(tried) >= GOAL;
  goal(
    'observable mutants that fail their suite',
    percent(caught.length, observable(tried)),
    `at least ${100 * GOAL}%`,
    met,
  );
}
