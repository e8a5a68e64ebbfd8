/**
 * Respells a design's own checks, such as `$error`, in the Verilog-2005 that every tool reads alike. What a check
 * does depends on when it runs:
 * - `elaboration`, in a generate block, and `check`, in an initial block of nothing but tests of constants: it
 *   prints and calls `$finish`, which stops Yosys if the check fires.
 * - `start`, in any other initial block: it prints, and an RTL board that prints this as it starts is refused.
 * - `running`: it prints, and the design goes on, as it would on an FPGA.
 */
import { InputError } from '../base/errors.js';
import { lineAt } from '../base/text-file.js';
import { after, CONDITIONAL, isName, next, respell, wordAt, type Token } from './tokens.js';

type Moment = 'elaboration' | 'check' | 'start' | 'running';

/** What a check prints after its place. The tools are watched for these. */
const ELABORATION_FAILS = 'the design refuses to elaborate';
const START_FAILS = 'the design refuses to start';

/** The design itself is at fault, so no other tool or language would do better. */
export class DesignFault extends InputError {}

const ASSERTION = /^(assert|assume|cover)$/;
const FAILURE = /^\$(error|fatal|finish|stop)$/;
const ENDING = /^\$(finish|stop)$/;
const CONSTANT = /^(initial|begin|end|if|else|case|default|endcase|assert|===?|\$clog2|\$(un)?signed)$/;
const TASK = /^\$(error|fatal|finish|stop|warning|info)$/;

const afterArguments = (tokens: readonly Token[], index: number): number =>
  wordAt(tokens, index) === '(' ? after(tokens, index) : index;

