/** Keeps a `--junit` report from outliving its run, however the next run ends. */
import { truncateSync } from 'node:fs';
import { blocksOf } from '../base/blocks.js';
import { InputError } from '../base/errors.js';
import { identityOf, isWrittenDirectly, unlessRefused, writeOutputFile } from '../base/output-file.js';

/** If a report cannot be written, the earlier one is emptied, which takes no room on the disk. */
export function writeReport(file: string, report: string): void {
  try {
    writeOutputFile(file, [report]);
  } catch (error) {
    if (isReport(file)) unlessRefused(() => truncateSync(file));
    throw error;
  }
}

/** Writes a report that holds only an error. A device or a pipe takes one report, and so waits for the final one. */
export async function reportUnfinished(file: string, cause = ''): Promise<void> {
  if (isWrittenDirectly(file)) return;
  const { junitReport } = await import('../vectors/junit.js');
  writeReport(file, junitReport([], [], undefined, cause));
}

function isReport(file: string): boolean {
  if (!identityOf(file) || isWrittenDirectly(file)) return false;
  const [start] = blocksOf(file, 256);
  return /^<\?xml[^>]*>\s*<testsuites/.test(Buffer.from(start ?? []).toString());
}

/**
 * As `reportUnfinished`, for a command line that may never be parsed to its end. Nothing has checked yet that
 * `--junit` names no input, so only an earlier report is replaced.
 */
export async function retractReport(args: readonly string[], cause?: string): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return;
  const file = args
    .flatMap((arg, i) => (args[i - 1] === '--junit' ? arg : (/^--junit=(.+)/s.exec(arg)?.[1] ?? [])))
    .at(-1);
  try {
    if (file !== undefined && isReport(file)) await reportUnfinished(file, cause);
  } catch (error) {
    // The command says why the file cannot be written, if it gets that far.
    if (!(error instanceof InputError)) throw error;
  }
}
