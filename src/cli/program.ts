import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { PACKAGE_WIRINGS } from '../board/rtl/options.js';
import { packageFile } from '../core/package-files.js';
import {
  addFarmFlags,
  addRunFlags,
  addStudyFlags,
  addTrafficFlags,
  addViewFlags,
  baudOption,
  chipOption,
  compareOption,
  decimal,
  latencyOption,
  packetsOption,
  queueOption,
  repeated,
  simulatorOption,
  wholeNumber,
} from './flags.js';
import { addWaveformFlags } from './waveform-flags.js';

const EXIT_CODES = `
Exit codes:
  0  passed
  1  the router was wrong: a mismatch, a failed expectation, a deadlock
  2  bad input or usage, or nothing was tested
  3  the board or the link failed`;

/** A command's module is loaded when it runs, so that --help and usage errors are quick. */
function lazily<A extends unknown[]>(
  load: () => Promise<{ default: (...args: A) => Promise<number> | number }>,
): (...args: A) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load()).default(...args);
  };
}

/** Takes shared flags away from a command that has no use for them. */
function without(command: Command, ...names: string[]): Command {
  return Object.assign(command, {
    options: command.options.filter((option) => !names.includes(option.name())),
  });
}

/** A usage error repeats the word at fault, which may be a queue's address. */
const withoutPasswords = (text: string): string => text.replace(/(rediss?:\/\/).*@/gi, '$1***@');

