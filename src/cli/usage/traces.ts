import type { Command } from 'commander';
import {
  addRunFlags,
  addStudyFlags,
  addTrafficFlags,
  addVerdictFlags,
  addViewFlags,
  addWaveformFlags,
  choice,
  compareOption,
  decimal,
  jsonOption,
  packetsOption,
  repeated,
  wholeNumber,
} from '../flags.js';
import { lazily } from './lazily.js';

export function addTraceCommands(program: Command): void {
  program.commandsGroup('Watch and compare runs:');

  addWaveformFlags(
    addViewFlags(
      addVerdictFlags(
        addRunFlags(addStudyFlags(addTrafficFlags(program.command('monitor'))).addOption(packetsOption())),
      ),
    ),
  )
    .description('watch a run live, or play a recording')
    .argument('<network|trace|vcd>', 'without --cycles, a network runs until you quit')
    .option('--at <cycle>', 'start paused at this cycle', wholeNumber(0))
    .option('--break <where>', 'pause at CYCLE, or at a flit: 0xPATTERN [NODE [PORT]]; repeatable', repeated)
    .option(
      '--speed <cycles>',
      'cycles a second (default: full speed live, 30 for a recording)',
      decimal(0.1, 1e9),
    )
    .option('--exit', 'close when the run ends')
    .option('--scope <path>', "the router's scope in a VCD")
    .action(lazily(() => import('../commands/monitor.js')));

  addWaveformFlags(addViewFlags(program.command('diff')))
    .description('find the first divergence of two traces or VCDs')
    .argument('<first>')
    .argument('<second>')
    .addOption(compareOption('what must agree'))
    .option('--scope <path>', 'a scope of the VCDs; twice for one of each', repeated)
    .option('--cycles <n>', 'compare only this many cycles', wholeNumber(1))
    .addOption(jsonOption())
    .action(lazily(() => import('../commands/diff.js')));

  program
    .command('export')
    .description("write a trace's flits, pins or internal signals as text")
    .argument('<trace>')
    .addOption(
      choice('--format <format>', "of the text (default: by --out's extension, or jsonl)", [
        'jsonl',
        'csv',
        'vcd',
      ]),
    )
    .option('--node <x,y>', 'only this node; repeatable', repeated)
    .option('--from <cycle>', 'the first cycle', wholeNumber(0))
    .option('--to <cycle>', 'the last cycle', wholeNumber(0))
    .option(
      '--signal <name>',
      "in a VCD, also these signals of the Verilog's netlist; * matches anything; repeatable",
      repeated,
    )
    .option('--chip <chip.yaml>', 'for --signal: where the design of a trace is')
    .option('--out <file>', 'where the text goes (default: standard output)')
    .action(lazily(() => import('../commands/export.js')));

  addWaveformFlags(program.command('import'))
    .description('turn a VCD, an IRSIM command file or a CSV into a pin-level vector')
    .argument('<file>')
    .requiredOption('--out <file>', 'where the vector goes')
    .option('--scope <path>', "the router's scope in a VCD (default: the one that has its pins)")
    .addOption(choice('--format <format>', 'of the file (default: by the file)', ['vcd', 'irsim', 'csv']))
    .addOption(choice('--radix <radix>', "of a CSV's plain numbers", ['bin', 'oct', 'dec', 'hex']))
    .option('--missing <pin>', 'the file may lack this pin; repeatable', repeated)
    .option('--cycles <n>', 'import only this many cycles of the clock', wholeNumber(1))
    .addOption(jsonOption())
    .action(lazily(() => import('../commands/import.js')));
}
