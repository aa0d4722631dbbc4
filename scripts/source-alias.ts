import { fileURLToPath } from 'node:url'

const source = fileURLToPath(new URL('../middleware', import.meta.url))

/** For Vite's `resolve.alias`: the package's name leads to its source, so nothing needs a build first. */
export const sourceAlias = [
  { find: /^redux-retrace$/, replacement: `${source}/index.ts` },
  { find: /^redux-retrace\/overlay$/, replacement: `${source}/../extension/overlay/index.ts` },
  { find: /^redux-retrace\/(\w+)$/, replacement: `${source}/entries/$1.ts` },
]
