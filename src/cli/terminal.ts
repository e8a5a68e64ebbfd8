import { inspect } from 'node:util';
import {
  InconclusiveError,
  InputError,
  InputErrors,
  LinkError,
  RouterFailure,
  type Failure,
} from '../base/errors.js';
import { failureLines, inconclusiveLines } from '../base/failure-text.js';
import { printable } from '../base/text.js';

export const EXIT = {
  passed: 0,
  routerWrong: 1,
  badInput: 2,
  linkFailed: 3,
  inconclusive: 4,
  /** A bug in flitrig: EX_SOFTWARE of sysexits.h. It must not look like a verdict on the router. */
  internal: 70,
  /** As a shell reports SIGINT. */
  interrupted: 130,
} as const;

export function print(...lines: string[]): void {
  for (const line of lines) process.stdout.write(`${printable(line)}\n`);
}

/** Anything that is not the command's result goes to standard error. */
export function note(message: string): void {
  process.stderr.write(`flitrig: ${printable(message)}\n`);
}

/** For text whose line ends are its own. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

export function printJson(document: unknown): void {
  // JSON leaves C1 controls and bidi marks as they are. Our escapes for them are JSON's too.
  process.stdout.write(`${printableLines(JSON.stringify(document, undefined, 2))}\n`);
}

const COLOURS = { green: 32, red: 31, yellow: 33 };

/** Prints a line that starts with a verdict, in colour on a terminal. */
export function printVerdict(verdict: string, colour: keyof typeof COLOURS, rest: string): void {
  const coloured = process.stdout.isTTY && process.stdout.hasColors();
  process.stdout.write(
    `${coloured ? `\x1b[${COLOURS[colour]}m${verdict}\x1b[0m` : verdict} ${printable(rest)}\n`,
  );
}

/** The verdict of a run that failed, its details, and the command to try `next`. */
export function printFailure(failure: Failure, next?: string): void {
  const [first, ...rest] = failureLines(failure);
  printVerdict('FAIL', 'red', first);
  print(...rest);
  if (next) print(`  next: ${next}`);
}

export function printInconclusive(error: InconclusiveError): void {
  const [first, ...rest] = inconclusiveLines(error);
  printVerdict('INCONCLUSIVE', 'yellow', first);
  print(...rest);
}

export function exitCodeOf(error: unknown): number {
  if (error instanceof InconclusiveError) return EXIT.inconclusive;
  if (error instanceof RouterFailure) return EXIT.routerWrong;
  if (error instanceof InputError) return EXIT.badInput;
  return error instanceof LinkError ? EXIT.linkFailed : EXIT.internal;
}

/** Tells the user, and returns the exit code. Only a bug of ours gets a stack trace. */
export function reportError(error: unknown): number {
  if (error instanceof RangeError && error.message === 'Array buffer allocation failed') {
    note('out of memory; allow the process more, or use a smaller network or file');
    return EXIT.badInput;
  }
  const code = exitCodeOf(error);
  if (error instanceof InconclusiveError)
    note(
      `inconclusive: ${inconclusiveLines(error)
        .map((line) => line.trim())
        .join('; ')}`,
    );
  else if (code !== EXIT.internal)
    for (const { message } of error instanceof InputErrors ? error.errors : [error as Error]) note(message);
  else {
    note('internal error; this is a bug in flitrig, not in your router.');
    process.stderr.write(`${printableLines(inspect(error))}\n`);
  }
  return code;
}
