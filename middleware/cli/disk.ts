import {
  chmodSync,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { join, resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { globSync, isDynamicPattern } from 'tinyglobby'
import { fail } from '../base'
import { MAX_SIZE, messageOf, refuse, TOO_LARGE } from '../files'

/** A pattern that matches nothing is an error, or a moved folder would pass for good. */
export function findFiles(patterns: string[]): string[] {
  const files = patterns.flatMap((pattern) => {
    const isFolder = existsSync(pattern) && statSync(pattern).isDirectory()
    // A name may have brackets in it, as in "state (1).json".
    if (!isFolder && (existsSync(pattern) || !isDynamicPattern(pattern))) return [pattern]
    const ignore = pattern.includes('node_modules') ? [] : ['**/node_modules']
    const found = isFolder
      ? globSync('**/*.trace.json{,.gz}', { cwd: pattern, ignore }).map((file) => join(pattern, file))
      : globSync(process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern, { ignore })
    if (found.length === 0)
      fail(isFolder ? `there is no *.trace.json in ${pattern}.` : `no file matches ${pattern}.`)
    return found.sort()
  })
  return [...new Map(files.map((file) => [resolve(file), file])).values()]
}

export function read(file: string): Buffer {
  if (!existsSync(file)) refuse('there is no such file.')
  if (statSync(file).size > MAX_SIZE) refuse(TOO_LARGE)
  return readFileSync(file)
}

/** Writes beside the file and renames, so that it is never half written. A link and the permissions stay. */
export function replace(file: string, text: string): void {
  const exists = existsSync(file)
  const target = exists ? realpathSync(file) : file
  const temporary = `${target}.${process.pid}.tmp`
  try {
    writeFileSync(temporary, /\.gz$/i.test(file) ? gzipSync(text) : text, { flush: true })
    if (exists) chmodSync(temporary, statSync(target).mode)
    renameSync(temporary, target)
  } catch (error) {
    rmSync(temporary, { force: true })
    fail(`cannot write ${file}: ${messageOf(error)}`)
  }
}
