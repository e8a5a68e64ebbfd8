/** Built files, kept under the hash of all that went into them. */
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { withFile } from '../base/errors.js';
import { unlessRefused } from '../base/output-file.js';

const DAY = 24 * 3600 * 1000;
const WORK_PREFIX = 'work-';
const KEEP_UNUSED = 30 * DAY;

export function cacheFolder(): string {
  const { FLITRIG_CACHE, XDG_CACHE_HOME } = process.env;
  if (FLITRIG_CACHE) return resolve(FLITRIG_CACHE);
  const own = join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return resolve(XDG_CACHE_HOME || own, 'flitrig');
}

/** One file or folder of the cache. Housekeeping may fail in a read-only cache, or lose a race with another process. */
export class CachedFile {
  readonly path: string;
  private readonly folder: string;

  /** `recipe` must hold everything that the file's content depends on. */
  constructor(
    cache: string,
    private readonly name: string,
    recipe: unknown,
  ) {
    this.folder = join(cache, 'rtl');
    const hash = createHash('sha256').update(JSON.stringify(recipe)).digest('hex');
    this.path = join(this.folder, `${hash.slice(0, 32)}-${name}`);
  }

  /**
   * The file's path. If it is missing, `build` must leave it under its name in the folder that it is given. Only
   * a finished file is renamed into the cache, so neither a kill nor a second build can leave half of one.
   */
  async get(build: (folder: string) => Promise<unknown>): Promise<string> {
    if (existsSync(this.path)) {
      unlessRefused(() => utimesSync(this.path, new Date(), new Date()));
      return this.path;
    }
    const work = withFile(this.folder, () => {
      mkdirSync(this.folder, { recursive: true });
      return mkdtempSync(join(this.folder, WORK_PREFIX));
    });
    try {
      await build(work);
      this.publish(join(work, this.name));
    } finally {
      unlessRefused(() => rmSync(work, { recursive: true, force: true }));
    }
    this.removeStale();
    return this.path;
  }

  /** A folder cannot replace the one that a second build has finished first, and need not. */
  private publish(built: string): void {
    try {
      renameSync(built, this.path);
    } catch (error) {
      if (!existsSync(this.path)) throw error;
    }
  }

  /** Removes what killed builds left, and files that nobody uses any more. */
  private removeStale(): void {
    for (const name of readdirSync(this.folder)) {
      const path = join(this.folder, name);
      const keep = name.startsWith(WORK_PREFIX) ? DAY : /^[\da-f]{32}-/.test(name) ? KEEP_UNUSED : Infinity;
      unlessRefused(() => Date.now() - statSync(path).mtimeMs > keep && rmSync(path, { recursive: true }));
    }
  }
}
