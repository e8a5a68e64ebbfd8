import { createHash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, withFile } from '../../base/errors.js';
import { writeOutputFile } from '../../base/output-file.js';
import { packageFile } from '../../base/package-files.js';
import { firmwareHeader } from '../../board/firmware-header.js';
import type { RouterDesign } from '../../core/chip.js';
import { chipDesign, type ChipFlags } from '../chip-flags.js';
import { EXIT, note, print } from '../terminal.js';

interface FirmwareFlags extends ChipFlags {
  readonly out: string;
}

/** What was last written, in the format of sha256sum. It tells an edited file from an older one of ours. */
const RECORD = '.flitrig.sha256';

const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

/** The folder's content, by relative path. */
function firmwareFiles(design: RouterDesign): Map<string, string> {
  const root = packageFile('hardware/firmware');
  const sources = readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((name) => /^Makefile$|\.[ch]$/.test(name))
    .sort()
    .map((name) => [name, readFileSync(join(root, name), 'utf8')] as const);
  return new Map([...sources, ['chip.h', firmwareHeader(design)]]);
}

function readIfPresent(file: string): string | undefined {
  return withFile(file, () => lstatSync(file, { throwIfNoEntry: false }) && readFileSync(file, 'utf8'));
}

const recordLine = (name: string, text: string): string => `${digest(text)}  ${name}`;

/**
 * Writes all the files or none. An edited file is kept if its original is still current, and is otherwise an
 * error. Returns the names of those kept.
 */
function updateFolder(folder: string, files: ReadonlyMap<string, string>): string[] {
  const record = new Set(readIfPresent(join(folder, RECORD))?.split('\n'));
  const [stale, kept, conflicts]: string[][] = [[], [], []];
  for (const [name, text] of files) {
    const present = readIfPresent(join(folder, name));
    if (present === text) continue;
    if (present === undefined || record.has(recordLine(name, present))) stale.push(name);
    else (record.has(recordLine(name, text)) ? kept : conflicts).push(name);
  }
  if (conflicts.length > 0) {
    throw new InputError(
      `nothing was written, since that would replace your ${conflicts.join(', ')}; move them away, or give another --out`,
      { file: folder },
    );
  }
  for (const [name, text] of files) if (stale.includes(name)) writeOutputFile(join(folder, name), [text]);
  writeOutputFile(
    join(folder, RECORD),
    [...files].map(([name, text]) => `${recordLine(name, text)}\n`),
  );
  return kept;
}

export default function firmware({ out, ...chip }: FirmwareFlags): number {
  if (out === '') throw new InputError('--out needs a folder');
  const design = chipDesign(chip);
  for (const kept of updateFolder(out, firmwareFiles(design))) note(`kept your edited ${join(out, kept)}`);
  if (design.wrapped && design.hdl().fallsFirst)
    note(
      "the firmware's clock rests low, and chip.yaml has edge: falling, so put an inverter in the clock line",
    );
  const { inputs, outputs } = design.layout;
  print(
    `${design.chip} firmware is in ${out}`,
    `shift registers: ${inputs.bytes} × 74HC595 and ${outputs.bytes} × 74HC165; chip.h has the pin map`,
    'next: check uno/wiring.h there, and run make',
  );
  return EXIT.passed;
}
