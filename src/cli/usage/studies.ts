import type { Command } from 'commander';
import {
  addFarmFlags,
  addRunFlags,
  addStudyFlags,
  addTrafficFlags,
  addVerdictFlags,
  decimal,
  jsonOption,
  packetsOption,
  repeated,
  seedOption,
  wholeNumber,
} from '../flags.js';
import { lazily } from './lazily.js';

export function addStudyCommands(program: Command): void {
  program.commandsGroup('Study a network:');

  addVerdictFlags(addRunFlags(addStudyFlags(addTrafficFlags(program.command('run'), 10_000))))
    .description('run seeded traffic on a network')
    .argument('<network>', 'a network file')
    .addOption(packetsOption())
    .option('--channels <file>', 'write the flits on each channel as CSV')
    .action(lazily(() => import('../commands/run.js')));

  addFarmFlags(addStudyFlags(addTrafficFlags(program.command('sweep'), 10_000, false)))
    .description('measure latency against load, and find where the network saturates')
    .argument('<network>', 'a network file')
    .option('--loads <list>', '0.1,0.2 or FROM:TO:STEP (default: rising until it saturates)')
    .option('--vary <key=a,b>', "a curve for each value of one of the chip's options; repeatable", repeated)
    .option('--seeds <n>', 'runs at each load', wholeNumber(1, 1000), 3)
    .option('--csv <file>', 'write the points as CSV')
    .option('--svg <file>', 'write a plot as SVG')
    .addOption(jsonOption())
    .action(lazily(() => import('../commands/sweep.js')));

  program
    .command('deadlock')
    .description("check a network's channel dependency graphs for a cycle, without running it")
    .argument('<network>', 'a network file')
    .addOption(jsonOption())
    .action(lazily(() => import('../commands/deadlock.js')));

  program
    .command('bus')
    .description(
      'study a torus with segmented reconfigurable buses: steps, delays, best length and alignment',
    )
    .option('--size <n>', 'nodes along a side', wholeNumber(4, 200), 60)
    .option('--segment <nodes>', 'the length of a segment (default: the best)', wholeNumber(2, 200))
    .option(
      '--shift <nodes>',
      'between the segments of adjacent rows (default: the best)',
      wholeNumber(0, 200),
    )
    .option(
      '--offset <nodes>',
      'between those of rows and of columns (default: the best)',
      wholeNumber(0, 200),
    )
    .option('--buffers <packets>', 'in a node (default: 5; 10 with segments)', wholeNumber(2))
    .option('--permutations <n>', 'random permutations to route', wholeNumber(1, 10_000), 10)
    .addOption(seedOption('permutations'))
    .option('--link-length <um>', 'from a node to the next, in micrometres', decimal(1, 1e6), 1000)
    .option('--sheet-resistance <ohms>', 'of the wires, a square', decimal(0, 1000), 0.05)
    .addOption(jsonOption())
    .action(lazily(() => import('../commands/bus.js')));
}
