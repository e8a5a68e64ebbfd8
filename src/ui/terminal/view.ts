import type { Observable } from 'rxjs';
import type { Line } from './line.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A titled block of lines. Its title takes one of its rows. */
export interface Pane {
  readonly title?: Line;
  readonly height: number;
  readonly lines: readonly Line[];
}

/** Panes one above another. */
export interface Column {
  readonly width: number;
  readonly panes: readonly Pane[];
}

/** A screen between its title bar and its key bar: columns side by side, then lines of the full width. */
export interface Page {
  readonly title: Line;
  readonly columns: readonly Column[];
  readonly footer: readonly Line[];
}

export interface Binding {
  /** Characters, or names such as `up`, `tab` and `enter`. */
  readonly keys: readonly string[];
  /** Bindings with the same help share a row of the help page. */
  readonly help: string;
  /** Its label in the key bar, if it is to be there. */
  readonly hint?: string;
  run(): Prompt | View | void;
}

/** A question in the key bar. An `InputError` from `submit` is shown, and the question stays. */
export interface Prompt {
  readonly label: string;
  submit(text: string): void;
}

/** A full-screen view, as state and keys. It knows nothing of ink, so it can also be printed or tested as text. */
export interface View {
  /** Emits when the page may have changed without a key. Completing closes the view. */
  readonly changes: Observable<unknown>;
  readonly bindings: readonly Binding[];
  /** What its symbols mean, for the help page. */
  readonly legend: readonly Line[];
  /** `size` is the room for columns and footer together. */
  page(size: Size): Page;
}

/** Two bindings that share a row of the help page. The keys `forward` call `step` with 1, and `back` with −1. */
export function opposites(
  help: string,
  forward: readonly string[],
  back: readonly string[],
  step: (direction: 1 | -1) => void,
  hint?: string,
): Binding[] {
  return [
    { keys: forward, help, run: () => step(1), hint },
    { keys: back, help, run: () => step(-1) },
  ];
}

/** Bindings for the arrow keys and h, j, k and l. */
export function arrows(help: string, move: (dx: number, dy: number) => void, hint?: string): Binding[] {
  return [
    { keys: ['left', 'h'], help, run: () => move(-1, 0), hint },
    { keys: ['down', 'j'], help, run: () => move(0, 1) },
    { keys: ['up', 'k'], help, run: () => move(0, -1) },
    { keys: ['right', 'l'], help, run: () => move(1, 0) },
  ];
}
