import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/**
 * Lays the built package out in a project as npm would, but at once: a copy of the files that are published, and
 * links to its dependencies and to `others`. Like a plain installation, it has none of the optional peers.
 */
export function installIn(project: string, ...others: string[]) {
  const { files, dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const root = join(project, 'node_modules/flitrig');
  for (const name of ['package.json', ...files]) cpSync(name, join(root, name), { recursive: true });
  for (const name of [...Object.keys({ ...dependencies, ...optionalDependencies }), ...others]) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(resolve('node_modules', name), link);
  }
  return root;
}
