import { Option, type Command } from 'commander';
import {
  addFarmFlags,
  addRunFlags,
  addStudyFlags,
  addTrafficFlags,
  addVerdictFlags,
  addViewFlags,
  packetsOption,
  seedOption,
  wholeNumber,
} from '../flags.js';
import { lazily } from './lazily.js';

/** Takes shared flags away from a command that has no use for them. */
function without(command: Command, ...names: string[]): Command {
  return Object.assign(command, {
    options: command.options.filter((option) => !names.includes(option.name())),
  });
}

const sampleOption = (): Option =>
  new Option('--sample <faults>', 'with --gates: take only so many faults, at random').argParser(
    wholeNumber(1),
  );

export function addSuiteCommands(program: Command): void {
  program.commandsGroup('Test a router:');

  program
    .command('init')
    .description('start a project with a network, a vector and editor schemas')
    .argument('[folder]', 'where the files go (default: the current folder)')
    .option('--chip <chip>', 'the router: a bundled chip', 'starp')
    .action(lazily(() => import('../commands/init.js')));

  without(addRunFlags(program.command('check')), ...'trace sync compare board-option'.split(' '))
    .description('send a packet from each port of your design, and say which line of chip.yaml looks wrong')
    .argument('<chip>', 'a chip.yaml')
    .action(lazily(() => import('../commands/check.js')));

  addViewFlags(addFarmFlags(addVerdictFlags(addRunFlags(program.command('test')))))
    .description('replay vector files or folders')
    .argument('[paths...]', 'vector files or folders (default: the bundled suites)')
    .option('-t, --filter <text>', 'only vectors whose name or file contains this')
    .option(
      '--update',
      'first record the expectations marked `recorded: true`, and give some to vectors that have none',
    )
    .option('--junit <file>', 'write a JUnit report')
    .option('--out <folder>', 'where a failure on a board leaves its traces', 'flitrig-out')
    .action(lazily(() => import('../commands/test.js')));

  without(addRunFlags(program.command('coverage')), 'trace')
    .description('show what a suite makes the router under test do, and list the holes')
    .argument('[paths...]', 'vector files or folders (default: the bundled suites)')
    .action(lazily(() => import('../commands/coverage.js')));

  without(
    addFarmFlags(addRunFlags(program.command('grade'))),
    ...'board board-option baud sync trace fault latency simulator power-up timeout'.split(' '),
  )
    .description('inject every fault into the router under test, and list those that a suite misses')
    .argument('[paths...]', 'vector files or folders (default: the bundled suites)')
    .option(
      '--gates',
      'inject stuck-at faults and missing resets inside the Verilog, in place of faults at the pins',
    )
    .addOption(sampleOption())
    .option(
      '--search <times>',
      'look for the missed faults so many times as long as the suite runs (default: 10)',
      wholeNumber(0, 10_000),
    )
    .option('--seed <n>', 'seeds the sample and the search (default: 1)', wholeNumber(0, 2 ** 32 - 1))
    .action(lazily(() => import('../commands/grade.js')));

  without(addRunFlags(program.command('diagnose')), 'trace', 'sync', 'compare')
    .description(
      'find the stuck net or missing reset that explains a failing board, with its line of Verilog',
    )
    .argument('[paths...]', 'vector files or folders (default: the bundled suites)')
    .action(lazily(() => import('../commands/diagnose.js')));

  without(addFarmFlags(addRunFlags(program.command('generate'))), 'trace', 'fault', 'shard')
    .description('write seeded vectors that close the holes of a suite')
    .argument('<network>', 'a network file')
    .argument('[paths...]', 'the suite so far')
    .requiredOption('--out <folder>', 'where the vectors go; no file is replaced')
    .option('--name <stem>', 'their files are STEM-1.yaml and so on', 'generated')
    .option('--node <x,y>', 'the node under test (default: the middle one)')
    .addOption(seedOption('packets'))
    .option('--patience <rounds>', 'stop after so many rounds in a row that add nothing', wholeNumber(1), 200)
    .option('--faults', 'also aim at the faults that `flitrig grade` finds missed')
    .option('--gates', 'aim at the faults that `flitrig grade --gates` finds missed, and at nothing else')
    .addOption(sampleOption())
    .action(lazily(() => import('../commands/generate.js')));

  without(
    addRunFlags(addStudyFlags(addTrafficFlags(program.command('shrink'), 10_000)).addOption(packetsOption())),
    'trace',
  )
    .description('cut a vector or a run that fails on a board to a minimal vector that fails in the same way')
    .argument('<vector|network>', 'a network takes the traffic flags of `run`')
    .option('--out <file>', 'where the minimal vector goes', 'flitrig-out/shrunk.yaml')
    .action(lazily(() => import('../commands/shrink.js')));
}
