/** `npm run papers [NAME...] [-- --write]`: each paper's figures beside ours. `--write` renews docs/papers.md. */
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import type { Figure, Paper } from './figure.js';

const NAMES = ['starp', 'trc', 'mosaic', 'mrc', 't3e', 'mway', 'vc', 'findings', 'bus'];
const PAGE = 'docs/papers.md';

function section(citation: string, figures: Figure[]) {
  const rows = figures.map(
    ({ what, paper, ours, agrees }) => `| ${what} | ${paper} | ${ours} | ${agrees ? 'yes' : '**no**'} |`,
  );
  const gaps = [...new Set(figures.flatMap(({ agrees, gap }) => (agrees || !gap ? [] : [gap])))];
  return [
    `## ${citation}`,
    ['| Figure | Paper | Ours | Agrees |', '|-|-|-|-|', ...rows].join('\n'),
    ...gaps,
  ].join('\n\n');
}

const chosen = process.argv.slice(2).filter((word) => !word.startsWith('--'));
const tidy = async (text: string) => format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE });
const sections = [];
for (const name of chosen.length > 0 ? chosen : NAMES) {
  const paper: Paper = (await import(`./${name}.js`))[name];
  const figures = await paper.figures();
  sections.push(await tidy(section(paper.citation, figures)));
  console.log(sections.at(-1));
  if (figures.some(({ agrees, gap }) => !agrees && !gap)) process.exitCode = 1;
}

// Every run is seeded, so the page can be held to the figures exactly.
const page = readFileSync(PAGE, 'utf8');
if (process.argv.includes('--write') && chosen.length === 0) {
  writeFileSync(PAGE, [page.split(/^## /m)[0].trimEnd() + '\n', ...sections].join('\n'));
} else if (sections.some((text) => !page.includes(text))) {
  console.error(`${PAGE} is out of date; \`npm run papers -- --write\` renews it`);
  process.exitCode = 1;
}