/** The index after the statement that starts at `at`. */
function statementEnd(tokens: readonly Token[], at: number): number {
  const word = wordAt(tokens, at);
  const orElse = (end: number): number =>
    wordAt(tokens, end) === 'else' ? statementEnd(tokens, end + 1) : end;
  if (/^(begin|fork|case[xz]?)$/.test(word)) {
    const end = after(tokens, at);
    return wordAt(tokens, end) === ':' ? end + 2 : end;
  }
  if (word === '(') return statementEnd(tokens, after(tokens, at));
  if (word === 'if') return orElse(statementEnd(tokens, after(tokens, at + 1)));
  if (ASSERTION.test(word)) {
    const action = after(tokens, next(tokens, '(', at));
    if (wordAt(tokens, action) === ';') return action + 1;
    return orElse(wordAt(tokens, action) === 'else' ? action : statementEnd(tokens, action));
  }
  if (/^([@#]|for|foreach|while|repeat|wait)$/.test(word)) return statementEnd(tokens, after(tokens, at + 1));
  if (/^(forever|unique0?|priority)$/.test(word)) return statementEnd(tokens, at + 1);
  if (isName(word) && wordAt(tokens, at + 1) === ':') return statementEnd(tokens, at + 2);
  if (CONDITIONAL.test(word)) return statementEnd(tokens, at + (CONDITIONAL.exec(word)?.[1] ? 2 : 1));
  // A macro may be a whole statement, with its own semicolon.
  const rest = afterArguments(tokens, at + 1);
  if (word.startsWith('`') && /^[\w`$]/.test(wordAt(tokens, rest))) return rest;
  return next(tokens, ';', at) + 1;
}

/** The names that are given a value in a declaration of parameters. */
function parametersIn(tokens: readonly Token[]): string[] {
  let declaring = false;
  return tokens.flatMap(({ word }, at) => {
    declaring = /^(parameter|localparam)$/.test(word) || (declaring && word !== ';');
    return declaring && wordAt(tokens, at + 1) === '=' ? word : [];
  });
}

/** Yosys stops at any `$finish` that it cannot rule out, so a block is a `check` only if it surely is constant. */
function momentOfInitial(block: readonly Token[], parameters: ReadonlySet<string>): Moment {
  if (block.some(({ word }) => /^([@#]|wait|forever)$/.test(word))) return 'running';
  for (let at = 0; at < block.length; at++) {
    const [before, word, behind] = [-1, 0, 1].map((offset) => wordAt(block, at + offset));
    const isLabel = before === ':' ? /^(begin|end)$/.test(wordAt(block, at - 2)) : behind === ':';
    if (TASK.test(word) || word === '$display' || word === '$bits') at = afterArguments(block, at + 1) - 1;
    else if (CONDITIONAL.exec(word)?.[1]) at++;
    else if (/^[A-Za-z_\\$=]/.test(word) && !(isLabel || CONSTANT.test(word) || parameters.has(word)))
      return 'start';
  }
  return 'check';
}

/** When each token runs. `outside` is for those in no procedure. Where that is unknown, a check is left as it is. */
function momentsOf(
  tokens: readonly Token[],
  parameters: ReadonlySet<string>,
  outside?: Moment,
): (Moment | undefined)[] {
  const moments = tokens.map(() => outside);
  for (let at = 0; at < tokens.length;) {
    const { word } = tokens[at];
    let end = at;
    if (/^(initial|always(_ff|_comb|_latch)?)$/.test(word)) end = statementEnd(tokens, at + 1);
    else if (word === 'final' && /^(begin|if|\$\w+)$/.test(wordAt(tokens, at + 1)))
      end = statementEnd(tokens, at + 1);
    else if (ASSERTION.test(word) && /^(property|final|#)$/.test(wordAt(tokens, at + 1)))
      end = statementEnd(tokens, at);
    else if (
      /^(function|task)$/.test(word) &&
      !/^("|import|export|context|pure|extern)/.test(wordAt(tokens, at - 1))
    )
      end = next(tokens, `end${word}`, at);
    else if (word.startsWith('`') && !CONDITIONAL.test(word)) {
      // A macro before a block may stand for the head of a procedure or of a generate loop.
      const block = afterArguments(tokens, at + 1);
      if (wordAt(tokens, block) === 'begin') moments.fill(undefined, block, after(tokens, block));
    }
    moments.fill(
      word === 'initial' ? momentOfInitial(tokens.slice(at, end), parameters) : 'running',
      at,
      end,
    );
    at = Math.max(end, at + 1);
  }
  return moments;
}

/** The text before and after a call of `$display` that makes it a failure. */
function failure(moment: Moment, place: string): [label: string, before: string, behind: string] {
  if (moment === 'start') return [`${place}: ${START_FAILS}`, '', ''];
  return [
    `${place}: ${ELABORATION_FAILS}`,
    moment === 'check' ? 'begin ' : 'initial begin ',
    ' $finish; end',
  ];
}

function respellTask(
  tokens: readonly Token[],
  at: number,
  moment: Moment,
  place: string,
  task: string,
): void {
  const end = afterArguments(tokens, at + 1);
  const [label, before, behind] =
    FAILURE.test(task) && moment !== 'running'
      ? failure(moment, place)
      : [`${place}: ${task}`, moment === 'elaboration' ? 'initial ' : '', ''];
  // `$fatal` and `$finish` start with a level of detail, which is no part of the message.
  let first = at + 2;
  if (task === '$fatal' && /^\d/.test(wordAt(tokens, first))) first += 2;
  const silent = ENDING.test(task) || first >= end - 1;
  respell(tokens.slice(at, silent ? end : first), `${before}$display("${label}${silent ? '")' : ': ", '}`);
  // In a macro, the semicolon may be left to its user.
  if (wordAt(tokens, end) === ';') tokens[end].text = `;${behind}${tokens[end].text.slice(1)}`;
  else tokens[at].text = tokens[at].text.replace('begin ', '');
}

/** An immediate assertion is a check in an initial block. Elsewhere it loses its `else`, which Yosys cannot read. */
function respellAssertion(tokens: readonly Token[], at: number, moment: Moment, place: string): void {
  const [action, end] = [after(tokens, at + 1), Math.min(statementEnd(tokens, at), tokens.length)];
  const word = wordAt(tokens, action);
  if (word !== 'else' && word !== ';') return;
  if (moment === 'running') return respell(tokens.slice(action, end), ';');
  const [label, before, behind] = failure(moment, place);
  // Yosys takes a label on an assertion alone. One that follows the head of a case is an item, and stays.
  const inCase = tokens.slice(0, at).findLast((token) => /^(end)?case[xz]?$/.test(token.word));
  if (wordAt(tokens, at - 1) === ':' && (!inCase || inCase.word === 'endcase'))
    respell(tokens.slice(at - 2, at));
  tokens[at].text = 'begin if';
  tokens[action].text = word === ';' ? `; else ${before}$display("${label}");${behind}` : '; else';
  tokens[end - 1].text += ' end';
}

function respellAll(file: string, tokens: readonly Token[], moments: readonly (Moment | undefined)[]): void {
  tokens.forEach(({ word, text, line }, at) => {
    const [moment, place] = [moments[at], `${file}:${line}`];
    if (!moment || text === '') return;
    if (TASK.test(word)) respellTask(tokens, at, moment, place, word);
    else if (word === 'assert' && wordAt(tokens, at + 1) === '(' && moment !== 'elaboration')
      respellAssertion(tokens, at, moment, place);
    else if (word === '$display' && moment !== 'running') {
      // Verilog-2005 has no `$error`, and says it like this.
      const following = wordAt(tokens, afterArguments(tokens, at + 1) + 1);
      if (ENDING.test(following)) respellTask(tokens, at, moment, place, '$error');
    }
  });
}

/** `files` are by their names in the build. A macro's checks run when the code that uses it does. */
export function respellChecks(files: ReadonlyMap<string, readonly Token[]>): void {
  const parameters = new Set([...files.values()].flatMap(parametersIn));
  const uses = new Map<string, Moment | undefined>();
  for (const [file, tokens] of files) {
    const code = tokens.filter(({ macro }) => macro === undefined);
    const moments = momentsOf(code, parameters, 'elaboration');
    code.forEach(({ word }, at) => {
      if (word.startsWith('`') && uses.get(word) !== 'running') uses.set(word, moments[at]);
    });
    respellAll(file, code, moments);
  }
  for (const [file, tokens] of files) {
    for (const [start, { word, macro }] of tokens.entries()) {
      if (word !== '`define') continue;
      let end = start + 1;
      while (end < tokens.length && tokens[end].macro === macro && tokens[end].word !== '`define') end++;
      const body = tokens.slice(start + 2, end);
      respellAll(file, body, momentsOf(body, parameters, uses.get(`\`${macro ?? ''}`)));
    }
  }
}

/** Throws if Yosys or slang has reached a `$finish`. Neither has printed the message by then, so it is quoted. */
export function refuseFinish(output: string, sources: Readonly<Record<string, string | undefined>>): void {
  const [, file, line] = /^(\S+?):(\d+)\S* (?:ERROR|error): .*ystem task .\$finish/m.exec(output) ?? [];
  if (!file) return;
  const text = sources[file] ?? '';
  const calls = text.matchAll(new RegExp(`${ELABORATION_FAILS}: ", ([^]*?)\\)\\s*; \\$finish`, 'g'));
  const here = [...calls].filter((call) => lineAt(text, call.index + call[0].length) === Number(line));
  const message =
    here.length === 1
      ? `: ${here[0][1]
          .replace(/\s+/g, ' ')
          .trim()
          .replace(/^"([^"]*)"$/, '$1')}`
      : '';
  throw new DesignFault(ELABORATION_FAILS + message, { file, line: Number(line) });
}

/** Throws if a simulation's output shows that a check fired. */
export function refuseFiredCheck(output: string): void {
  const fired = new RegExp(`(router/[\\w./-]+):(\\d+): ((?:${ELABORATION_FAILS}|${START_FAILS}).*)`).exec(
    output,
  );
  if (fired) throw new DesignFault(fired[3].trim(), { file: fired[1], line: Number(fired[2]) });
}
