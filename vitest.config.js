import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Many tests start the built command, which is slow on a busy machine.
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    maxWorkers: '100%',
    // No test mocks a module, so a worker can load the source once.
    isolate: false,
    // Any other failure that comes and goes is a fault, since a seed must always give one result.
    tags: [
      {
        name: 'signal',
        description: 'races a signal against a real process',
        retry: process.env.CI ? 1 : 0,
      },
    ],
    testTimeout: 90_000,
    hookTimeout: 30_000,
  },
});
