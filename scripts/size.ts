// Prints what the core adds to an app's production bundle. `npm run size` builds first.
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

const names = 'createHistoryMiddleware, withHistory, undo, redo, getHistory'

// "redux-retrace" is resolved from the working folder: this package, or a project that installed it.
const { outputFiles } = await build({
  stdin: { contents: `export { ${names} } from 'redux-retrace'`, resolveDir: process.cwd() },
  tsconfigRaw: {}, // our tsconfig.json would lead to the source
  bundle: true,
  minify: true,
  format: 'esm',
  external: ['redux'],
  define: { 'process.env.NODE_ENV': '"production"' },
  write: false,
})
console.log(
  `${gzipSync(outputFiles[0].contents).length} bytes minified and gzipped (target: 12000): ${names}`,
)
