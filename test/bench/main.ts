/** `npm run bench [NAME...]`. docs/benchmarks.md has the method and the figures. */
import { boardLink } from './board-link.js';
import { memory } from './memory.js';

const BENCHMARKS = { link: boardLink, memory };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
for (const name of names) {
  if (name in BENCHMARKS) await BENCHMARKS[name]();
  else {
    console.error(`unknown benchmark "${name}"; the choices are ${Object.keys(BENCHMARKS).join(', ')}`);
    process.exitCode = 2;
  }
}
