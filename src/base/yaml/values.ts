/** From YAML's syntax tree to plain values. */
import { isAlias, isMap, isScalar, isSeq, type Alias, type Node, type Pair, type YAMLMap } from 'yaml';
import { MAX_ALIAS_CHARACTERS, MAX_ALIAS_VALUES, MAX_NUMBER_LENGTH, MAX_YAML_DEPTH } from '../file-limits.js';
import { ambiguityOf, isMapping, wholeNumberIn } from '../spelling.js';
import { lookalikeIn, quoted, thousands } from '../text.js';
import { TOO_DEEP } from './syntax.js';

export const MERGE_KEY = '<<';
/** At the top of a file these are text, whatever they look like. */
const TITLES = ['name', 'description'];
const FLOAT = /^[-+]?(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?$/i;

/** The size of a value with its aliases written out. */
interface Size {
  values: number;
  characters: number;
}

/** A key as it was typed. */
export function keyOf({ key }: Pair): string | undefined {
  return isScalar(key) ? String(key.value) : undefined;
}

const isBare = (node: unknown): boolean => isScalar(node) && node.type === 'PLAIN' && !node.tag;

/**
 * Reads a tree in one pass; the library's own conversion takes quadratic time in keys and aliases. Integers past 2^53
 * become decimal strings, so none loses precision.
 */
export class YamlValues {
  readonly targets = new Map<Alias, Node>();
  /** An anchor has no `size` until its node has been read to the end. */
  private readonly anchors = new Map<string, { node: Node; value?: unknown; size?: Size; height?: number }>();
  private readonly read: Size = { values: 0, characters: 0 };
  private readonly aliased: Size = { values: 0, characters: 0 };
  private deepest = 0;

  constructor(private readonly refuse: (reason: string, node: Node) => never) {}

  /** `depth` counts the lists and mappings around the node. */
  of(node: Node | null, depth = 0, asText = false): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.follow(node, depth);
    if (!node.anchor) return this.convert(node, depth, asText);
    const [anchor, before, deepest] = [{ node }, { ...this.read }, this.deepest];
    this.anchors.set(node.anchor, anchor);
    this.deepest = depth;
    const value = this.convert(node, depth, asText);
    const { values, characters } = this.read;
    const size = { values: values - before.values, characters: characters - before.characters };
    Object.assign(anchor, { value, size, height: this.deepest - depth });
    this.deepest = Math.max(deepest, this.deepest);
    return value;
  }

  private convert(node: Node, depth: number, asText: boolean): unknown {
    this.read.values++;
    if (isScalar(node)) {
      const text = typeof node.value === 'string' ? node.value : '';
      this.read.characters += text.length;
      if (text.length > MAX_NUMBER_LENGTH && /^[-+]?\d\w*$/.test(text))
        this.refuse(`a number has at most ${thousands(MAX_NUMBER_LENGTH)} digits`, node);
      return isBare(node) && !asText ? this.bare(text, node) : text;
    }
    this.reach(depth + 1, node);
    if (isSeq(node)) return node.items.map((item) => this.of(item as Node, depth + 1));
    return isMap(node) ? this.mapping(node, depth + 1) : null;
  }

  private reach(depth: number, node: Node): void {
    if (depth > MAX_YAML_DEPTH) this.refuse(TOO_DEEP, node);
    this.deepest = Math.max(this.deepest, depth);
  }

  /** A scalar without quotes. */
  private bare(text: string, node: Node): unknown {
    if (/^(~|null|)$/i.test(text)) return null;
    if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
    if (/^[\u2018-\u201e]/.test(text)) this.refuse(quoted(text) + lookalikeIn(text), node);
    const ambiguity = ambiguityOf(text);
    if (ambiguity) this.refuse(ambiguity, node);
    const whole = wholeNumberIn(text);
    if (whole !== undefined) return Number.isSafeInteger(Number(whole)) ? Number(whole) : String(whole);
    if (!FLOAT.test(text)) return text;
    if (Math.abs(Number(text)) > Number.MAX_SAFE_INTEGER)
      this.refuse(`${quoted(text)} would lose digits; write them all, without a point or an exponent`, node);
    return Number(text);
  }

  private follow(alias: Alias, depth: number): unknown {
    const { source } = alias;
    const {
      node,
      value,
      size,
      height = 0,
    } = this.anchors.get(source) ?? this.refuse(`*${source} has no &${source} before it`, alias);
    if (!size) this.refuse(`*${source} stands within &${source}, which would never end`, alias);
    for (const total of [this.read, this.aliased]) {
      total.values += size.values;
      total.characters += size.characters;
    }
    if (this.aliased.values > MAX_ALIAS_VALUES)
      this.refuse(`the aliases stand for more than ${thousands(MAX_ALIAS_VALUES)} values`, alias);
    if (this.aliased.characters > MAX_ALIAS_CHARACTERS)
      this.refuse(`the aliases stand for more than ${thousands(MAX_ALIAS_CHARACTERS)} characters`, alias);
    this.reach(depth + height, alias);
    this.targets.set(alias, node);
    return value;
  }

  private mapping(node: YAMLMap, depth: number): unknown {
    const entries = new Map<string, unknown>();
    let numeric: string | undefined;
    for (const pair of node.items as Pair<Node, Node | null>[]) {
      const key = keyOf(pair) ?? this.refuse('a key must be a word', node);
      // In `{node: 1,2}`, YAML sees a second key, 2, without a value.
      if (node.flow && numeric !== undefined && pair.value === null && /^-?\d/.test(key)) {
        entries.set(numeric, `${String(entries.get(numeric))},${key}`);
        continue;
      }
      if (entries.has(key)) this.refuse(`not valid YAML: the key ${quoted(key)} is given twice`, pair.key);
      if (node.flow && pair.value === null && key.includes(':'))
        this.refuse(`${quoted(key)} needs a space after its colon`, pair.key);
      this.of(pair.key, depth, true);
      entries.set(key, this.of(pair.value, depth, depth === 1 && TITLES.includes(key.toLowerCase())));
      numeric = typeof entries.get(key) === 'number' ? key : undefined;
    }
    if (entries.has(MERGE_KEY)) this.merge(entries, node);
    return Object.fromEntries(entries);
  }

  /** A mapping's own keys come before merged ones, and those of an earlier source before those of a later. */
  private merge(entries: Map<string, unknown>, node: Node): void {
    const sources = [entries.get(MERGE_KEY)].flat();
    entries.delete(MERGE_KEY);
    for (const source of sources) {
      if (!isMapping(source)) this.refuse('<< takes a mapping, or a list of them', node);
      for (const [key, value] of Object.entries(source)) if (!entries.has(key)) entries.set(key, value);
    }
  }
}
