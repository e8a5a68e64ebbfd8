import { closeSync, lstatSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { withFile } from '../core/errors.js';

/**
 * A file being written. An existing file is replaced only on `close`, from NAME.partial, so neither a kill nor a
 * full disk destroys it. Writes are synchronous: a slow disk slows the writer and never fills memory.
 */
export class OutputFile {
  private readonly temporary: string | undefined;
  private descriptor: number | undefined;

  constructor(readonly file: string) {
    const existing = withFile(file, () => lstatSync(file, { throwIfNoEntry: false }));
    this.temporary = existing?.isFile() ? `${file}.partial` : undefined;
    this.descriptor = withFile(file, () => {
      mkdirSync(dirname(file), { recursive: true });
      return openSync(this.temporary ?? file, 'w');
    });
  }

  /** A failed write abandons the file. */
  write(data: Uint8Array | string): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    try {
      withFile(this.file, () => writeFileSync(descriptor, data));
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  close(): void {
    const { descriptor, temporary, file } = this;
    if (descriptor === undefined) return;
    this.descriptor = undefined;
    withFile(file, () => {
      closeSync(descriptor);
      if (temporary) renameSync(temporary, file);
    });
  }

  /** Stops writing, and leaves any earlier file of this name as it was. */
  abandon(): void {
    if (this.descriptor === undefined) return;
    closeSync(this.descriptor);
    this.descriptor = undefined;
    if (this.temporary) rmSync(this.temporary, { force: true });
  }
}

export function writeOutputFile(file: string, parts: Iterable<Uint8Array | string>): void {
  const output = new OutputFile(file);
  try {
    for (const part of parts) output.write(part);
    output.close();
  } finally {
    output.abandon();
  }
}
