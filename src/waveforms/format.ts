import { extname } from 'node:path';
import { unlessBadInput } from '../base/errors.js';
import { linesOf } from './lines.js';

export type WaveformFormat = 'vcd' | 'irsim' | 'csv';

const EXTENSIONS: Readonly<Record<string, WaveformFormat>> = {
  '.vcd': 'vcd',
  '.csv': 'csv',
  '.tsv': 'csv',
  '.cmd': 'irsim',
  '.irsim': 'irsim',
};

function firstLine(file: string): string {
  for (const { text } of linesOf(file)) if (text.trim()) return text.trim();
  return '';
}

/** By the file's extension, or else by its first line. */
export function formatOf(file: string): WaveformFormat {
  const known = EXTENSIONS[extname(file).toLowerCase()] as WaveformFormat | undefined;
  if (known) return known;
  const line = firstLine(file);
  if (line.startsWith('$')) return 'vcd';
  return /^(\||(vector|clock|stepsize|setvector|h|l|w) [^,;]*$)/i.test(line) ? 'irsim' : 'csv';
}

export function isVcd(file: string): boolean {
  // Whoever opens the file as something else says what is wrong with it.
  return unlessBadInput(() => formatOf(file)) === 'vcd';
}
