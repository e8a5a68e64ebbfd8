/** Where in a user's file something stands. Lines count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

export function formatPlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** Bad input or usage: exit code 2. The message starts with the file and line, where they are known. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place?: Place,
  ) {
    super(place ? `${formatPlace(place)}: ${reason}` : reason);
  }
}

/** Several faults in the input, with a line of the message for each. */
export class InputErrors extends InputError {
  constructor(readonly errors: readonly InputError[]) {
    super(errors.map(({ reason, message }, i) => (i === 0 ? reason : message)).join('\n'), errors[0].place);
  }
}

/** A program or a package is not installed. The reason says how to get it. */
export class MissingTool extends InputError {}

/** A router has no Verilog with these options. A suite skips such a vector on `--board rtl`. */
export class NoVerilogError extends InputError {}

/** A design cannot be simulated as a netlist. `src` is Yosys's attribute for the place of the cause. */
export class NoNetlistError extends InputError {
  constructor(
    reason: string,
    readonly src?: string,
  ) {
    super(reason);
  }
}

/**
 * Bad input found by code that does not know the file. `path` leads from the value it was given to the part at
 * fault, and `line` counts from 0 within a text. The file's reader turns these into a place.
 */
export class FieldError extends InputError {
  constructor(
    reason: string,
    readonly path: readonly PropertyKey[],
    readonly line?: number,
  ) {
    super(reason);
  }
}

/** The board or the link to it failed, which says nothing about the router: exit code 3. */
export class LinkError extends Error {
  override readonly name = 'LinkError';
}

/** How a router or a network failed. A `stray` is a packet or flit that arrived where none should. */
export type FailureKind =
  | 'mismatch'
  | 'expectation'
  | 'protocol'
  | 'deadlock'
  | 'blocked'
  | 'livelock'
  | 'saturation'
  | 'lost'
  | 'stray';

/** What went wrong in a network, and where. Plain data, so it goes into `--json` as it is. */
export interface Failure {
  readonly kind: FailureKind;
  readonly summary: string;
  readonly cycle: number;
  readonly node?: string;
  /** The port name of the board that stands at `node`. */
  readonly board?: string;
  readonly port?: string;
  readonly pin?: string;
  readonly bits?: readonly number[];
  /** The channels that wait, in order. */
  readonly channels?: readonly string[];
  readonly details: readonly string[];
  /** In a trace: why its run was inconclusive, if it was. This is then only what was observed. */
  readonly inconclusive?: string;
  /** The vector step that was running. */
  readonly place?: Place;
}

/** The router was wrong: exit code 1. `failure` says where and how. */
export class RouterFailure extends Error {
  override readonly name = 'RouterFailure';

  constructor(readonly failure: Failure) {
    super(`cycle ${failure.cycle}: ${failure.summary}`);
  }
}

/** Nothing was seen to be wrong with the router, but the run could not show it to be right: exit code 4. */
export class InconclusiveError extends Error {
  override readonly name = 'InconclusiveError';

  constructor(
    readonly reason: string,
    /** What went wrong, though no board was seen to cause it. */
    readonly observed?: Failure,
    /** The checks that were not judged, if `strict` is the reason. */
    readonly unjudged?: readonly string[],
  ) {
    super(reason);
  }
}

/** What a trace stores of a run that ended like this, be it an error or a verdict. */
export function storedFailure(ending: unknown): Failure | undefined {
  const { failure, observed, reason } = (ending ?? {}) as {
    failure?: Failure;
    observed?: Failure;
    reason?: string;
  };
  return failure ?? (observed && { ...observed, inconclusive: reason });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'this is a folder, not a file',
  ENOTDIR: 'part of this path is not a folder',
  ENOSPC: 'the disk is full',
};

/** Runs a file operation, and reports the system's refusal as bad input that names the file. */
export function withFile<T>(file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error) || !('syscall' in error)) throw error;
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new InputError(FILE_PROBLEMS[code] ?? error.message, { file });
  }
}

/** The result of `attempt`, or nothing if it throws an `InputError`. */
export function unlessBadInput<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function withDetail(failure: Failure, detail: string): Failure {
  return { ...failure, details: [...failure.details, detail] };
}
