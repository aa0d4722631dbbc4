// What both formats have in common: the header, the check of their shape, and their layout as text.
import * as v from 'valibot'
import { fail, isObject } from '../base'
import { printable, printPath, printValue } from './print'

export const HISTORY = 'retrace-history'
export const TRACE = 'retrace-trace'

/** The most that a file may hold, after unzipping. */
export const MAX_SIZE = 256 * 2 ** 20
export const TOO_LARGE = 'it is larger than 256 MB, which is the limit.'

export function refuse(cause: string): never {
  fail(`cannot read the file: ${cause}`)
}

export const formatOf = (json: unknown): unknown => (isObject(json) ? json.format : undefined)

export const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0))
export const keyOrders = v.optional(v.array(v.array(v.string())), [])

export function checkVersion(json: unknown, newest = 1): number {
  const { version } = json as { version?: unknown }
  if (version === 1 || version === newest) return version as number
  const known = newest > 1 ? `1 or ${newest}` : '1'
  if (typeof version !== 'number' || !(version > newest))
    refuse(`its version is ${printValue(version, 40)}, where ${known} was expected.`)
  refuse(
    `it has version ${version} of the format, and this release reads ${known}. Use a newer redux-retrace.`,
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

/** The text of each field. Strings are linked with `+`, which copies nothing. */
type Fields = Record<string, string | undefined>

const indent = (depth: number): string => `\n${'  '.repeat(depth)}`

/** An object with a line for each field. */
export function layOut(fields: Fields, depth: number): string {
  let text = ''
  for (const [name, value] of Object.entries(fields))
    if (value !== undefined) text += `${text && ','}${indent(depth + 1)}"${name}": ${value}`
  return `{${text}${indent(depth)}}`
}

/** A list with a line for each item. */
export function listOf(items: string[], depth: number): string {
  const between = `,${indent(depth + 1)}`
  let text = ''
  for (const item of items) text += (text ? between : indent(depth + 1)) + item
  return `[${text && text + indent(depth)}]`
}

export function writeDocument(format: string, version: number, fields: Fields): string {
  const text = `${layOut({ format: `"${format}"`, version: `${version}`, ...fields }, 0)}\n`
  // A character takes up to three bytes.
  if (text.length > MAX_SIZE / 3 && new Blob([text]).size > MAX_SIZE)
    fail(`cannot write the file: ${TOO_LARGE}`)
  return text
}

/** Lists that get a line for each item. */
const LISTS = new Set(['entries', 'stacks', 'moves', 'keyOrders'])

/** For fields that are JSON still. */
export function writeJson(format: string, fields: object): string {
  const textOf = (name: string, value: unknown[]): string =>
    LISTS.has(name)
      ? listOf(
          value.map((item) => JSON.stringify(item)),
          1,
        )
      : JSON.stringify(value)
  const texts = Object.entries(fields).map(([name, value]) => [name, textOf(name, value)])
  return writeDocument(format, 1, Object.fromEntries(texts))
}
