import { defaultExclude, defineConfig } from 'vitest/config'
import { sourceAlias } from './scripts/source-alias.ts'

const browserTests = ['test/**/*.browser.test.{ts,tsx}']

export default defineConfig({
  resolve: { alias: sourceAlias },
  test: {
    silent: 'passed-only',
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          // The default leaves a core idle, which on a small machine is half of them.
          maxWorkers: '100%',
          include: ['test/**/*.test.{ts,tsx}', 'examples/**/*.test.ts'],
          exclude: [...defaultExclude, ...browserTests],
        },
      },
      {
        extends: true,
        test: {
          name: 'browser',
          include: browserTests,
          globalSetup: 'test/support/install-browser.ts',
          // A browser needs several cores: these files run one at a time, after the others.
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
})
