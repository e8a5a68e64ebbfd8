import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

/** The tests that need system packages; .ci/run installs them. */
export default defineConfig({
  test: {
    ...base.test,
    include: ['test/hardware/**/*.test.ts'],
    exclude: [],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
