/** The small routers of test/hardware/styles, each in a folder of its own with a network and a router alone. */
import { readdirSync, readFileSync } from 'node:fs';
import { loadNetwork } from '../../src/index.js';
import { start } from './cli.js';
import { scratch } from './files.js';

const FOLDER = 'test/hardware/styles';
export const STYLES = ['lanes', 'lookahead', 'offsets', 'deflecting', 'crossbar'] as const;
export type Style = (typeof STYLES)[number];
export type Edits = readonly (readonly [from: string | RegExp, to: string])[];

/** `edits` are made to its description, which becomes chip.yaml. */
export function style(name: Style, edits: Edits = []) {
  const files = Object.fromEntries(
    readdirSync(FOLDER).map((file) => [file, readFileSync(`${FOLDER}/${file}`, 'utf8')]),
  );
  const text = edits.reduce((before, [from, to]) => {
    const after = before.replace(from, to);
    if (after === before) throw new Error(`${name}.yaml does not hold ${String(from)}`);
    return after;
  }, files[`${name}.yaml`]);
  const [size, middle] = name === 'crossbar' ? ['[1]', '[0]'] : ['[3, 3]', '[1, 1]'];
  const network = `chip: chip.yaml\ntopology: ${name === 'deflecting' ? 'torus' : 'mesh'}\nsize: ${size}\n`;
  const path = scratch({
    ...files,
    'chip.yaml': text,
    'n.yaml': network,
    'alone.yaml': `${network}alone: ${middle}\n`,
  });
  return {
    path,
    node: name === 'crossbar' ? '0' : '1,1',
    load: (file = 'n.yaml') => loadNetwork(path(file)),
    cli: (line: string) => start(line.split(' '), { cwd: path() }).result,
    /** The line of chip.yaml that holds a text, counted from 1. With `last`, the last such line. */
    lineOf: (part: string, last = false) =>
      text.split('\n')[last ? 'findLastIndex' : 'findIndex']((line) => line.includes(part)) + 1,
  };
}
