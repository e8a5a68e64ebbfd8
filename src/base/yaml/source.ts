import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  type Pair,
  type YAMLMap,
} from 'yaml';
import type { z } from 'zod';
import { FieldError, InputError, type Place } from '../errors.js';
import { Files } from '../files.js';
import { nameOf, validate, valueAt, type Path } from '../validation.js';
import { withoutVersion } from './format-version.js';
import { parseYaml } from './syntax.js';
import { keyOf, YamlValues } from './values.js';

/** The entry with this key, or else with this key in another letter case. */
export function pairIn({ items }: YAMLMap, key: string): Pair | undefined {
  return (
    items.find((pair) => keyOf(pair) === key) ??
    items.find((pair) => keyOf(pair)?.toLowerCase() === key.toLowerCase())
  );
}

/** A parsed YAML file that can give the line number of any of its values. */
export class YamlSource {
  /** Keys are as they were typed, less `version`. Integers past 2^53 are decimal strings, so none loses precision. */
  readonly value: unknown;
  /** The syntax tree, whose ranges are offsets in the text. */
  readonly root: Node | null;
  private readonly lines = new LineCounter();
  private readonly values = new YamlValues((reason, { range }) => {
    throw new InputError(reason, { file: this.file, line: this.lineAt(range?.[0]) });
  });

  constructor(
    text: string,
    readonly file: string,
    /** Where the files that it names come from. */
    readonly files = new Files(),
  ) {
    this.root = parseYaml(text, file, this.lines).contents;
    this.value = this.within([], () => withoutVersion(this.values.of(this.root)));
  }

  static open(file: string, files = new Files()): YamlSource {
    return new YamlSource(files.read(file), file, files);
  }

  /** The place of the value at `path`, or of the nearest thing around it. `line` counts within a text there. */
  place(path: Path, line?: number): Place {
    const { node, offset } = this.find(path);
    const inBlock = line !== undefined && isScalar(node) && node.type === 'BLOCK_LITERAL';
    return { file: this.file, line: inBlock ? this.lineAt(node.range?.[0]) + 1 + line : this.lineAt(offset) };
  }

  /** Whether YAML has joined lines of the text at `path`, as it does after `>` or with no mark at all. */
  joinsLines(path: Path): boolean {
    const { node } = this.find(path);
    if (!isScalar(node) || !node.range || node.type === 'BLOCK_LITERAL') return false;
    const spanned = this.lineAt(node.range[1] - 1) - this.lineAt(node.range[0]);
    // A generator that quotes a text may wrap it anywhere, and marks its true line ends.
    if (node.type?.startsWith('QUOTE')) return spanned > 0 && !String(node.value).includes('\n');
    return spanned > (node.type === 'BLOCK_FOLDED' ? 1 : 0);
  }

  /** Runs `read`, which deals with the value at `path`, and adds its line to any `InputError` without a place. */
  within<T>(path: Path, read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError) || error.place) throw error;
      const place =
        error instanceof FieldError ? this.place([...path, ...error.path], error.line) : this.place(path);
      throw new InputError(error.reason, place);
    }
  }

  /** The value at `path`, if it fits the schema. */
  parse<T>(path: Path, schema: z.ZodType<T>): T {
    return this.within(path, () => validate(schema, valueAt(this.value, path), nameOf(path)));
  }

  private lineAt(offset = 0): number {
    return this.lines.linePos(offset).line;
  }

  /** The node at `path` or the nearest around it, and where its key starts. */
  private find(path: Path): { node?: Node | null; offset?: number } {
    let node: Node | null | undefined = this.root;
    let offset = node?.range?.[0];
    for (const key of path) {
      const pair: Pair | undefined = isMap(node) ? pairIn(node, String(key)) : undefined;
      const child: unknown = isSeq(node) ? node.items[Number(key)] : pair?.value;
      const marker = pair?.key ?? child;
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
      node = isAlias(child) ? this.values.targets.get(child) : isNode(child) ? child : undefined;
    }
    return { node, offset };
  }
}
