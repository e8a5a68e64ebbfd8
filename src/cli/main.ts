#!/usr/bin/env node
import { CommanderError } from 'commander';
import { guardOutputs } from './output-guard.js';
import { createProgram } from './program.js';
import { EXIT, note, printableLines, reportError } from './terminal.js';

// A reader that has had enough, such as `head`, is no error, and must not turn a failure into a pass either.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exit(EXIT.badInput);
  });
}

process.removeAllListeners('warning').on('warning', ({ message }) => note(`warning: ${message}`));

// Node would exit with 1, which is a verdict on the router. A view must leave its screen before the report.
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
