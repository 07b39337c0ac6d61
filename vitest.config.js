import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Many tests start the built command, which is slow on a busy machine.
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    maxWorkers: '100%',
    // No test mocks a module, so a worker can load the source once.
    isolate: false,
    // Some race a signal against a real process. Locally, a failure shows at once.
    retry: process.env.CI ? 1 : 0,
    testTimeout: 90_000,
    hookTimeout: 30_000,
  },
});
