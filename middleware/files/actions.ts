// Actions in files. A controlled text field sends its whole text with every keystroke, so an action's long text
// is written as edits to the one before.
import * as v from 'valibot'
import { isObject, type PlainAction } from '../base'
import { diffText, get, kindOf, updateKeyed } from '../delta'
import { Texts } from '../record'
import type { Decoder } from './decode'
import { MAX_SIZE, refuse, whole } from './document'
import type { Sink } from './piece'
import { printPath } from './print'

const LONG_TEXT = 1024

const edited = v.strictObject({
  $edited: v.strictTuple([
    v.unknown(),
    v.pipe(v.array(v.string()), v.maxLength(2)),
    v.array(v.strictTuple([whole, whole, v.string()])),
  ]),
})

/** An action of a class, or one whose getters throw, must still be an action, or the file could not be read. */
export function plain(action: object): object {
  const read = (key: string): [string, unknown] => {
    try {
      return [key, Reflect.get(action, key)]
    } catch (error) {
      return [key, error]
    }
  }
  return Object.fromEntries([...Object.keys(action), 'type'].map(read))
}

export function asAction(value: unknown, place: unknown[]): PlainAction {
  if (kindOf(value) === 'object' && typeof (value as PlainAction).type === 'string')
    return value as PlainAction
  refuse(`${printPath(place)} is no action: it needs a "type" that is a string.`)
}

/** The first long string among an action's fields, and theirs. */
function longTextIn(object: object, depth = 2): { path: string[]; text: string } | undefined {
  try {
    for (const [key, value] of Object.entries(object)) {
      if (typeof value === 'string' && value.length > LONG_TEXT) return { path: [key], text: value }
      const inner = depth > 1 && kindOf(value) === 'object' && longTextIn(value, depth - 1)
      if (inner) return { ...inner, path: [key, ...inner.path] }
    }
  } catch {
    // What cannot be read becomes a placeholder.
  }
}

/** Changes nothing if there is no such path. */
function withText(value: unknown, [key, ...rest]: string[], text: string): unknown {
  if (key === undefined) return text
  if (kindOf(value) !== 'object' || !Object.hasOwn(value as object, key)) return value
  return updateKeyed(value as object, [key], () => withText(get(value as object, key), rest, text))
}

export const longTextOf = (action: object): string => longTextIn(plain(action))?.text ?? ''

/** Returns the action's long text, if it has one. `last` gives that of the one before. */
export function putAction(
  sink: Sink,
  parent: object,
  key: string,
  given: object,
  last: () => string,
): string | undefined {
  const action = plain(given)
  const found = longTextIn(action)
  if (!found) return void sink.put(parent, key, action)
  const before = last()
  const splices = before ? diffText(before, found.text) : []
  // A text that is all new is a single edit.
  const edits =
    splices.length > 0 || found.text === before
      ? splices.map(({ at, removed, inserted }) => [at, removed.length, inserted])
      : [[0, before.length, found.text]]
  const $edited = [undefined, found.path, edits]
  Object.assign(parent, { [key]: { $edited } })
  sink.put($edited, '0', withText(action, found.path, ''))
  return found.text
}

export class ActionWriter {
  private last = ''

  constructor(private readonly sink: Sink) {}

  put(parent: object, key: string, action: object): void {
    this.last = putAction(this.sink, parent, key, action, () => this.last) ?? this.last
  }
}

export class ActionReader {
  private last = ''
  private readonly texts = new Texts()

  constructor(private readonly decoder: Decoder) {}

  take(node: unknown, place: unknown[]): PlainAction {
    if (!isObject(node) || !('$edited' in node)) return asAction(this.decoder.take(node, place), place)
    const misfit = (): never =>
      refuse(`the "$edited" at ${printPath(place)} does not fit the text before it.`)
    const [action, path, edits] = v.is(edited, node) ? node.$edited : misfit()
    for (const [at, count, inserted] of edits) {
      if (at + count > this.last.length || this.last.length > MAX_SIZE) misfit()
      this.last = this.last.slice(0, at) + inserted + this.last.slice(at + count)
    }
    return this.texts.shrink(asAction(withText(this.decoder.take(action, place), path, this.last), place))
  }
}
