// Imports an app's modules as its bundler would. jiti compiles and runs them, and each of their imports comes by
// here first: for the aliases of any tsconfig file, for assets, and for bindings that stay live.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { createPathsMatcher, parseTsconfig } from 'get-tsconfig'
import { createJiti } from 'jiti'
import { isAsset, standIn } from './assets'
import { createCompiler } from './compiler'

type Exports = Record<PropertyKey, unknown>
type Load = (specifier: string) => unknown

/** jiti reads `import.meta.env` from `process.env`. These are what Vite gives a test. */
const ENV = { MODE: 'test', DEV: '1', BASE_URL: '/' }
const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.mts', '.cjs', '.cts', '.json']
const HOOK = '__retraceImports'

const isInPackage = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file)

/** The importer gives `undefined` if there is no such module. */
export function createImporter(tsconfig: string | undefined): (path: string) => Promise<Exports | undefined> {
  for (const [name, value] of Object.entries(ENV)) process.env[name] ??= value
  const config = tsconfig ? parseTsconfig(tsconfig) : {}
  const aliasesOf = tsconfig && createPathsMatcher({ path: resolve(tsconfig), config })
  const options = { fsCache: false, interopDefault: false, extensions: EXTENSIONS }
  const compile = createCompiler(createJiti(tsconfig ? resolve(tsconfig) : process.cwd(), options), config)
  const jiti = createJiti(process.cwd(), {
    ...options,
    transform: (given) => ({
      code:
        `return (${given.async ? 'async ' : ''}function (require, jitiImport) {${compile(given)}\n})` +
        `.apply(this, ${HOOK}(require, jitiImport, __filename))`,
    }),
  })

  const find = (path: string, from: string): string | undefined => {
    const url = jiti.esmResolve(path, { parentURL: from, try: true })
    return url?.startsWith('file:') ? fileURLToPath(url) : undefined
  }
  const load = (specifier: string, from: string, otherwise: Load): unknown => {
    const [, path, query] = /^([^?]*)(.*)$/s.exec(specifier)!
    const aliases = aliasesOf && !isInPackage(from) ? aliasesOf(path) : []
    const aliased = aliases.map((alias) => find(alias, from)).find(Boolean)
    const file = aliased ?? find(path, from) ?? path
    return isAsset(file, query) ? standIn(file, query) : otherwise(aliased ?? path)
  }
  const importFrom = async (from: string, specifier: string, ownImport: Load): Promise<Exports> => {
    const loaded = await load(specifier, from, (path) => {
      const filename = find(path, from)
      if (!filename || isInPackage(filename) || !/\.m?js$/.test(filename)) return ownImport(path)
      // jiti would leave the app's JavaScript to Node, which knows no `import.meta.env`.
      const run = (): unknown =>
        jiti.evalModule(readFileSync(filename, 'utf8'), { filename, async: true, forceTranspile: true })
      return jiti.cache[filename]?.exports ?? run()
    })
    return asModule(loaded)
  }
  Reflect.set(globalThis, HOOK, (ownRequire: Load, ownImport: Load, from: string) => [
    Object.assign((specifier: string) => load(specifier, from, ownRequire), ownRequire),
    (specifier: string) => importFrom(from, specifier, ownImport),
  ])
  // For a `require` that is Node's own.
  for (const extension of ['.ts', '.tsx', '.cts'])
    Reflect.set(
      jiti.extensions,
      extension,
      (module: NodeJS.Module, file: string) => (module.exports = jiti(file)),
    )

  return async (path) => {
    const file = find(resolve(path), process.cwd())
    return file === undefined ? undefined : importFrom(file, file, jiti.import)
  }
}

/** Gives CommonJS its named and default exports. */
function asModule(loaded: unknown): Exports {
  const outer = Object(loaded) as Exports
  const isNative = outer[Symbol.toStringTag] === 'Module'
  if (!isNative && outer.__esModule) return outer
  const inner = isNative ? outer.default : loaded
  if (Object(inner) !== inner) return isNative ? outer : { default: inner }
  const exports = inner as Exports
  const main = exports.__esModule ? exports.default : exports
  // Code that is written for Node's own rules asks for the default export twice.
  if (main !== exports && Object(main) === main && !('default' in (main as object)))
    Reflect.defineProperty(main as object, 'default', { value: main })
  const module: Exports = { default: main }
  for (const source of [outer, exports])
    for (const name of Object.keys(source))
      if (!Object.hasOwn(module, name) && name !== 'module.exports')
        Object.defineProperty(module, name, { enumerable: true, get: () => source[name] })
  return module
}

export function nearestTsconfig(folder: string): string | undefined {
  // In Vite's templates tsconfig.json only refers to tsconfig.app.json, which has the paths.
  const names = ['tsconfig.app.json', 'tsconfig.json', 'jsconfig.json']
  const found = names.map((name) => join(folder, name)).find(existsSync)
  return found ?? (dirname(folder) === folder ? undefined : nearestTsconfig(dirname(folder)))
}
