import { Command } from 'commander';
import { manifest } from '../base/package-files.js';
import { addBoardCommands } from './usage/boards.js';
import { addStudyCommands } from './usage/studies.js';
import { addSuiteCommands } from './usage/suites.js';
import { addTraceCommands } from './usage/traces.js';

const EXIT_CODES = `
Exit codes:
  0  passed
  1  the router was wrong: a mismatch, a failed expectation, a deadlock
  2  bad input or usage, or nothing was tested
  3  the board or the link failed
  4  inconclusive: nothing was seen to be wrong, but the run could not show the router to be right`;

/** A usage error repeats the word at fault, which may be a queue's address. */
export const withoutPasswords = (text: string): string => text.replace(/(rediss?:\/\/).*@/gi, '$1***@');

export function createProgram(): Command {
  const { version, description } = manifest;
  const program = new Command('flitrig')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ writeErr: (text) => process.stderr.write(withoutPasswords(text)) })
    .addHelpText('after', EXIT_CODES);

  addSuiteCommands(program);
  addTraceCommands(program);
  addBoardCommands(program);
  addStudyCommands(program);
  return program;
}
