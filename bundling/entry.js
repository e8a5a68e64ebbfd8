// The library as a bundler gets it, through the "module" condition of package.json. Node never loads this file.
import { withdrawRequire } from './lend-require.js';
export * from '../dist/index.js';

withdrawRequire();
