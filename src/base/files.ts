import { FieldError, InputError } from './errors.js';
import { readText } from './text-file.js';
import type { Path } from './validation.js';

/** The texts of files, by the paths under which they were asked for. */
export type FileTexts = Readonly<Record<string, string>>;

/** Where a loader gets its files. It keeps what it hands out, so that a worker can repeat the load. */
export class Files {
  /** A user's module was run, so `texts` are not enough to repeat the load. */
  loadedCode = false;
  private readonly used = new Map<string, string>();

  /** Without `sent` it reads the disk. With it, those are the only files, and no code is loaded. */
  constructor(
    private readonly sent?: FileTexts,
    private readonly cache = new Map<string, { text: string; parsed?: unknown }>(),
  ) {}

  /** Whether they were sent as data, so that a path in them means nothing here. */
  get areSent(): boolean {
    return this.sent !== undefined;
  }

  get texts(): FileTexts {
    return Object.fromEntries(this.used);
  }

  /** The same files for another load, with `texts` of its own. No file is read or parsed twice. */
  fork(): Files {
    return new Files(this.sent, this.cache);
  }

  /** Takes a text that is in no file yet. It stands in for one in this load alone. */
  add(file: string, text: string): void {
    this.used.set(file, text);
  }

  read(file: string): string {
    return this.open(file).text;
  }

  /** For a file that many others name. It must always be given the same `parser`. */
  parseOnce<T>(file: string, parser: () => T): T {
    return (this.open(file).parsed ??= parser()) as T;
  }

  /** Call before a user's module is run. Throws an `InputError` where that is not allowed. */
  admitCode(file: string): void {
    if (this.sent)
      throw new InputError("a chip's code is not loaded for files that were sent as data", { file });
    this.loadedCode = true;
    this.open(file);
  }

  private open(file: string): { text: string; parsed?: unknown } {
    const { sent, cache } = this;
    if (sent && !Object.hasOwn(sent, file))
      throw new InputError('this is not among the files that were sent', { file });
    const entry = cache.get(file) ?? { text: sent ? sent[file] : readText(file) };
    cache.set(file, entry);
    this.used.set(file, entry.text);
    return entry;
  }
}

/** Loads the file that another names at `path`. If it cannot be read at all, the error is reported at that name. */
export function namedAt<T>(path: Path, load: () => T): T {
  try {
    return load();
  } catch (error) {
    const unreadable = error instanceof InputError && error.place?.line === undefined;
    throw unreadable ? new FieldError(error.message, path) : error;
  }
}
