/** Bugs planted in a copy of a router's Verilog, to show that a check can fail. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Hdl, RouterDesign } from '../../src/core/chip.js';
import { rtlBoard } from '../../src/hdl/rtl-board.js';
import { scratch } from './files.js';
import { serve } from './runs.js';

export interface Mutation {
  /** One of the design's files, without its folder. */
  readonly file: string;
  /** Must stand in that file exactly once, so that a rewrite cannot leave a mutant healthy or move its bug. */
  readonly from: string;
  readonly to: string;
}

/** The same design with one file replaced by a changed copy, which is removed after the test. */
export function mutate(hdl: Hdl, { file, from, to }: Mutation): Hdl {
  const original = hdl.files.find((path) => basename(path) === file);
  if (!original) throw new Error(`${hdl.top} has no file ${file}`);
  const pieces = readFileSync(original, 'utf8').split(from);
  if (pieces.length !== 2) throw new Error(`${file} holds "${from}" ${pieces.length - 1} times, not once`);
  const copy = scratch({ [file]: pieces.join(to) })(file);
  return { ...hdl, files: hdl.files.map((path) => (path === original ? copy : path)) };
}

/** Serves an RTL board with the mutated router until the test ends. Resolves to its port. */
export async function serveMutant(design: RouterDesign, mutation: Mutation): Promise<string> {
  const hdl = mutate(design.hdl(), mutation);
  const board = await rtlBoard({ ...design, hdl: () => hdl });
  onTestFinished(() => board.close());
  return serve(board.logic).path;
}
