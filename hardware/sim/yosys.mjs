// Runs the npm package's Yosys on the script and files of the current folder, and writes the files that it adds.
// It is a process of its own because it blocks while it runs, and so that it can be stopped.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { Exit, runYosys } from '@yowasp/yosys';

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
  writeTree('.', await runYosys(process.argv.slice(2), readTree('.'), { stdout: print, stderr: print }));
} catch (error) {
  if (!(error instanceof Exit)) throw error;
  process.exitCode = 1;
}
