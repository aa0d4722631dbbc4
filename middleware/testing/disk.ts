// Finds, reads and replaces files, for the command and for `toReplay`.
import picomatch from 'picomatch'
import { fail } from '../base'
import { MAX_SIZE, messageOf, refuse, TOO_LARGE } from '../files'

// No import, so that the testing entry also loads in tests that run in a browser.
function node<Name extends 'node:fs' | 'node:path' | 'node:url' | 'node:zlib'>(name: Name) {
  if (!globalThis.process?.getBuiltinModule)
    fail("a path needs Node 20.16 or later. Pass the file's text or bytes.")
  return process.getBuiltinModule(name)
}

/** A pattern that matches nothing is an error, or a moved folder would pass for good. */
export function findFiles(patterns: string[]): string[] {
  const { existsSync, statSync } = node('node:fs')
  const { resolve, sep } = node('node:path')
  const files = patterns.flatMap((pattern) => {
    // A name may have brackets in it, as in "state (1).json".
    if (existsSync(pattern)) {
      if (!statSync(pattern).isDirectory()) return [pattern]
      const found = matchesIn(pattern, '**/*.trace.json{,.gz}')
      return found.length > 0 ? found : fail(`there is no *.trace.json in ${pattern}.`)
    }
    const { base, glob, isGlob } = picomatch.scan(pattern.replaceAll(sep, '/'), { unescape: true })
    if (!isGlob) return [pattern]
    const found = matchesIn(base || '.', glob)
    return found.length > 0 ? found : fail(`no file matches ${pattern}.`)
  })
  return [...new Map(files.map((file) => [resolve(file), file])).values()]
}

function matchesIn(root: string, glob: string): string[] {
  const { readdirSync, realpathSync, statSync } = node('node:fs')
  const { join } = node('node:path')
  const isMatch = picomatch(glob)
  const levels = glob.includes('**') ? Infinity : glob.split('/').length
  const isSkipped = (name: string): boolean =>
    name === 'node_modules' ? !glob.includes(name) : name[0] === '.' && !/(^|[/{,])\./.test(glob)
  /** `above` holds the real folders on the way here, since a link may lead back to one. */
  const visit = (names: string[], above: string[]): string[] => {
    const path = join(root, ...names)
    const stats = statSync(path, { throwIfNoEntry: false })
    if (!stats?.isDirectory()) return stats && isMatch(names.join('/')) ? [path] : []
    const real = realpathSync(path)
    if (names.length >= levels || above.includes(real)) return []
    return readdirSync(path).flatMap((name) =>
      isSkipped(name) ? [] : visit([...names, name], [...above, real]),
    )
  }
  return visit([], []).sort()
}

export const pathOf = (name: string | URL): string =>
  typeof name === 'string' ? name : node('node:url').fileURLToPath(name.href)

/** With forward slashes. */
export function pathFrom(folder: string, file: string): string {
  const { relative, sep } = node('node:path')
  return relative(folder, file).replaceAll(sep, '/')
}

export const exists = (file: string): boolean => node('node:fs').existsSync(file)

export function read(file: string): Uint8Array {
  const { readFileSync, statSync } = node('node:fs')
  if (!exists(file)) fail('ENOENT: there is no such file.')
  if (statSync(file).size > MAX_SIZE) refuse(TOO_LARGE)
  return readFileSync(file)
}

/** Writes beside the file and renames, so that it is never half written. A link and the permissions stay. */
export function replace(file: string, text: string): void {
  const fs = node('node:fs')
  const isNew = !exists(file)
  const target = isNew ? file : fs.realpathSync(file)
  // Tests may run in threads of one process.
  const temporary = `${target}.${process.pid}.${process.hrtime.bigint()}.tmp`
  try {
    const content = /\.gz$/i.test(file) ? node('node:zlib').gzipSync(text) : text
    fs.writeFileSync(temporary, content, { flush: true })
    if (!isNew) fs.chmodSync(temporary, fs.statSync(target).mode)
    fs.renameSync(temporary, target)
  } catch (error) {
    fs.rmSync(temporary, { force: true })
    fail(`cannot write ${file}: ${messageOf(error)}`)
  }
}
