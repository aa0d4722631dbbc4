import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'

export const SET_UP = 'createHistoryMiddleware, withHistory, undo, redo'
export const CORE = `${SET_UP}, getHistory`

/**
 * The bytes that some exports add to a production bundle, minified and gzipped.
 * `from` is resolved from the working folder: this package, or a project that installed it.
 */
export function bundleSize(names: string, from: string): number {
  return appSize({ [from]: names })
}

/** Likewise for exports of several entries. */
export const appSize = (imports: Record<string, string>): number => gzipSync(bundleOf(imports).code).length

/** `inputs` are the files that have some code in it, and `bytes` says how much. */
export function bundleOf(imports: Record<string, string>) {
  const contents = Object.entries(imports)
    .map(([from, names]) => `export { ${names} } from '${from}';`)
    .join('')
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    tsconfigRaw: {}, // our tsconfig.json would lead from the package's name to the source
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['redux'],
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
    metafile: true,
  })
  const [{ inputs }] = Object.values(metafile.outputs)
  return {
    code: outputFiles[0].contents,
    inputs: Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0),
    bytes: (file: string): number => inputs[file].bytesInOutput,
  }
}
