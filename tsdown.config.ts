import { readFileSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown'
import { minifySync } from 'vite'
import { writeEntryFolders } from './scripts/entry-folders.ts'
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

/** The overlay is mostly React, and as large as all the rest. Its syntax stays as the build's target made it. */
const minifiedOverlay: Rolldown.Plugin = {
  name: 'minified-overlay',
  generateBundle(_, bundle) {
    // webpack 4 takes a class expression's own name for an import that was shortened to the same.
    const mangle = { toplevel: true, keepNames: { class: true, function: false } }
    for (const file of Object.values(bundle)) {
      if (file.type !== 'chunk' || !/^overlay\.c?js$/.test(file.fileName)) continue
      file.code = minifySync(file.fileName, file.code, { compress: false, mangle }).code
    }
  },
}

const isOneOf = (packages: string[], id: string) => packages.some((name) => `${id}/`.startsWith(`${name}/`))

const chunks = [
  // Otherwise the bundler's helpers end up in the overlay, which other entries would then load.
  { name: 'helpers', test: /rolldown.runtime/ },
  // It fills tables as it loads, so an app's bundler can drop it only as a whole file.
  { name: 'fflate', test: /node_modules.fflate/ },
]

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
    plugins: [productionPanel, inlineStyles, minifiedOverlay, licenses(`licenses.${format}.txt`)],
    checks: { pluginTimings: false },
    inputOptions: { resolve: { mainFields: ['module', 'main'] } },
    outputOptions: { codeSplitting: { groups: chunks } },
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
  // For webpack 4, which parses no newer syntax. Bundlers that read `exports` never see this copy.
  {
    ...library('esm', entries),
    outDir: 'dist/es2018',
    target: 'es2018',
    dts: false,
    onSuccess: () => writeEntryFolders(names),
  },
])
