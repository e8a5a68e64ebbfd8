import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    exclude: ['test/hardware/**'],
    // serialport crashes in a worker thread.
    pool: 'forks',
    maxWorkers: '100%',
    isolate: false,
    globalSetup: 'test/support/build.ts',
    setupFiles: 'test/support/setup.ts',
    testTimeout: 60_000,
    expect: { requireAssertions: true },
  },
});
