import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = fileURLToPath(new URL('middleware', import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^redux-retrace$/, replacement: `${source}/index.ts` },
      { find: /^redux-retrace\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.{ts,tsx}', 'examples/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
})
