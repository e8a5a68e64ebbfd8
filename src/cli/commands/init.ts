import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { withFile } from '../../base/errors.js';
import { writeOutputFile } from '../../base/output-file.js';
import { findChip } from '../../chips/registry.js';
import { NETWORK_FILE, schemaFiles, starterFiles, VECTOR_FOLDER } from '../../vectors/files/project.js';
import { EXIT, print } from '../terminal.js';

export default function init(folder: string | undefined, flags: { chip: string }): number {
  const starters = starterFiles(findChip(flags.chip));
  for (const [name, text] of [...starters, ...schemaFiles()]) {
    const file = join(folder ?? '.', name);
    const kept = starters.has(name) && withFile(file, () => lstatSync(file, { throwIfNoEntry: false }));
    if (!kept) writeOutputFile(file, [text]);
    print(kept ? `kept  ${file} as it was; --chip does not change it` : `wrote ${file}`);
  }
  print(
    `next${folder === undefined ? '' : `, in ${folder}`}:`,
    `  flitrig test ${VECTOR_FOLDER} --board virtual`,
    `  flitrig monitor ${NETWORK_FILE} --board 1,1=virtual`,
  );
  return EXIT.passed;
}
