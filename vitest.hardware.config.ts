import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The tests that need system packages, which .ci/run installs, or that drive whole programs. */
export default defineConfig({
  test: {
    ...base.test,
    include: ['test/hardware/**/*.test.ts'],
    exclude: [],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
