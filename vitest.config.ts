import { availableParallelism, tmpdir } from 'node:os';
import { defineConfig } from 'vitest/config';

/** GnuPG and Chromium keep sockets in temporary folders, and a socket's path holds about 100 bytes. */
const env = process.platform !== 'win32' && Buffer.byteLength(tmpdir()) > 50 ? { TMPDIR: '/tmp' } : {};

const inNode = { env, testTimeout: 120_000, hookTimeout: 120_000 };
const inBrowsers = {
  env,
  // A worker keeps its modules from file to file, and with them its running browsers.
  isolate: false,
  setupFiles: ['test/e2e/setup.ts'],
  testTimeout: 180_000,
  hookTimeout: 180_000,
  expect: { poll: { timeout: Number(process.env.CHUNKLINK_PATIENCE_MS ?? 60_000) } },
};

/** The tests that need other programs than the two browsers, or the package registry. */
const WITH_PROGRAMS = ['test/interop/**/*.test.ts', 'test/release/**/*.test.ts'];
const LONG = ['test/e2e/long/**/*.test.ts'];

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two is half the machine. Each worker may hold several browsers.
    maxWorkers: Math.min(availableParallelism(), 4),
    projects: [
      // `npm test`
      {
        test: {
          ...inNode,
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/e2e/**', ...WITH_PROGRAMS],
        },
      },
      { test: { ...inBrowsers, name: 'e2e', include: ['test/e2e/**/*.test.ts'], exclude: LONG } },
      // What `npm run test:all` adds
      { test: { ...inNode, name: 'programs', include: WITH_PROGRAMS } },
      { test: { ...inBrowsers, name: 'e2e-long', include: LONG } },
    ],
  },
});
