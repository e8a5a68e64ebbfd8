import { createProgram } from '../../src/cli/program.js';
import * as library from '../../src/index.js';

/** Every export of the library, and every command's flags with their choices, a line each. */
export function publicInterface() {
  const flags = createProgram().commands.flatMap((command) => [
    `flitrig ${command.name()}`,
    ...command.options.flatMap(({ short, long, argChoices = [] }) =>
      [short, long, ...argChoices.map((choice) => `${long} ${choice}`)].flatMap((flag) =>
        flag ? `flitrig ${command.name()} ${flag}` : [],
      ),
    ),
  ]);
  return [...Object.keys(library).map((name) => `export ${name}`), ...flags].sort();
}
