import { createRequire } from 'node:module';
import { join } from 'node:path';
import { manifest } from '#embedded';
import { MissingTool } from './errors.js';

export { manifest };

/** The path of a file that ships with the package. A bundle uses an installed flitrig of its own version. */
export function packageFile(path: string): string {
  try {
    // A CommonJS bundle has no import.meta. Within the package, its name resolves to itself.
    const require = createRequire(import.meta.url ?? __filename);
    const file = require.resolve('flitrig/package.json');
    if ((require(file) as typeof manifest).version === manifest.version) return join(file, '..', path);
  } catch {
    // None is installed, which has the same remedy as a wrong version.
  }
  throw new MissingTool(
    `this needs files that a bundle cannot hold; install flitrig ${manifest.version} in the bundle's folder or one above it`,
  );
}

/** Loads flitrig's dependencies from disk, out of a bundler's sight: for those that are native or optional. */
export const packageRequire = (): NodeJS.Require => createRequire(packageFile('package.json'));
