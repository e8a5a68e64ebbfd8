/** From YAML text to its syntax tree, within the limits. */
import { Composer, CST, Lexer, Parser, type Document, type LineCounter, type YAMLError } from 'yaml';
import { InputError } from '../errors.js';
import { MAX_YAML_DEPTH, MAX_YAML_TOKENS } from '../file-limits.js';
import { lineAt, LineLimits } from '../text-file.js';
import { lookalikeIn, thousands } from '../text.js';

export const TOO_DEEP = `lists and mappings are nested more than ${MAX_YAML_DEPTH} deep`;

const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u3000]/;
const SPACES = /[ \u00a0\u2000-\u200a\u202f\u3000]+/g;
/** Control tokens that the lexer adds for the parser. They are not in the file, so they are not counted. */
const MARKERS = ['', CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];

/** Replaces the no-break spaces of pasted text one for one, except within a value, where they may be part of a name. */
function withPlainSpaces(text: string): string {
  if (!ODD_SPACE.test(text)) return text;
  return text.replace(SPACES, (run, at: number) =>
    '\n:,-[{|'.includes(text[at - 1] ?? '\n') || '\n#]}'.includes(text[at + run.length] ?? '\n')
      ? ' '.repeat(run.length)
      : run,
  );
}

/** Counts a text's tokens. Unlike parsing, this takes no memory. */
export function countTokens(text: string, most = Infinity): number {
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (MARKERS.includes(lexeme) || (/^[ \t]/.test(lexeme) && !/[^ \t]/.test(lexeme))) continue;
    if (++count > most) break;
  }
  return count;
}

function* syntaxOf(text: string, file: string, lines: LineCounter): Generator<CST.Token, void> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      // Each later token would be another error.
      if (token.type === 'error') return;
    }
    // The stack also holds the document and a scalar.
    if (parser.stack.length > MAX_YAML_DEPTH + 2)
      throw new InputError(TOO_DEEP, { file, line: lineAt(text, parser.offset) });
  }
  yield* parser.end();
}

/** The parser's message, or the typing mistake that usually causes it. */
function causeOf({ code, message }: YAMLError, line: string): string {
  if (code === 'TAB_AS_INDENT' || line.startsWith('\t'))
    return 'this line is indented with a tab; use spaces';
  if (line.startsWith('```')) return 'remove the lines of ``` that came with the copied text';
  if (code === 'BAD_DQ_ESCAPE')
    return 'within double quotes a backslash starts an escape; write a path with /';
  if (code === 'TAG_RESOLVE_FAILED') return 'a value that starts with ! needs quotes';
  if (/[{[].*\w\[/.test(line.replace(/'[^']*'|"[^"]*"/g, '')))
    return `${message}; within { } or [ ], a slice such as 'data[7:0]' needs quotes`;
  return message + lookalikeIn(line);
}

/** Every scalar of the result is still text, and no alias has been followed. */
export function parseYaml(given: string, file: string, lines: LineCounter): Document.Parsed {
  new LineLimits(file).add(given);
  const text = withPlainSpaces(given);
  if (text.length > MAX_YAML_TOKENS && countTokens(text, MAX_YAML_TOKENS) > MAX_YAML_TOKENS) {
    const reason = `it has more than ${thousands(MAX_YAML_TOKENS)} keys, values and punctuation marks; split it`;
    throw new InputError(reason, { file });
  }
  const composer = new Composer({ schema: 'failsafe', resolveKnownTags: false, uniqueKeys: false });
  const [document, second] = composer.compose(syntaxOf(text, file, lines), true, text.length);
  const refuse = (reason: string, offset: number): InputError =>
    new InputError(`not valid YAML: ${reason}`, { file, line: lineAt(text, offset) });
  const problem = document.errors.at(0) ?? document.warnings.at(0);
  if (problem) {
    const [at] = problem.pos;
    const start = text.lastIndexOf('\n', at - 1) + 1;
    throw refuse(causeOf(problem, text.slice(start, start + 1000).split('\n')[0]), at);
  }
  if (second) throw refuse('a file holds one document; remove the second ---', second.range[0]);
  return document;
}
