#!/usr/bin/env node
import { CommanderError } from 'commander';
import { messageOf } from '../base/errors.js';
import { retractReport } from './junit-file.js';
import { guardOutputs } from './output-guard.js';
import { createProgram, withoutPasswords } from './program.js';
import { EXIT, note, printableLines, reportError } from './terminal.js';

// A pipe that its reader closes early, as `head` does, is not an error, and must not change the exit code.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exit(EXIT.badInput);
  });
}

process.removeAllListeners('warning').on('warning', ({ message }) => note(`warning: ${message}`));

// Node would exit with 1, which means that the router failed. The report waits until a view has restored the screen.
process.on('uncaughtException', (error) => {
  process.once('exit', () => (process.exitCode = reportError(error)));
  process.exit();
});

const args = process.argv.slice(2);
/** Whether the command line was accepted. From then on, the command looks after its own report. */
let started = false as boolean;
try {
  await retractReport(args);
  const program = createProgram().hook('preAction', (_, command) => {
    guardOutputs(command);
    started = true;
  });
  for (const command of [program, ...program.commands])
    command.configureOutput({ outputError: (text, write) => write(printableLines(text)) });
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.passed : EXIT.badInput;
  else process.exitCode = reportError(error);
  if (!started) await retractReport(args, withoutPasswords(messageOf(error)));
}
