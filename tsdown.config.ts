import { readFileSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown'
import { licenses } from './scripts/licenses.ts'

const { exports, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const names = Object.keys(exports).flatMap((path) => /^\.\/(\w+)$/.exec(path)?.[1] ?? [])
const entries = {
  index: 'middleware/index.ts',
  ...Object.fromEntries(names.map((name) => [name, `middleware/entries/${name}.ts`])),
  overlay: 'extension/overlay/index.ts',
}

/** The overlay's panel brings its own React and Redux, so it works in an app with any version or none. */
const inPanel = (file: string) => /^extension[\\/]|node_modules/.test(relative('.', file))

/** Only the panel is fixed to production mode. Elsewhere the app's bundler decides. */
const productionPanel: Rolldown.Plugin = {
  name: 'production-panel',
  transform(code, file) {
    if (inPanel(file)) return code.replaceAll('process.env.NODE_ENV', '"production"')
  },
}

/** As in Vite, `x.css?inline` is that file's text. So the app needs no loader for the overlay's styles. */
const inlineStyles: Rolldown.Plugin = {
  name: 'inline-styles',
  // An id that ended in .css would be taken for a sheet to emit.
  resolveId: (id, importer) =>
    id.endsWith('.css?inline') ? resolve(dirname(importer!), id.replace('?inline', '.text')) : undefined,
  load: (id) =>
    id.endsWith('.css.text')
      ? { code: readFileSync(id.replace(/\.text$/, ''), 'utf8'), moduleType: 'text' }
      : undefined,
}

const isOneOf = (packages: string[], id: string) => packages.some((name) => `${id}/`.startsWith(`${name}/`))

// All entries of a format are built together, so that they share one copy of the core.
function library(format: 'esm' | 'cjs', entry: Record<string, string>): UserConfig {
  return {
    entry,
    format,
    platform: 'neutral',
    target: 'es2022',
    fixedExtension: false,
    dts: true,
    report: false,
    plugins: [productionPanel, inlineStyles, licenses(`licenses.${format}.txt`)],
    checks: { pluginTimings: false },
    inputOptions: { resolve: { mainFields: ['module', 'main'] } },
    // Otherwise the bundler's helpers end up in the overlay, which other entries would then load.
    outputOptions: { codeSplitting: { groups: [{ name: 'helpers', test: /rolldown.runtime/ }] } },
    deps: {
      neverBundle: [/^node:/],
      onlyBundle: false,
      alwaysBundle: (id, importer = '') => inPanel(importer) && !isOneOf(Object.keys(dependencies), id),
    },
  }
}

export default defineConfig([
  library('esm', { ...entries, cli: 'middleware/cli/index.ts' }),
  library('cjs', entries),
])
