import type { Failure } from '../../base/errors.js';
import { failureLines } from '../../base/failure-text.js';
import { printable } from '../../base/text.js';

const STYLES = {
  dim: { codes: '2', plain: '2' },
  bold: { codes: '1', plain: '1' },
  selected: { codes: '7', plain: '7' },
  key: { codes: '1;36', plain: '1' },
  light: { codes: '32', plain: '' },
  medium: { codes: '33', plain: '' },
  heavy: { codes: '1;33', plain: '1' },
  good: { codes: '32', plain: '' },
  bad: { codes: '1;31', plain: '1' },
  mark: { codes: '1;35', plain: '1' },
  accent: { codes: '36', plain: '' },
} as const;

/** A style is only for emphasis: a view must be readable from its characters alone. */
export type Style = keyof typeof STYLES;
export type Span = string | readonly [text: string, style: Style | undefined];
export type Line = readonly Span[];

/** What the terminal can show. */
export interface Theme {
  readonly colour: boolean;
  readonly ascii: boolean;
}

export function themeOf(env: NodeJS.ProcessEnv, ascii = false): Theme {
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG || '';
  const unicode = process.platform === 'win32' || (/utf-?8/i.test(locale) && env.TERM !== 'linux');
  return { colour: !env.NO_COLOR, ascii: ascii || !unicode };
}

const GLYPHS = '→←↑↓►◄▲▼─│·×…▁▂▃▄▅▆▇█▔░≠●';
const ASCII_ = '><^v}{AV-|.x~_.,:=+*#".!o';

function toAscii(text: string): string {
  return text.replace(/[^ -~]/gu, (glyph) => ASCII_[GLYPHS.indexOf(glyph)] ?? '?');
}

export function textOf(line: Line): string {
  return line.map((span) => (typeof span === 'string' ? span : span[0])).join('');
}

/** The line as terminal text. Users' text is made harmless here, whatever view it came through. */
export function paint(line: Line, theme: Theme): string {
  return line
    .map((span) => {
      const [raw, style] = typeof span === 'string' ? [span] : span;
      const text = theme.ascii ? toAscii(printable(raw)) : printable(raw);
      const codes = text && style && STYLES[style][theme.colour ? 'codes' : 'plain'];
      return codes ? `\x1b[${codes}m${text}\x1b[0m` : text;
    })
    .join('');
}

/** The line, cut with an ellipsis if it is longer than `width`. */
export function clip(line: Line, width: number): Line {
  if (textOf(line).length <= width) return line;
  let room = width - 1;
  const kept = line.map((span): Span => {
    const [text, style] = typeof span === 'string' ? [span] : span;
    const part = text.slice(0, Math.max(0, room));
    room -= text.length;
    return [part, style];
  });
  return [...kept, '…'];
}

/** Exactly `width` characters. */
export function fit(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, Math.max(0, width - 1))}…` : text.padEnd(width);
}

/** Breaks text at spaces into lines of at most `width`. */
export function wrap(text: string, width: number): string[] {
  return (
    text
      .match(new RegExp(`.{1,${Math.max(1, width)}}(?: |$)|.{${Math.max(1, width)}}`, 'g'))
      ?.map((line) => line.trimEnd()) ?? []
  );
}

/** The first `rows` lines of a failure at this width, with the first one highlighted. */
export function failureBanner(failure: Failure, width: number, rows: number): Line[] {
  const lines = failureLines(failure).flatMap((line) => wrap(line, width));
  return lines.slice(0, rows).map((line, i) => [[line, i === 0 ? 'bad' : undefined]]);
}

/** Such as 950, 12.3k or 4.56M. */
export function compact(value: number): string {
  if (value < 1000) return String(Math.round(value));
  return value < 999_500 ? `${(value / 1e3).toPrecision(3)}k` : `${(value / 1e6).toPrecision(3)}M`;
}

export function bar(share: number, width: number): string {
  const filled = Math.round(Math.max(0, Math.min(1, share)) * width);
  return '█'.repeat(filled) + '░'.repeat(width - filled);
}

/** A character for each value, scaled from 0 to the largest; a blank for NaN. */
export function sparkline(values: readonly number[]): string {
  const top = Math.max(Number.MIN_VALUE, ...values.filter((value) => !Number.isNaN(value)));
  return values
    .map((value) => (Number.isNaN(value) ? ' ' : '▁▂▃▄▅▆▇█'[Math.round((7 * value) / top)]))
    .join('');
}

/** The first of `height` items to show so that `index` is near the middle. */
export function scrollTo(index: number, count: number, height: number): number {
  return Math.max(0, Math.min(index - (height >> 1), count - height));
}
