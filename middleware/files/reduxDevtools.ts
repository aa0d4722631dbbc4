// Reads what Redux DevTools exports. The file has no marker, so it is known by its shape.
import * as v from 'valibot'
import { isObject } from '../base'
import { diff, get, NONE, set } from '../delta'
import { asAction } from './actions'
import { checkShape, refuse } from './document'
import { parseJson } from './text'
import { printPath, printValue } from './print'
import type { Trace, TraceEntry } from './traceFile'
import { MAX_NESTING, Placeholder } from './values'

const id = v.union([v.number(), v.string()])
const fullShape = v.object({
  actionsById: v.custom<object>(isObject),
  stagedActionIds: v.pipe(v.array(id), v.minLength(1)),
  skippedActionIds: v.optional(v.array(id), []),
  computedStates: v.optional(v.array(v.object({ state: v.optional(v.unknown()) })), []),
  committedState: v.optional(v.unknown()),
})

const isFull = (json: unknown): boolean => isObject(json) && 'actionsById' in json

/** `undefined` if the JSON has none of the shapes. */
export function readReduxDevtools(json: unknown): Trace | undefined {
  if (isFull(json)) return fromStates(revive(json, []))
  if (Array.isArray(json)) {
    return isObject(json[0]) && 'type' in json[0] ? fromActions(revive(json, []), undefined, []) : undefined
  }
  if (!isObject(json) || typeof json.payload !== 'string' || !/^\s*[[{]/.test(json.payload)) return undefined
  const [payload, preloaded] = ['payload', 'preloadedState'].map((name) => {
    const field = json[name]
    return revive(typeof field === 'string' ? parseJson(field, name) : field, [name])
  })
  return isFull(payload) ? fromStates(payload) : fromActions(payload, preloaded, ['payload'])
}

function fromActions(actions: unknown, initialState: unknown, place: unknown[]): Trace {
  if (!Array.isArray(actions)) refuse(`${printPath(place)} is no list of actions.`)
  const entries = actions.map((action, index) => ({ action: asAction(action, [...place, index]) }))
  return { initialState, entries, hasExpectations: false, redact: [] }
}

function fromStates(lifted: unknown): Trace {
  const { actionsById, stagedActionIds, skippedActionIds, computedStates, committedState } = checkShape(
    fullShape,
    lifted,
  )
  const hasExpectations = computedStates.length > 0
  if (hasExpectations && computedStates.length !== stagedActionIds.length)
    refuse(`it has ${stagedActionIds.length} stagedActionIds, but ${computedStates.length} computedStates.`)
  const skipped = new Set(skippedActionIds.map(String))
  const initialState = hasExpectations ? computedStates[0].state : committedState
  const entries: TraceEntry[] = []
  let state = initialState
  stagedActionIds.forEach((id, index) => {
    // The first is the action that made the store.
    if (index === 0 || skipped.has(String(id))) return
    const lifted = get(actionsById, String(id))
    const action = asAction(isObject(lifted) && lifted.action, ['actionsById', id, 'action'])
    if (!hasExpectations) return void entries.push({ action })
    const delta = diff(state, computedStates[index].state)
    entries.push({ action, delta, reduced: delta })
    state = computedStates[index].state
  })
  return { initialState, entries, hasExpectations, redact: [] }
}

const CONSTANTS = new Map<string, unknown>([
  ['u', undefined],
  ['n', NaN],
  ['i', Infinity],
  ['y', -Infinity],
])
const PATH_STEP = /\.(\w+)|\[(\d+)\]|\[("(?:[^\\"]|\\.)*")\]/g

/** Reads a document of the jsan library, whose own reader follows inherited properties. */
function revive(document: unknown, place: unknown[]): unknown {
  const path = [...place]
  const revived = new Map<unknown, unknown>()
  const following = new Set<unknown>()
  const stop = (cause: string): never => refuse(`at ${printPath(path)}, ${cause}`)

  /** `roots` are the documents that hold the node, innermost first: a `Map` or `Set` is one of its own. */
  const read = (node: unknown, roots: unknown[], depth: number): unknown => {
    if (!isObject(node)) return node
    if (revived.has(node)) return revived.get(node)
    if (depth > MAX_NESTING) stop(`it is nested more than ${MAX_NESTING} levels deep, which is the limit.`)
    if (following.has(node)) stop('a reference leads to itself.')
    const isWrapper = Object.hasOwn(node, '__serializedType__') && Object.hasOwn(node, 'data')
    if (isWrapper || typeof node.$jsan === 'string') {
      following.add(node)
      revived.set(
        node,
        isWrapper ? read(node.data, roots, depth + 1) : special(node.$jsan as string, roots, depth + 1),
      )
      return revived.get(node)
    }
    const copy = Array.isArray(node) ? [] : {}
    revived.set(node, copy)
    for (const key of Object.keys(node)) {
      path.push(key)
      set(copy, key, read(childOf(node, key), roots, depth + 1))
      path.pop()
    }
    return copy
  }

  const special = (text: string, roots: unknown[], depth: number): unknown => {
    const [tag, rest] = [text[0], text.slice(1)]
    if (CONSTANTS.has(tag)) return CONSTANTS.get(tag)
    if (tag === 'd') return new Date(Number(rest))
    if (tag === 'e') return Object.assign(new Error(rest), { stack: undefined })
    if (tag === 'f') return new Placeholder('function')
    if (tag === 's' || (tag === 'g' && Symbol.for(rest) === NONE)) return Symbol(rest)
    if (tag === 'g') return Symbol.for(rest)
    if (tag === 'm' || tag === 'l') {
      const inner = parseJson(rest, printPath(path))
      const items = read(inner, [inner, ...roots], depth)
      if (Array.isArray(items) && tag === 'l') return new Set(items)
      if (Array.isArray(items) && items.every(Array.isArray)) return new Map(items as [unknown, unknown][])
    }
    if (tag === '$') {
      for (const [level, root] of roots.entries()) {
        const target = attempt(() => follow(root, rest))
        if (isObject(target) && !following.has(target)) return read(target, roots.slice(level), depth)
        if (revived.has(target)) return revived.get(target)
      }
      // jsan writes a reference into another Map or Set by a path that leads nowhere.
      if (roots.length > 1) return new Placeholder('lost reference')
    }
    const comma = rest.indexOf(',')
    const pattern = tag === 'r' && attempt(() => new RegExp(rest.slice(comma + 1), rest.slice(0, comma)))
    return pattern || stop(`${printValue(text, 60)} is no value or reference that Redux DevTools writes.`)
  }

  return read(document, [document], 0)
}

/** The value of a real key named `$jsan` is wrapped in an array. */
function childOf(node: object, key: string): unknown {
  const child = get(node, key)
  return key === '$jsan' && Array.isArray(child) ? child[0] : child
}

function follow(node: unknown, path: string): unknown {
  for (const [, word, index, quoted] of path.matchAll(PATH_STEP)) {
    node = isObject(node) ? childOf(node, word ?? index ?? JSON.parse(quoted)) : NONE
  }
  return node
}

function attempt(make: () => unknown): unknown {
  try {
    return make()
  } catch {
    return undefined
  }
}
