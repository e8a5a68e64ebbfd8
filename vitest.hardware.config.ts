import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The tests that need system packages, which .ci/run installs, or that drive whole programs. */
export default defineConfig({
  test: {
    ...base.test,
    include: ['test/hardware/**/*.test.ts'],
    exclude: [],
    // These tests often wait for a paced wire or a single compiler.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
