/** The command to try after a failure on a board. */
import type { Command, Option } from 'commander';
import type { Failure } from '../base/errors.js';
import type { FarmFlags, RunFlags } from './flags.js';
import { shellPath } from './shell-path.js';

const TRACE = 'flitrig-out/run.trace';

/** --warm-up changes only the means, and may be longer than the repeated run. */
function givenTo(command: Command): Option[] {
  return command.options.filter(
    (option) => option.long !== '--warm-up' && command.getOptionValueSource(option.attributeName()) === 'cli',
  );
}

function takes(command: Command, name: string, { long }: Option): boolean {
  const other = command.parent?.commands.find((each) => each.name() === name);
  return other?.options.some((option) => option.long === long) ?? false;
}

/** The run of `command` again, with the flags that the command `name` shares with it. */
function repeatAs(name: string, command: Command, cycles?: number, file = command.args[0]): string {
  const flags = givenTo(command)
    .filter((option) => takes(command, name, option))
    .flatMap((option) =>
      [command.getOptionValue(option.attributeName()) as unknown]
        .flat()
        .map((value) =>
          option.isBoolean() ? `${option.long}` : `${option.long} ${shellPath(String(value))}`,
        ),
    );
  if (cycles !== undefined) flags.push(`--cycles ${cycles}`);
  return ['flitrig', name, shellPath(file), ...flags].join(' ');
}

/**
 * A failure at a board can be shrunk. Any other is recorded and then watched.
 * `cycles` is for a run without --cycles whose length is not the default.
 */
export function nextStep(command: Command, failure: Failure, cycles?: number): string | undefined {
  const { board, trace } = command.opts<RunFlags>();
  if (!board) return undefined;
  if (failure.board !== undefined) return repeatAs('shrink', command, cycles);
  return trace === undefined
    ? `${repeatAs('run', command, cycles)} --trace ${TRACE}`
    : `flitrig monitor ${shellPath(trace)} --at ${failure.cycle}`;
}

/** For a vector that has failed on the one local board of `flitrig test`. */
export function diagnosisOf(file: string, command: Command): string | undefined {
  const { board, queue } = command.opts<RunFlags & FarmFlags>();
  return board?.length === 1 && queue === undefined
    ? repeatAs('diagnose', command, undefined, file)
    : undefined;
}
