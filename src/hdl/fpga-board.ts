/** A board's folder: board.yaml, pins.pcf and the Verilog of `board_top`. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { InputError, messageOf } from '../base/errors.js';
import { packageFile } from '../base/package-files.js';
import { unknown } from '../base/text.js';
import { validate } from '../base/validation.js';
import { linesOf } from '../waveforms/lines.js';
import { readSources, verilogIn, type Sources } from './verilog.js';

const boardSchema = z.strictObject({
  /** The iCE40 parts that have block RAM enough for the bridge. */
  device: z.enum(['up5k', 'up3k', 'hx8k', 'lp8k', 'hx4k', 'lp4k']),
  package: z.string().regex(/^\w[\w:]*$/),
  'clock-mhz': z.number().min(0.1).max(300),
  pads: z.int().min(0).default(0),
});

export interface FpgaBoard extends z.infer<typeof boardSchema> {
  readonly name: string;
  /** In the folder `board`. */
  readonly sources: Sources;
}

function readSettings(file: string): z.infer<typeof boardSchema> {
  const text = Array.from(linesOf(file), (line) => line.text).join('\n');
  try {
    return validate(boardSchema, parse(text, { logLevel: 'error' }));
  } catch (error) {
    throw new InputError(messageOf(error).split('\n')[0], { file });
  }
}

/** `name` is that of a bundled board, or a folder. */
export function loadFpgaBoard(name: string): FpgaBoard {
  const bundled = readdirSync(packageFile('hardware/boards'));
  const folder = bundled.includes(name) ? packageFile(`hardware/boards/${name}`) : name;
  if (!existsSync(folder)) throw new InputError(`${unknown('board', name, bundled)} (nor is it a folder)`);
  const settings = readSettings(join(folder, 'board.yaml'));
  return {
    ...settings,
    name,
    sources: readSources('board', [...verilogIn(folder), join(folder, 'pins.pcf')]),
  };
}
