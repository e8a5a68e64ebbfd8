/** The one way in which flitrig writes a user's files. docs/limits.md states what it promises. */
import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { blocksOf } from './blocks.js';
import { withFile } from './errors.js';

/** Names of descriptors that are already open. Whoever opened one would not see a file renamed over it. */
const OPEN_DESCRIPTOR = /^\/(dev\/(stdout$|stderr$|fd\/)|proc\/)/;
/** How many characters of a file's name go into its temporary name. At four bytes each, that name still fits. */
const STEM = 56;
const COPY_BLOCK = 1 << 20;

export interface OutputOptions {
  /** A partial file is still useful, so a new one is written under its final name, and is kept if writing fails. */
  readonly usableInPart?: boolean;
}

/**
 * A file being written. It takes its name only on `close`, from NAME.RANDOM.partial, so a kill, a full disk or a
 * second writer leaves either the earlier file or a whole new one. Devices and pipes are written directly. Writes
 * are synchronous: a slow disk slows the writer and never fills memory.
 */
export class OutputFile {
  private descriptor: number | undefined;
  private pending: { temporary: string; target: string; replaces: boolean } | undefined;

  constructor(
    readonly file: string,
    options: OutputOptions = {},
  ) {
    this.attempt(() => this.open(options));
  }

  /** A failed write abandons the file. */
  write(data: Uint8Array | string): void {
    const { descriptor } = this;
    if (descriptor !== undefined) this.attempt(() => writeFileSync(descriptor, data));
  }

  close(): void {
    const { descriptor, pending } = this;
    if (descriptor === undefined) return;
    this.attempt(() => {
      // Otherwise a power cut could keep the rename and lose the content. Some file systems report a full disk only here.
      if (pending?.replaces) fsyncSync(descriptor);
      this.descriptor = undefined;
      closeSync(descriptor);
      if (pending) renameSync(pending.temporary, pending.target);
      this.pending = undefined;
    });
  }

  /** Stops writing, and leaves any earlier file of this name as it was. */
  abandon(): void {
    const { descriptor, pending } = this;
    this.descriptor = this.pending = undefined;
    if (descriptor !== undefined) unlessRefused(() => closeSync(descriptor));
    if (pending) unlessRefused(() => rmSync(pending.temporary));
  }

  private open({ usableInPart }: OutputOptions): void {
    const { file } = this;
    if (isWrittenDirectly(file)) {
      this.descriptor = openSync(file, 'a');
      return;
    }
    const earlier = statSync(file, { throwIfNoEntry: false });
    mkdirSync(dirname(file), { recursive: true });
    const target = linkTarget(file);
    if (earlier) accessSync(target, constants.W_OK);
    else if (usableInPart) unlessRefused(() => (this.descriptor = openSync(target, 'wx')));
    if (this.descriptor !== undefined) return;

    const stem = [...basename(target)].slice(0, STEM).join('');
    const temporary = join(dirname(target), `${stem}.${randomBytes(4).toString('hex')}.partial`);
    this.descriptor = openSync(temporary, 'wx', earlier?.mode);
    this.pending = { temporary, target, replaces: earlier !== undefined };
    if (earlier) inherit(this.descriptor, earlier);
  }

  private attempt(operation: () => void): void {
    try {
      withFile(this.file, operation);
    } catch (error) {
      this.abandon();
      throw error;
    }
  }
}

/** Whether this is a device, a pipe or an open descriptor, where a second write adds to the first. */
export function isWrittenDirectly(file: string): boolean {
  const earlier = withFile(file, () => statSync(file, { throwIfNoEntry: false }));
  return (earlier !== undefined && !earlier.isFile()) || OPEN_DESCRIPTOR.test(resolve(file));
}

/** Where symbolic links lead, even to a file that is yet to be made. The caller's `stat` has refused a loop. */
function linkTarget(file: string): string {
  const folder = realpathSync.native(dirname(file));
  const path = join(folder, basename(file));
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const next = readlinkSync(path);
  return linkTarget(isAbsolute(next) ? next : folder + sep + next);
}

/** Only root may change a file's owner, and some file systems have no modes. */
function inherit(descriptor: number, { uid, gid, mode }: Stats): void {
  unlessRefused(() => fchownSync(descriptor, uid, gid));
  unlessRefused(() => fchmodSync(descriptor, mode & 0o777));
}

/** For a file operation that is optional: if the system refuses it, nothing is reported. */
export function unlessRefused(operation: () => unknown): void {
  try {
    operation();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
  }
}

/** The same for all names of one regular file, and nothing for any other path. */
export function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // Whoever opens it reports why.
    return undefined;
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

export function copyOutputFile(source: string, file: string): void {
  writeOutputFile(file, blocksOf(source, COPY_BLOCK));
}
