// From a file, however it was saved, to its JSON. An app that only uses a storage needs text.ts alone, and so
// bundles no inflater.
import { Gunzip } from 'fflate'
import { fail } from '../base'
import { kindOf } from '../delta'
import { MAX_SIZE, refuse, TOO_LARGE } from './document'
import { printValue } from './print'
import { bytesIn, isGzip, parseJson, refuseGzip, textOf } from './text'
import { labelOf } from './values'

/** A file's text or bytes, or the JSON in it as a bundler's `import` gives it. */
export type FileContent = string | ArrayBuffer | ArrayBufferView | object

const GZIP_CHUNK = 16_384

export function readJson(file: FileContent): unknown {
  if (typeof file === 'string') return parseJson(file)
  const bytes = bytesIn(file)
  if (bytes) return parseJson(readText(bytes))
  if (kindOf(file) === 'object' || Array.isArray(file)) return file
  const got = Object(file) === file ? `a ${labelOf(file)}` : printValue(file)
  fail(
    `expected a file's text or bytes, but got ${got}. Read it first, as with \`await file.arrayBuffer()\`.`,
  )
}

export const readText = (bytes: Uint8Array): string => textOf(isGzip(bytes) ? gunzip(bytes) : bytes)

function gunzip(bytes: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = []
  let size = 0
  try {
    const stream = new Gunzip((chunk) => (size += chunks[chunks.push(chunk) - 1].length))
    for (let at = 0; at < bytes.length && size <= MAX_SIZE; at += GZIP_CHUNK) {
      stream.push(bytes.subarray(at, at + GZIP_CHUNK), at + GZIP_CHUNK >= bytes.length)
    }
  } catch (error) {
    refuseGzip(error)
  }
  if (size > MAX_SIZE) refuse(TOO_LARGE)
  const whole = new Uint8Array(size)
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0)
  return whole
}
