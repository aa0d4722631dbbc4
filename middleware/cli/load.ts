// Loads the app's own modules, through tsx.
import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { fail, isObject, show } from '../base'
import { codecs, hasFunctions, messageOf, type AnyReducer, type Codecs } from '../files'

const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx']
const NO_BUNDLER =
  'It runs in Node, with no bundler, `import.meta.env` or DOM. If the store needs those, export the reducer from a ' +
  'module of its own, or use `toReplay` in your tests.'

let isRegistered = false

export async function loadReducer(specifier: string, tsconfig: string | undefined): Promise<AnyReducer> {
  const found = await loadExport(specifier, ['default', 'reducer', 'rootReducer'], tsconfig)
  // A slice.
  const reducer = isObject(found) && 'reducer' in found ? found.reducer : found
  if (typeof reducer === 'function') return reducer as AnyReducer
  const what = hasFunctions(found, 'dispatch') ? 'a store' : show(found)
  fail(
    `${specifier} is ${what}, not a reducer. Export the root reducer, and name it, as in FILE#rootReducer.`,
  )
}

export async function loadCodecs(specifier: string, tsconfig: string | undefined): Promise<Codecs> {
  const found = await loadExport(specifier, ['codecs', 'default'], tsconfig)
  const [test, expected] = codecs
  return test(found) ? (found as Codecs) : fail(`${specifier} must be ${expected}, but is ${show(found)}.`)
}

async function loadExport(
  specifier: string,
  usual: string[],
  tsconfig: string | undefined,
): Promise<unknown> {
  const [, path, name] = (!existsSync(specifier) && /^(.+)#([^#/\\]+)$/.exec(specifier)) || ['', specifier]
  const file =
    ENDINGS.map((ending) => resolve(path + ending)).find(existsSync) ?? fail(`there is no module ${path}.`)
  if (tsconfig !== undefined && !existsSync(tsconfig)) fail(`there is no file ${tsconfig}.`)
  let exports: Record<string, unknown>
  try {
    await register(tsconfig ?? nearestTsconfig(dirname(file)))
    exports = await import(pathToFileURL(file).href)
  } catch (error) {
    fail(`cannot load ${path}: ${messageOf(error)}\n${NO_BUNDLER}`)
  }
  // A module that is compiled to CommonJS arrives as its own default export.
  const inner = exports.default
  if (isObject(inner) && inner.__esModule) exports = inner
  else if (isObject(inner)) exports = { ...inner, ...exports }

  const names = (name ? [name] : usual).filter((name) => exports[name] !== undefined)
  // The default export may be the store, with the reducer beside it.
  if (names.length > 0)
    return exports[names.find((name) => !hasFunctions(exports[name], 'dispatch')) ?? names[0]]
  const offered = Object.keys(exports).join(', ') || 'nothing'
  fail(
    `${path} has no export ${(name ? [name] : usual).join(' or ')} (it exports: ${offered}). Name one as in ${path}#name.`,
  )
}

async function register(tsconfig: string | undefined): Promise<void> {
  if (isRegistered) return
  isRegistered = true
  // The only way to tell tsx's CommonJS hook, which serves packages without "type": "module".
  if (tsconfig) process.env.TSX_TSCONFIG_PATH = resolve(tsconfig)
  const [esm, cjs] = await Promise.all([import('tsx/esm/api'), import('tsx/cjs/api')])
  cjs.register()
  esm.register(tsconfig ? { tsconfig: resolve(tsconfig) } : undefined)
}

function nearestTsconfig(folder: string): string | undefined {
  // In Vite's templates tsconfig.json only refers to tsconfig.app.json, which has the paths.
  const names = ['tsconfig.app.json', 'tsconfig.json', 'jsconfig.json']
  const found = names.map((name) => join(folder, name)).find(existsSync)
  return found ?? (dirname(folder) === folder ? undefined : nearestTsconfig(dirname(folder)))
}
