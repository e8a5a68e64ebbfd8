/** A router's pins, tick by tick from the start of a reset. */
import { Rows } from '../../core/rows.js';
import type { WordLayout } from '../compile.js';

export interface Stimulus {
  /** Of the vector that it comes from. */
  readonly file: string;
  readonly ticks: number;
  /** Each has the number of ticks that it lasts, a node's words, and a mask of the output bits that are not compared. */
  readonly rows: Int32Array;
}

export const ticksOfAll = (stimuli: readonly Stimulus[]): number =>
  stimuli.reduce((sum, { ticks }) => sum + ticks, 0);

export const rowWidth = ({ words, inputs }: WordLayout): number => 1 + 2 * words - inputs.words;

export class StimulusWriter {
  private readonly rows = new Rows();
  private readonly width: number;
  private ticks = 0;

  constructor(private readonly layout: WordLayout) {
    this.width = rowWidth(layout);
  }

  add(ticks: number, pins: Int32Array, unknown: Int32Array): void {
    const { rows, width } = this;
    const at = rows.reserve(width);
    const { values } = rows;
    this.ticks += values[at] = ticks;
    values.set(pins, at + 1);
    values.set(unknown, at + 1 + this.layout.words);
    let same = at > 0 ? 1 : width + 1;
    while (same < width && values[at + same] === values[at + same - width]) same++;
    if (same !== width) return;
    values[at - width] += ticks;
    rows.length = at;
  }

  take(file: string): Stimulus {
    return { file, ticks: this.ticks, rows: this.rows.take() };
  }
}

/** Views of the pins and the mask in each tick. */
export function* ticksOf(
  { rows }: Stimulus,
  layout: WordLayout,
): Generator<{ pins: Int32Array; unknown: Int32Array }> {
  for (let at = 0, width = rowWidth(layout); at < rows.length; at += width) {
    const end = at + 1 + layout.words;
    const row = { pins: rows.subarray(at + 1, end), unknown: rows.subarray(end, at + width) };
    for (let ticks = rows[at]; ticks > 0; ticks--) yield row;
  }
}
