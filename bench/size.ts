// What the core and the peers add to a production bundle, and which parts of the core that is made of.
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { print, table } from './format'

const SET_UP = 'createHistoryMiddleware, withHistory, undo, redo'
const CORE = `export { ${SET_UP}, getHistory } from './middleware'`
const FOR_SPEED = ['commute', 'footprint', 'listing', 'order', 'reshape', 'shortcuts', 'text', 'texts']
const FOR_WORK = [
  'calls',
  'checkpoint',
  'commands',
  'marks',
  'pending',
  'queue',
  'recordWork',
  'transaction',
  'work',
]

/** Bytes, minified and gzipped, with the modules named in `without` left out. */
function sizeOf(contents: string, without: string[] = []): string {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['redux', ...without.map((name) => `./${name}`)],
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
  })
  return gzipSync(outputFiles[0].contents).length.toLocaleString('en')
}

export function bundleSizes(): void {
  const rows = [
    ['The core', sizeOf(`export { ${SET_UP}, getHistory } from './dist'`)],
    ['The core without `getHistory`', sizeOf(`export { ${SET_UP} } from './dist'`)],
    ['The core without the modules that only save time or memory', sizeOf(CORE, FOR_SPEED)],
    ['The core without checkpoints, queues, transactions and commands', sizeOf(CORE, FOR_WORK)],
    ['The core without either', sizeOf(CORE, [...FOR_SPEED, ...FOR_WORK])],
    ['travels', sizeOf("export { createTravels } from 'travels'")],
    ['redux-undo', sizeOf("export { default, ActionCreators } from 'redux-undo'")],
  ]
  print('Size', table(['Bundle', 'Bytes'], rows))
}
