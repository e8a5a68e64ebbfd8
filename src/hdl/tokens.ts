/** Verilog as tokens that can be respelt. Only `text` changes, so every line keeps its number. */

export interface Token {
  /** As the user wrote it. */
  readonly word: string;
  /** What the tools get in its place. It must be one line. */
  text: string;
  /** The space and comments before it. */
  readonly gap: string;
  readonly line: number;
  /** The name of the macro whose `define it is part of. */
  readonly macro?: string;
}

const GAP = /(?:\s+|\/\/[^\n]*|\/\*[^]*?\*\/|\\(?=\r?\n))*/y;
const WORD =
  /`\\`"|`["`]|"(?:[^"\\\n]|\\[^])*"|\\\S+|[`$]?[A-Za-z_][\w$]*|\d[\w.]*|'s?[bodh]\w*|[=!]==?|[<>]=|::|[^]|$/iy;

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}

/** The last token is empty, and holds the end of the text in its gap. */
export function tokenise(source: string): Token[] {
  const tokens: Token[] = [];
  let macro: string | undefined;
  for (let at = 0, line = 1; tokens.at(-1)?.word !== '';) {
    const gap = matchAt(GAP, source, at);
    const word = matchAt(WORD, source, at + gap.length);
    at += gap.length + word.length;
    if (/(?<!\\\r?)\n/.test(gap)) macro = undefined;
    if (word === '`define') macro = /^\s*(\w*)/.exec(source.slice(at, at + 1024))?.[1];
    line += gap.split('\n').length - 1;
    tokens.push({ word, text: word, gap, line, macro });
    line += word.split('\n').length - 1;
  }
  return tokens;
}

export const render = (tokens: readonly Token[]): string =>
  tokens.map(({ gap, text }) => gap + text).join('');

/** The tokens on one line, without their comments. */
export const spelt = (tokens: readonly Token[]): string =>
  tokens.map(({ gap, word }) => (gap ? ` ${word}` : word) + (word.startsWith('\\') ? ' ' : '')).join('');

/** Puts `text` in the place of all these tokens. */
export function respell(tokens: readonly Token[], text = ''): void {
  tokens.forEach((token, index) => (token.text = index === 0 ? text : ''));
}

export const wordAt = (tokens: readonly Token[], index: number): string =>
  index >= 0 && index < tokens.length ? tokens[index].word : '';

export const isName = (word: string): boolean => /^[A-Za-z_\\]/.test(word);

/** What a string literal holds. */
export const stringIn = (word: string): string | undefined => /^"([^]*)"$/.exec(word)?.[1];

const OPENS = /^([([{]|begin|fork|case[xz]?)$/;
const CLOSES = /^([)\]}]|end|join(_any|_none)?|endcase)$/;

/** The index after the token at `index` or, if that opens a bracket or a block, after the one that closes it. */
export function after(tokens: readonly Token[], index: number): number {
  let depth = 0;
  do {
    const word = wordAt(tokens, index++);
    if (word === '' || word === 'endmodule') break;
    depth += OPENS.test(word) ? 1 : CLOSES.test(word) ? -1 : 0;
  } while (depth > 0);
  return index;
}

/** The index of the next `word` outside brackets and blocks, or else the number of tokens. */
export function next(tokens: readonly Token[], word: string, from: number): number {
  while (from < tokens.length && tokens[from].word !== word) from = after(tokens, from);
  return Math.min(from, tokens.length);
}

/** The conditional directives. The first three are followed by a macro's name. */
export const CONDITIONAL = /^`(?:(ifdef|ifndef|elsif)|else|endif)$/;
