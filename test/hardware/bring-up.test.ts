import { expect, onTestFinished, test } from 'vitest';
import { flitrig, startBoard } from '../support/cli.js';
import { scratch } from '../support/files.js';

test("the README's loop-back step finds a stuck bit, and other chips' vectors take one line", async () => {
  const board = await startBoard('--chip', 'starp', '--fault', 'stuck-bit:port=x+,bit=4');
  onTestFinished(async () => void (await board.stop()));
  const { code, stdout } = await flitrig(
    'test',
    '--board',
    board.path,
    '--filter',
    'loop-back',
    '--out',
    scratch()(),
  );
  expect(code).toBe(1);
  expect(stdout).toContain('xp_data_out: bit 4 differs');
  expect(stdout.match(/^SKIP.*/gm)).toEqual([
    expect.stringMatching(/vectors for other chips: mosaic, .*vc$/),
  ]);
});

test('a board built with options is held to the protocol when they are given', async () => {
  const board = await startBoard('--chip', 'vc', '--option', 'vcs=4');
  onTestFinished(async () => void (await board.stop()));
  expect((await flitrig('probe', board.path, '--conformance')).code).toBe(3);
  expect((await flitrig('probe', board.path, '--conformance', '--option', 'vcs=4')).code).toBe(0);
});
