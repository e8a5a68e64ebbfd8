import type { Command } from 'commander';
import { PACKAGE_WIRINGS } from '../../hdl/options.js';
import {
  baudOption,
  CHIP,
  chipOption,
  choice,
  decimal,
  jsonOption,
  latencyOption,
  powerUpOption,
  queueOption,
  repeated,
  simulatorOption,
  timeoutOption,
  wholeNumber,
} from '../flags.js';
import { lazily } from './lazily.js';

export function addBoardCommands(program: Command): void {
  program.commandsGroup('Set up boards and workers:');

  program
    .command('board')
    .description('serve a virtual board; the first line printed is its device path')
    .requiredOption('--chip <chip>', `the router that it holds: ${CHIP}`)
    .addOption(chipOption())
    .option('--rtl', 'simulate the Verilog bridge and router, not the model')
    .option('--clockless', 'for a self-timed chip: ignore the clock, and answer inputs at once')
    .addOption(simulatorOption())
    .addOption(powerUpOption())
    .addOption(baudOption('pace the wire at this speed'))
    .addOption(latencyOption('add to each round trip'))
    .option('--fault <name>', 'NAME or NAME:KEY=VALUE,…; repeatable', repeated)
    .option('--list-faults', "list the chip's faults")
    .option(
      '--listen <port>',
      'serve on this loopback TCP port, not on a pseudo-terminal; 0 picks one',
      wholeNumber(0, 65_535),
    )
    .action(lazily(() => import('../commands/board.js')));

  program
    .command('probe')
    .description('list serial ports, or examine the board on one')
    .argument('[port]', 'a device path, usb:SERIAL or tcp://HOST:PORT')
    .addOption(baudOption('try only this line speed'))
    .option('--conformance', 'run the protocol conformance suite on the board')
    .option('--chip <chip>', 'the router on the board (default: the one that it names)')
    .addOption(chipOption())
    .addOption(timeoutOption())
    .addOption(jsonOption())
    .action(lazily(() => import('../commands/probe.js')));

  program
    .command('wrap')
    .description(
      "read a Verilog, SystemVerilog or VHDL design's ports, and write its chip.yaml and a board top",
    )
    .argument('[files...]', 'its source files, packages first')
    .option(
      '-f, --file-list <list>',
      'a list of files, +incdir+, +define+, -y and so on; repeatable',
      repeated,
    )
    .option('-F, --relative-list <list>', 'the same, with paths that start at the list; repeatable', repeated)
    .requiredOption('--top <module>', 'the router')
    .requiredOption('--clock <pin>', 'its one clock')
    .option('--reset <pin>', 'its reset')
    .addOption(
      choice('--reset-active <level>', "the level that resets it (default: by the pin's name)", [
        'high',
        'low',
      ]),
    )
    .option(
      '-I, --include <folder>',
      'where includes, tables and missing modules are sought; repeatable',
      repeated,
    )
    .option('-D, --define <name[=value]>', 'a macro; repeatable', repeated)
    .option('-P, --parameter <name=value>', 'a parameter of the module; repeatable', repeated)
    .requiredOption('--out <folder>', 'where chip.yaml goes')
    .action(lazily(() => import('../commands/wrap.js')));

  program
    .command('bitstream')
    .description('build the bridge and a router for an FPGA board')
    .requiredOption('--chip <chip>', `the router: ${CHIP}`)
    .addOption(chipOption())
    .option('--board <name>', 'a bundled FPGA board, or the folder of your own', 'icebreaker')
    .addOption(baudOption())
    .addOption(
      choice('--package-pins <wires>', 'drive a fabricated chip through pins of the FPGA', PACKAGE_WIRINGS),
    )
    .option(
      '--settle <ns>',
      "time for the router's logic, and its clock pulse (default: 250; 1000 with --package-pins)",
      decimal(1, 100_000),
    )
    .requiredOption('--out <file>', 'where the bitstream goes')
    .addOption(jsonOption())
    .action(lazily(() => import('../commands/bitstream.js')));

  program
    .command('firmware')
    .description("write a microcontroller's firmware for driving a packaged chip")
    .requiredOption('--chip <chip>', `the router: ${CHIP}`)
    .addOption(chipOption())
    .requiredOption('--out <folder>', 'where the sources go')
    .action(lazily(() => import('../commands/firmware.js')));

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
    .addOption(baudOption())
    .addOption(timeoutOption())
    .option('--name <name>', "what reports call this worker (default: the machine's name)")
    .option(
      '--lease <s>',
      'if this worker falls silent for so long, others take its jobs (default: 30)',
      decimal(1, 3600),
    )
    .action(lazily(() => import('../commands/worker.js')));
}
