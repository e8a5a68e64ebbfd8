/** From the names that files have in a build back to the user's own. */
import { relative, resolve } from 'node:path';
import { InputError, MissingTool, unlessBadInput } from '../base/errors.js';
import type { Hdl } from '../core/chip.js';
import { userFiles, type Design } from './preprocess.js';

const known = new WeakMap<Design, ReadonlyMap<string, string>>();

function originsOf(design: Design): ReadonlyMap<string, string> {
  const origins = known.get(design) ?? userFiles(design).origins;
  known.set(design, origins);
  return origins;
}

/**
 * The user's file, as an absolute path, and the line for a Yosys `src` attribute. Of several places it gives the
 * first that is the user's, and for generated code it gives nothing. The files are read once for each `hdl` object.
 */
export function sourcePlace(hdl: Hdl, src: string): { file: string; line: number } | undefined {
  for (const place of src.split('|')) {
    const [, name = '', line] = /^(?:\.\/)?(.*?):(\d+)/.exec(place) ?? [];
    const file = originsOf(hdl).get(name);
    if (file !== undefined && Number(line) > 0) return { file: resolve(file), line: Number(line) };
  }
  return undefined;
}

/** A tool's words, with the user's paths in place of the build's. */
export function withUserPaths(design: Design, text: string): string {
  return text.replace(/(?<![\w/.-])router\/[\w./-]*\w/g, (name) => {
    // A board may run on after the files have gone.
    const file = unlessBadInput(() => originsOf(design))?.get(name);
    if (file === undefined) return name;
    return relative('.', file).startsWith('..') ? resolve(file) : relative('.', file);
  });
}

/** Does work on a design's sources, and names the user's own files in the errors that it finds. */
export async function inUserFiles<T>(design: Design, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof MissingTool) throw error;
    const { message, reason, place } = error;
    if (withUserPaths(design, message) === message) throw error;
    throw new InputError(
      withUserPaths(design, reason),
      place && { ...place, file: withUserPaths(design, place.file) },
    );
  }
}
