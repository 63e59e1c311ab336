import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['test/cases/**'],
    globalSetup: 'test/support/announce-browser.js',
    // Nothing is timed here: the limit only ends a test that hangs, even on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    maxConcurrency: 2,
    // The tests run the compiled package as Node itself loads it.
    server: {
      deps: { external: [new RegExp(`^${fileURLToPath(new URL('dist', import.meta.url)).replace(/\W/g, '.')}`)] },
    },
  },
})
