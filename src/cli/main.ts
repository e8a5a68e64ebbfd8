#!/usr/bin/env node
import { CommanderError } from 'commander';
import { guardOutputs } from './output-guard.js';
import { createProgram } from './program.js';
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

try {
  const program = createProgram().hook('preAction', (_, command) => guardOutputs(command));
  for (const command of [program, ...program.commands])
    command.configureOutput({ outputError: (text, write) => write(printableLines(text)) });
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.passed : EXIT.badInput;
  else process.exitCode = reportError(error);
}
