/** A mutant as an edit of one of a router's files. */
import { readFileSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { packageFile } from '../../src/base/package-files.js';
import { checkOptions, findChip } from '../../src/chips/registry.js';
import type { Hdl, RouterDesign } from '../../src/core/chip.js';
import type { Mutation } from '../support/mutants.js';
import type { Span } from './syntax.js';

export interface Mutant extends Span {
  readonly path: string;
  /** What takes the place of the span. */
  readonly text: string;
  /** The instance or generate block that alone has the bug, as a path from the router, which itself is ''. */
  readonly scope?: string;
}

/** The router that `flitrig board` makes of a chip when it is given no options. */
export function defaultRouter(name: string): RouterDesign {
  const chip = findChip(name);
  return chip.router(checkOptions(chip, {}));
}

/** The smallest edit that turns `from` into `to`. */
export function mutantOf(hdl: Hdl, { file, from, to }: Mutation, scope?: string): Mutant {
  const path = hdl.files.find((each) => basename(each) === file);
  const pieces = path ? readFileSync(path, 'utf8').split(from) : [];
  if (!path || pieces.length !== 2) throw new Error(`${file} must hold "${from}" exactly once`);
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) head++;
  while (head + tail < shorter && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const at = pieces[0].length;
  return {
    path,
    start: at + head,
    end: at + from.length - tail,
    text: to.slice(head, to.length - tail),
    scope,
  };
}

/** Its place, and then the lines that it changes. */
export function diffOf({ path, start, end, text, scope }: Mutant): string[] {
  const source = readFileSync(path, 'utf8');
  const lines = source.slice(0, start).split('\n');
  const after = source.slice(end, source.indexOf('\n', end));
  const line = (middle: string) =>
    (lines.at(-1) + middle + after)
      .replace(/\s*\/\/.*/g, '')
      .replace(/\s+/g, ' ')
      .trim();
  return [
    `${relative(packageFile('.'), path)}:${lines.length}${scope ? `, in ${scope} only` : ''}`,
    `- ${line(source.slice(start, end))}`,
    `+ ${line(text)}`,
  ];
}
