/** `npm run pictures`: runs the built CLI in a terminal, and saves what it shows as the README's pictures. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { start } from './support/cli.js';
import { inTerminal } from './support/terminal.js';

const [CELL_WIDTH, CELL_HEIGHT, MARGIN] = [8.4, 17, 12];
const [INK, PAPER] = ['#d4d7dd', '#16181d'];
const PALETTE = [PAPER, '#ff6b6b', '#7fd88f', '#f0c674', '#7aa6f7', '#d896f0', '#6fd0dd', INK];

const escaped = (text: string) => text.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Every character is placed by itself, so the picture does not depend on the viewer's font. */
function svgOf({ terminal }: ReturnType<typeof inTerminal>) {
  const parts = [];
  const x = (column: number) => (MARGIN + column * CELL_WIDTH).toFixed(1);
  for (let row = 0; row < terminal.rows - 1; row++) {
    const runs = new Map<string, { xs: string[]; text: string }>();
    for (let column = 0; column < terminal.cols; column++) {
      const cell = terminal.buffer.active.getLine(row)!.getCell(column)!;
      const colour = cell.isFgDefault() ? INK : PALETTE[cell.getFgColor() % 8];
      if (cell.isInverse())
        parts.push(
          `<rect x="${x(column)}" y="${MARGIN + row * CELL_HEIGHT}" width="${CELL_WIDTH + 0.3}" height="${CELL_HEIGHT}" fill="${colour}"/>`,
        );
      if (cell.getChars().trim() === '') continue;
      const style = `fill="${cell.isInverse() ? PAPER : colour}"${cell.isBold() ? ' font-weight="bold"' : ''}${cell.isDim() ? ' opacity=".55"' : ''}`;
      const run = runs.get(style) ?? { xs: [], text: '' };
      runs.set(style, { xs: [...run.xs, x(column)], text: run.text + cell.getChars() });
    }
    for (const [style, { xs, text }] of runs)
      parts.push(
        `<text x="${xs.join(' ')}" y="${MARGIN + row * CELL_HEIGHT + 13}" ${style}>${escaped(text)}</text>`,
      );
  }
  const [width, height] = [
    Math.ceil(2 * MARGIN + terminal.cols * CELL_WIDTH),
    2 * MARGIN + (terminal.rows - 1) * CELL_HEIGHT,
  ];
  const font = `font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ${font}>\n<rect width="100%" height="100%" rx="8" fill="${PAPER}"/>\n${parts.join('\n')}\n</svg>\n`;
}

async function picture(name: string, session: ReturnType<typeof inTerminal>, ready: RegExp) {
  await session.sees(ready);
  writeFileSync(`docs/${name}.svg`, svgOf(session));
  session.press('q');
  await session.exited;
}

const network = resolve('fixtures/networks/starp-mesh-4x4.yaml');
const board = ['--board', '1,1=virtual', '--baud', '1000000', '--latency', '2'];
await picture(
  'monitor',
  inTerminal(['monitor', network, '--load', '0.2', '--traffic', 'hot-spot', ...board], {
    columns: 100,
    rows: 26,
  }),
  /cycle \d{5}[^]*wire [1-9]\d%[^]*q quit/,
);

const cwd = mkdtempSync(join(tmpdir(), 'flitrig-'));
const faulty = [
  '--board',
  'virtual',
  '--fault',
  'stuck-bit:port=x+,bit=4',
  '--compare',
  'flit',
  '--out',
  '.',
];
await start(['test', resolve('firmware-vectors/starp/walking-bits.yaml'), ...faulty], { cwd }).result;
await picture(
  'divergence',
  inTerminal(['diff', 'walking-bits.model.trace', 'walking-bits.board.trace'], {
    columns: 100,
    rows: 26,
    cwd,
  }),
  /q quit/,
);
rmSync(cwd, { recursive: true });
