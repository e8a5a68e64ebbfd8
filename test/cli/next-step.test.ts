import { expect, test } from 'vitest';
import { nextStep } from '../../src/cli/next-step.js';
import { createProgram } from '../../src/cli/program.js';

/** The command as it would be run. A `_` stands for a space within a word. */
function parsed(line: string) {
  const program = createProgram().hook('preAction', (_, command) => {
    throw command;
  });
  const words = line.split(' ').map((word) => word.replaceAll('_', ' '));
  return program.parseAsync(words, { from: 'user' }).catch((command) => command);
}

const ELSEWHERE = { kind: 'deadlock', summary: '', cycle: 70, details: [] } as const;
const AT_BOARD = { ...ELSEWHERE, board: 'a' };

test.each([
  ['run n --load 0.9', ELSEWHERE, undefined],
  [
    'run my_net --seed 3 --warm-up 9 --trace t --board 1,1=a --board 0,1=$(b) --channels c',
    AT_BOARD,
    "flitrig shrink 'my net' --seed 3 --board 1,1=a --board '0,1=$(b)'",
  ],
  ['run n --board a --burst 2', AT_BOARD, 'flitrig shrink n --burst 2 --board a'],
  ['run n --board a --strict', ELSEWHERE, 'flitrig run n --board a --strict --trace flitrig-out/run.trace'],
  ['monitor n --board a --at 5 --plain', ELSEWHERE, 'flitrig run n --board a --trace flitrig-out/run.trace'],
  ['run n --board a --packets p --trace my_t', ELSEWHERE, "flitrig monitor 'my t' --at 70"],
])('after %s', async (line, failure, next) => {
  expect(nextStep(await parsed(line), failure)).toBe(next);
});

test('an endless run is repeated with an end', async () => {
  expect(nextStep(await parsed('monitor n --board a'), AT_BOARD, 99)).toBe(
    'flitrig shrink n --board a --cycles 99',
  );
});
