/** What the README and docs/ tell a reader to type. */
import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

function codeBlocks(page: string, language: string) {
  const blocks = readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, 'gms'));
  return [...blocks].map(([, code]) => code);
}

/** A page's flitrig commands, in order, as their arguments joined by single spaces. */
export function commandsOf(page: string) {
  return codeBlocks(page, 'sh')
    .flatMap((code) => code.split('\n'))
    .flatMap((line) => /^(?:npx )?flitrig ([^#&]*)/.exec(line)?.[1].trim().replace(/ +/g, ' ') ?? []);
}

/** A page's TypeScript examples, by the file name in their first line. */
export function examplesOf(page: string) {
  return Object.fromEntries(codeBlocks(page, 'ts').map((code) => [/^\/\/ (\S+)/.exec(code)![1], code]));
}
