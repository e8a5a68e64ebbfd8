import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type Node,
} from 'yaml';
import type { z } from 'zod';
import { FieldError, InputError, messageOf, type Place } from '../core/errors.js';
import { nameOf, validate, valueAt, type Path } from '../core/validation.js';

/** A parsed YAML file that can say on which line any of its values stands. */
export class YamlSource {
  /** Integers past 2^53 are decimal strings, so none loses precision. */
  readonly value: unknown;
  private readonly document: Document;
  private readonly lines = new LineCounter();

  constructor(
    text: string,
    readonly file: string,
  ) {
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      intAsBigInt: true,
      prettyErrors: false,
      logLevel: 'error',
    });
    const problem = this.document.errors.at(0) ?? this.document.warnings.at(0);
    if (problem) {
      const reason =
        problem.code === 'MULTIPLE_DOCS'
          ? 'a file holds one document; remove the second ---'
          : problem.message;
      throw new InputError(`not valid YAML: ${reason}`, {
        file,
        line: this.lines.linePos(problem.pos[0]).line,
      });
    }
    const anchors = new Set<string | undefined>();
    visit(this.document, {
      Alias: (_, { source, range }) => {
        if (anchors.has(source)) return;
        throw new InputError(`*${source} has no &${source} before it`, {
          file,
          line: this.lines.linePos(range?.[0] ?? 0).line,
        });
      },
      Collection: (_, { anchor }) => void anchors.add(anchor),
      Scalar(_, node) {
        anchors.add(node.anchor);
        if (typeof node.value !== 'bigint') return;
        node.value = Number.isSafeInteger(Number(node.value)) ? Number(node.value) : String(node.value);
      },
    });
    try {
      this.value = this.document.toJS({ maxAliasCount: 10_000 });
    } catch (error) {
      throw new InputError(`not valid YAML: ${messageOf(error)}`, { file });
    }
  }

  /** The place of the value at `path`, or of the nearest thing around it. `line` counts within a text there. */
  place(path: Path, line?: number): Place {
    let node: Node | null | undefined = this.document.contents;
    let offset = node?.range?.[0] ?? 0;
    for (const key of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
        : undefined;
      const child: unknown = isSeq(node) ? node.items[Number(key)] : pair?.value;
      const marker = pair?.key ?? child;
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
      node = isNode(child) ? child : undefined;
    }
    const block =
      line !== undefined && isScalar(node) && node.type === 'BLOCK_LITERAL' ? node.range?.[0] : undefined;
    return {
      file: this.file,
      line:
        block === undefined
          ? this.lines.linePos(offset).line
          : this.lines.linePos(block).line + 1 + (line ?? 0),
    };
  }

  /** Runs `read`, which deals with the value at `path`, and gives any complaint of its a place in this file. */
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
}
