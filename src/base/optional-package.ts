import { manifest } from '#embedded';
import { MissingTool } from './errors.js';
import { packageRequire } from './package-files.js';

function isInstalled(name: string): boolean {
  const require = packageRequire();
  try {
    require.resolve(name);
    return true;
  } catch (error) {
    // A package that only `import` can load fails with another code.
    return (error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND';
  }
}

/** Call before loading packages that an installation may lack. Says what to install for `purpose` if it does. */
export function requirePackages(purpose: string, ...names: string[]): void {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const versions = { ...manifest.peerDependencies, ...manifest.optionalDependencies };
  const wanted = missing.map((name) => `"${name}@${versions[name]}"`).join(' ');
  throw new MissingTool(
    `${purpose} needs ${missing.join(' and ')}. Where flitrig is installed, run: npm install ${wanted}`,
  );
}
