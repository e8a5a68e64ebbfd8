import { extname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { writeOutputFile } from '../../base/output-file.js';
import { TraceReader } from '../../trace/reader.js';
import { EXPORT_FORMATS, exportTrace, type ExportFormat } from '../../waveforms/export.js';
import { EXIT, note } from '../terminal.js';

interface ExportFlags {
  readonly format?: ExportFormat;
  readonly node?: string[];
  readonly out?: string;
}

export default async function exportCommand(file: string, flags: ExportFlags): Promise<number> {
  const trace = new TraceReader(file);
  try {
    const { network, warning } = trace;
    if (warning) note(`warning: ${warning}`);
    const format =
      flags.format ??
      EXPORT_FORMATS.find((name) => extname(flags.out ?? '').toLowerCase() === `.${name}`) ??
      'jsonl';
    const text = exportTrace(
      network,
      trace.batches(),
      format,
      flags.node?.map((node) => network.topology.locate(node)),
    );
    if (flags.out !== undefined) writeOutputFile(flags.out, text);
    else await pipeline(Readable.from(text, { highWaterMark: 1 }), process.stdout, { end: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  } finally {
    trace.close();
  }
  return EXIT.passed;
}
