// What both formats have in common: the header, the check of their shape, and their layout as text.
import * as v from 'valibot'
import { fail, isObject } from '../base'
import { printable, printPath, printValue } from './print'

export const HISTORY = 'retrace-history'
export const TRACE = 'retrace-trace'
const VERSION = 1

/** The most that a file may hold, after unzipping. */
export const MAX_SIZE = 256 * 2 ** 20
export const TOO_LARGE = 'it is larger than 256 MB, which is the limit.'

export function refuse(cause: string): never {
  fail(`cannot read the file: ${cause}`)
}

export const formatOf = (json: unknown): unknown => (isObject(json) ? json.format : undefined)

export const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0))
export const keyOrders = v.optional(v.array(v.array(v.string())), [])

export function checkVersion(json: unknown): void {
  const { version } = json as { version?: unknown }
  if (version === VERSION) return
  if (typeof version !== 'number' || !(version > VERSION))
    refuse(`its version is ${printValue(version, 40)}, where ${VERSION} was expected.`)
  refuse(
    `it has version ${version} of the format, and this release reads ${VERSION}. Use a newer redux-retrace.`,
  )
}

export function checkShape<Schema extends v.GenericSchema>(
  schema: Schema,
  json: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, json, { abortEarly: true })
  if (result.success) return result.output
  const [{ path = [], expected, input, type }] = result.issues
  const place = printPath(path.map(({ key }) => key))
  if (expected === 'never') refuse(`${place} is no part of the format.`)
  if (input === undefined) refuse(`${place} is missing.`)
  refuse(
    `${place} is ${printValue(input, 60)}, where ${printable(expected ?? type.replace('_', ' '))} was expected.`,
  )
}

/** Lists that get a line for each item, and of these the ones whose items get a line for each field. */
const LISTS = new Set(['entries', 'stacks', 'steps', 'keyOrders'])
const SPREAD = 'stacks'

export function writeDocument(format: string, fields: object): string {
  const text = `${layOut({ format, version: VERSION, ...fields }, '')}\n`
  // A character takes up to three bytes.
  if (text.length > MAX_SIZE / 3 && new Blob([text]).size > MAX_SIZE)
    fail(`cannot write the file: ${TOO_LARGE}`)
  return text
}

function layOut(fields: object, outer: string): string {
  const indent = `${outer}  `
  const inner = `${indent}  `
  const lines = Object.entries(fields).flatMap(([name, value]) => {
    if (value === undefined) return []
    if (!LISTS.has(name) || value.length === 0) return `${indent}"${name}": ${JSON.stringify(value)}`
    const items = value.map(
      (item: object) => inner + (name === SPREAD ? layOut(item, inner) : JSON.stringify(item)),
    )
    return `${indent}"${name}": [\n${items.join(',\n')}\n${indent}]`
  })
  return `{\n${lines.join(',\n')}\n${outer}}`
}
