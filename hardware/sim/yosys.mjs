// Runs the npm package's Yosys on the script and files of the current folder, and writes the files that it adds.
// It is a process of its own because it blocks while it runs, and so that it can be stopped.
// A first argument --package=FILE names the entry of another version of the package.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';

const args = process.argv.slice(2);
const other = args[0].startsWith('--package=') && pathToFileURL(args.shift().slice('--package='.length)).href;
const { Exit, runYosys } = await import(other || '@yowasp/yosys');

function readTree(folder) {
  return Object.fromEntries(
    readdirSync(folder, { withFileTypes: true }).map((entry) => {
      const path = join(folder, entry.name);
      return [entry.name, entry.isDirectory() ? readTree(path) : readFileSync(path)];
    }),
  );
}

function writeTree(folder, tree) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(tree)) {
    if (typeof content === 'string' || content instanceof Uint8Array)
      writeFileSync(join(folder, name), content);
    else writeTree(join(folder, name), content);
  }
}

const print = (bytes) => bytes && process.stderr.write(bytes.slice());
try {
  const options = { stdout: print, stderr: print, fetchProgress: () => undefined };
  writeTree('.', await runYosys(args, readTree('.'), options));
} catch (error) {
  if (!(error instanceof Exit)) throw error;
  process.exitCode = 1;
}