export function createProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as Record<
    string,
    string
  >;
  const program = new Command('flitrig')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .addHelpText('after', EXIT_CODES);

  program
    .command('init')
    .description('start a project with a network, a vector and editor schemas')
    .argument('[folder]', 'default: the current one')
    .option('--chip <chip>', 'the router', 'starp')
    .action(lazily(() => import('./commands/init.js')));

  addViewFlags(addFarmFlags(addRunFlags(program.command('test'))))
    .description('replay vector files or folders')
    .argument('[paths...]', 'default: the bundled suites')
    .option('-t, --filter <text>', 'only vectors whose name or file contains this')
    .option(
      '--update',
      'first record the expectations marked `recorded: true`, and give some to vectors that have none',
    )
    .option('--junit <file>', 'write a JUnit report')
    .option('--out <folder>', 'where a failure on a board leaves its traces', 'flitrig-out')
    .action(lazily(() => import('./commands/test.js')));

  addRunFlags(addStudyFlags(addTrafficFlags(program.command('run'), 10_000)))
    .description('run seeded traffic on a network')
    .argument('<network>', 'a network file')
    .addOption(packetsOption())
    .option('--channels <file>', 'write the flits on each channel as CSV')
    .action(lazily(() => import('./commands/run.js')));

  addFarmFlags(addStudyFlags(addTrafficFlags(program.command('sweep'), 10_000, false)))
    .description('measure latency against load, and find where the network saturates')
    .argument('<network>', 'a network file')
    .option('--loads <list>', '0.1,0.2 or FROM:TO:STEP (default: rising until it saturates)')
    .option('--vary <key=a,b>', "a curve for each value of one of the chip's options; repeatable", repeated)
    .option('--seeds <n>', 'runs at each load', wholeNumber(1, 1000), 3)
    .option('--csv <file>', 'write the points')
    .option('--svg <file>', 'write a plot')
    .option('--json', 'print one JSON document')
    .action(lazily(() => import('./commands/sweep.js')));

  program
    .command('deadlock')
    .description("check a network's channel dependency graphs for a cycle, without running it")
    .argument('<network>', 'a network file')
    .option('--json', 'print one JSON document')
    .action(lazily(() => import('./commands/deadlock.js')));

  program
    .command('bus')
    .description(
      'study a torus with segmented reconfigurable buses: steps, delays, best length and alignment',
    )
    .option('--size <n>', 'nodes along a side', wholeNumber(4, 200), 60)
    .option('--segment <nodes>', 'default: the best', wholeNumber(2, 200))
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
    .option('--seed <n>', 'seed of the permutations', wholeNumber(0, 2 ** 32 - 1), 1)
    .option('--link-length <um>', 'from a node to the next, in micrometres', decimal(1, 1e6), 1000)
    .option('--sheet-resistance <ohms>', 'of the wires, a square', decimal(0, 1000), 0.05)
    .option('--json', 'print one JSON document')
    .action(lazily(() => import('./commands/bus.js')));

  addWaveformFlags(
    addViewFlags(
      addRunFlags(addStudyFlags(addTrafficFlags(program.command('monitor'))).addOption(packetsOption())),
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
    .action(lazily(() => import('./commands/monitor.js')));

  addWaveformFlags(addViewFlags(program.command('diff')))
    .description('find the first divergence of two traces or VCDs')
    .argument('<first>')
    .argument('<second>')
    .addOption(compareOption('what must agree'))
    .option('--scope <path>', 'a scope of the VCDs; twice for one of each', repeated)
    .option('--cycles <n>', 'compare only this many cycles', wholeNumber(1))
    .option('--json', 'print one JSON document')
    .action(lazily(() => import('./commands/diff.js')));

  addWaveformFlags(program.command('import'))
    .description('turn a VCD, an IRSIM command file or a CSV into a pin-level vector')
    .argument('<file>')
    .requiredOption('--out <file>', 'the vector')
    .option('--scope <path>', "the router's scope in a VCD (default: the one that has its pins)")
    .addOption(new Option('--format <format>', 'default: by the file').choices(['vcd', 'irsim', 'csv']))
    .addOption(
      new Option('--radix <radix>', "of a CSV's plain numbers").choices(['bin', 'oct', 'dec', 'hex']),
    )
    .option('--missing <pin>', 'the file may lack this pin; repeatable', repeated)
    .option('--cycles <n>', 'import only this many clock edges', wholeNumber(1))
    .option('--json', 'print one JSON document')
    .action(lazily(() => import('./commands/import.js')));

  program
    .command('export')
    .description("write a trace's flits or pins as text")
    .argument('<trace>')
    .addOption(
      new Option('--format <format>', "default: by --out's extension, or jsonl").choices([
        'jsonl',
        'csv',
        'vcd',
      ]),
    )
    .option('--node <x,y>', 'only this node; repeatable', repeated)
    .option('--out <file>', 'default: standard output')
    .action(lazily(() => import('./commands/export.js')));

  without(addRunFlags(program.command('coverage')), 'trace')
    .description('show what a suite makes the router under test do, and list the holes')
    .argument('[paths...]', 'default: the bundled suites')
    .action(lazily(() => import('./commands/coverage.js')));

  without(addRunFlags(program.command('generate')), 'trace', 'fault')
    .description('write seeded vectors that close the holes of a suite')
    .argument('<network>', 'a network file')
    .argument('[paths...]', 'the suite so far')
    .requiredOption('--out <folder>', 'where the vectors go; no file is replaced')
    .option('--name <stem>', 'their files are STEM-1.yaml and so on', 'generated')
    .option('--node <x,y>', 'the node under test (default: the middle one)')
    .option('--seed <n>', 'seed of the packets', wholeNumber(0, 2 ** 32 - 1), 1)
    .option('--patience <rounds>', 'stop after so many rounds in a row that add nothing', wholeNumber(1), 200)
    .option('--faults', 'also aim at the faults that `flitrig grade` finds missed')
    .action(lazily(() => import('./commands/generate.js')));

  without(
    addFarmFlags(addRunFlags(program.command('grade'))),
    ...'board baud sync trace fault latency simulator timeout'.split(' '),
  )
    .description('inject every fault into the router under test, and list those that a suite misses')
    .argument('[paths...]', 'default: the bundled suites')
    .action(lazily(() => import('./commands/grade.js')));

  without(addRunFlags(addTrafficFlags(program.command('shrink'), 10_000)), 'trace')
    .description('cut a vector or a run that fails on a board to a minimal vector that fails in the same way')
    .argument('<vector|network>', 'a network takes the traffic flags of `run`')
    .option('--out <file>', 'the minimal vector', 'flitrig-out/shrunk.yaml')
    .action(lazily(() => import('./commands/shrink.js')));

  program
    .command('board')
    .description('serve a virtual board; the first line printed is its device path')
    .requiredOption('--chip <chip>', 'the router that it holds')
    .addOption(chipOption())
    .option('--rtl', 'simulate the Verilog bridge and router, not the model')
    .addOption(simulatorOption())
    .addOption(baudOption('pace the wire at this speed'))
    .addOption(latencyOption('add to each round trip'))
    .option('--fault <name>', 'NAME or NAME:KEY=VALUE,…; repeatable', repeated)
    .option('--list-faults', "list the chip's faults")
    .option(
      '--listen <port>',
      'serve on this loopback TCP port, not on a pseudo-terminal; 0 picks one',
      wholeNumber(0, 65_535),
    )
    .action(lazily(() => import('./commands/board.js')));

  program
    .command('wrap')
    .description("read a Verilog or SystemVerilog module's ports, and write its chip.yaml and a board top")
    .argument('<files...>', 'all of its source files, packages first')
    .requiredOption('--top <module>', 'the router')
    .requiredOption('--clock <pin>', 'its clock; flitrig pulses the rising edge')
    .option('--reset <pin>', 'its reset')
    .addOption(new Option('--reset-active <level>', "default: by the pin's name").choices(['high', 'low']))
    .option(
      '-I, --include <folder>',
      'where `include looks, and missing modules are sought; repeatable',
      repeated,
    )
    .option('-D, --define <name[=value]>', 'a macro; repeatable', repeated)
    .option('-P, --parameter <name=value>', 'a parameter of the module; repeatable', repeated)
    .requiredOption('--out <folder>', 'where chip.yaml goes')
    .action(lazily(() => import('./commands/wrap.js')));

  program
    .command('bitstream')
    .description('build the bridge and a router for an FPGA board')
    .requiredOption('--chip <chip>', 'the router')
    .addOption(chipOption())
    .option('--board <board>', 'a bundled board, or the folder of your own', 'icebreaker')
    .addOption(baudOption('line speed (default: 1000000)'))
    .addOption(
      new Option('--package-pins <wires>', 'drive a fabricated chip through pins of the FPGA').choices(
        PACKAGE_WIRINGS,
      ),
    )
    .option(
      '--settle <ns>',
      "time for the router's logic, and its clock pulse (default: 250; 1000 with --package-pins)",
      decimal(1, 100_000),
    )
    .requiredOption('--out <file>', 'the bitstream')
    .option('--json', 'print one JSON document')
    .action(lazily(() => import('./commands/bitstream.js')));

  program
    .command('firmware')
    .description("write a microcontroller's firmware for driving a packaged chip")
    .requiredOption('--chip <chip>', 'the router')
    .addOption(chipOption())
    .requiredOption('--out <folder>', 'where the sources go')
    .action(lazily(() => import('./commands/firmware.js')));

  program
    .command('probe')
    .description('list serial ports, or examine the board on one')
    .argument('[port]', 'a device path, usb:SERIAL or tcp://HOST:PORT')
    .addOption(baudOption('try only this line speed'))
    .option('--conformance', 'run the protocol conformance suite on the board')
    .option('--chip <chip>', 'the router on the board (default: the one that it names)')
    .option('--timeout <s>', 'how long to wait for a port or a board (default: 5)', decimal(0.1, 3600))
    .option('--json', 'print one JSON document')
    .action(lazily(() => import('./commands/probe.js')));

  program
    .command('worker')
    .description("offer this machine's cores and boards to a queue")
    .addOption(queueOption('the queue to serve').makeOptionMandatory())
    .option(
      '--workers <n>',
      'the most threads to use; 0 offers only boards (default: one for each core)',
      wholeNumber(0, 256),
    )
    .option('--board <port>', 'a device path, usb:SERIAL or tcp://HOST:PORT; repeatable', repeated)
    .addOption(baudOption('line speed (default: 1000000)'))
    .option('--timeout <s>', 'how long to wait for a port or a board (default: 5)', decimal(0.1, 3600))
    .option('--name <name>', "what reports call this worker (default: the machine's name)")
    .option(
      '--lease <s>',
      'if this worker falls silent for so long, others take its jobs (default: 30)',
      decimal(1, 3600),
    )
    .action(lazily(() => import('./commands/worker.js')));

  return program;
}
