// Finds the reducer, the codecs and the migration among the app's exports.
import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { fail, isObject, show } from '../base'
import { codecs, hasFunctions, messageOf, type AnyReducer, type Codecs } from '../files'
import { createImporter, nearestTsconfig } from './importer'

const NO_BUNDLER =
  'It runs in Node, with no DOM and no plugins of your bundler. If the store needs those, export the reducer from a ' +
  'module of its own, or use `toReplay` in your tests.'

/** Each specifier is `MODULE[#export]`. All modules share the tsconfig that is nearest to the first. */
export class Loader {
  private importer: ReturnType<typeof createImporter> | undefined

  constructor(private readonly tsconfig: string | undefined) {
    if (tsconfig !== undefined && !existsSync(tsconfig)) fail(`there is no file ${tsconfig}.`)
  }

  async reducer(specifier: string): Promise<AnyReducer> {
    const found = await this.exportOf(specifier, ['default', 'reducer', 'rootReducer'])
    // A slice.
    const reducer = isObject(found) && 'reducer' in found ? found.reducer : found
    if (typeof reducer === 'function') return reducer as AnyReducer
    const what = hasFunctions(found, 'dispatch') ? 'a store' : show(found)
    fail(
      `${specifier} is ${what}, not a reducer. Export the root reducer, and name it, as in FILE#rootReducer.`,
    )
  }

  async codecs(specifier: string): Promise<Codecs> {
    const found = await this.exportOf(specifier, ['codecs', 'default'])
    const [test, expected] = codecs
    return test(found) ? (found as Codecs) : fail(`${specifier} must be ${expected}, but is ${show(found)}.`)
  }

  async migration(specifier: string): Promise<(state: unknown) => unknown> {
    const found = await this.exportOf(specifier, ['migrate', 'default'])
    if (typeof found === 'function') return found as (state: unknown) => unknown
    fail(`${specifier} must be a function from the old state to the new, but is ${show(found)}.`)
  }

  private async exportOf(specifier: string, usual: string[]): Promise<unknown> {
    const [, path, name] = (!existsSync(specifier) && /^(.+)#([^#/\\]+)$/.exec(specifier)) || ['', specifier]
    let loaded: Record<string, unknown> | undefined
    try {
      this.importer ??= createImporter(this.tsconfig ?? nearestTsconfig(dirname(resolve(path))))
      loaded = await this.importer(path)
    } catch (error) {
      fail(`cannot load ${path}: ${messageOf(error)}\n${NO_BUNDLER}`)
    }
    if (!loaded) fail(`there is no module ${path}.`)
    // The default export may be an object of the others.
    const exports = isObject(loaded.default) ? { ...loaded.default, ...loaded } : loaded
    const wanted = name ? [name] : usual
    const found = wanted.map((name) => exports[name]).filter((value) => value !== undefined)
    // The default export may be the store, with the reducer beside it.
    if (found.length > 0) return found.find((value) => !hasFunctions(value, 'dispatch')) ?? found[0]
    const offered = Object.keys(exports).sort().join(', ') || 'nothing'
    fail(
      `${path} has no export ${wanted.join(' or ')} (it exports: ${offered}). Name one as in ${path}#name.`,
    )
  }
}
