// The yaml package is CommonJS, and requires Node's own modules as it loads. In an ES module bundle, esbuild passes
// those calls to a global `require`, and fails if there is none. This supplies one until flitrig has loaded.
import { createRequire } from 'node:module';
import process from 'node:process';

const lent = !('require' in globalThis);
if (lent) globalThis.require = createRequire(process.execPath);

export function withdrawRequire() {
  if (lent) delete globalThis.require;
}
