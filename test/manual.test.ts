/** The quick checks of the manual. test/hardware/manual.test.ts runs its commands. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProgram } from '../src/cli/program.js';
import { commandsOf, PAGES } from './support/manual.js';

/** What the CLI says against a command line, short of running it. */
function objection(command: string) {
  const accepted = new Error();
  const program = createProgram().hook('preAction', () => {
    throw accepted;
  });
  for (const each of [program, ...program.commands]) each.configureOutput({ writeErr: () => undefined });
  try {
    program.parse(command.split(' '), { from: 'user' });
  } catch (error) {
    return error === accepted ? undefined : `${command}: ${(error as Error).message}`;
  }
  return `${command}: does nothing`;
}

const prose = (page: string) => readFileSync(page, 'utf8').replace(/^```.*?^```$/gms, '');

function isBroken(page: string, link: string) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(target) || !anchor) return !existsSync(target);
  const headings = [...prose(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  );
  return !headings.includes(anchor);
}

describe.each(PAGES)('%s', (page) => {
  test('has only commands that the CLI accepts, and links that lead somewhere', () => {
    expect(commandsOf(page).flatMap((command) => objection(command) ?? [])).toEqual([]);
    const links = [...prose(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
    expect(links.filter((link) => isBroken(page, link))).toEqual([]);
  });
});

test('a wrong flag and a wrong link are noticed', () => {
  expect(objection('run network.yaml --laod 1')).toContain('--laod');
  expect(isBroken('README.md', 'docs/boards.md#no-such-heading')).toBe(true);
});

test('the README lists every page, and docs/commands.md every command', () => {
  expect(PAGES.slice(1).filter((page) => !prose('README.md').includes(`(${page})`))).toEqual([]);
  const names = createProgram().commands.map((command) => command.name());
  expect(names.filter((name) => !prose('docs/commands.md').includes(`\`${name}`))).toEqual([]);
});
