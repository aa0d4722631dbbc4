// Paths as JavaScript: written for the clipboard, and read from what the user types.
import { childAt, childrenOf, indexIn } from './describe'
import type { ValuePath } from './protocol'

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u
const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield`.split(/\s+/),
)
const STEP = /(?:\.get\(|\.?\[)\s*("(?:[^"\\]|\\.)*"|'[^']*'|[^\])"']+?)\s*[\])]|\.?([^.[\]]+)/gy

/** An expression for the value at `path`: `doc.shapes[7].x`. It starts with `rootName` only where it must. */
export function codeFor(root: unknown, path: ValuePath, rootName: string): string {
  let code = rootName
  let value = root
  path.forEach((key, depth) => {
    const isFirst = depth === 0
    if (value instanceof Set) code = `[...${code}][${key}]`
    else if (typeof key === 'object') {
      code =
        value instanceof Map
          ? `[...${code}.values()][${key.at}]`
          : `${code}[Reflect.ownKeys(${code})[${ownPlace(value, key.at)}]]`
    } else if (value instanceof Map) code += `.get(${JSON.stringify(key)})`
    else if (IDENTIFIER.test(String(key)))
      code = isFirst && !RESERVED.has(`${key}`) ? `${key}` : `${code}.${key}`
    else code += `[${/^(0|[1-9]\d{0,14})$/.test(String(key)) ? key : JSON.stringify(key)}]`
    value = childAt(value, key)
  })
  return code
}

const ownPlace = (object: unknown, index: number): number =>
  Reflect.ownKeys(Object(object)).indexOf(childrenOf(object)?.tokens[index] as string)

/** The path that a text names, as the panel shows or copies one, if there is a value there. */
export function resolvePath(state: unknown, text: string): ValuePath | undefined {
  const steps = [...text.trim().matchAll(STEP)]
  if (steps.length === 0 || steps.map(([step]) => step).join('') !== text.trim()) return undefined
  const keys = steps.map(([, inBrackets, word]) => word ?? unquoted(inBrackets))
  return (
    follow(state, keys) ?? (keys[0] === 'state' && keys.length > 1 ? follow(state, keys.slice(1)) : undefined)
  )
}

function unquoted(text: string): string {
  try {
    return text.startsWith('"') ? JSON.parse(text) : text.replace(/^'(.*)'$/, '$1')
  } catch {
    return text
  }
}

function follow(value: unknown, keys: string[]): ValuePath | undefined {
  const path: ValuePath = []
  for (const key of keys) {
    const children = childrenOf(value)
    const index = children ? indexIn(children, key) : -1
    if (index < 0) return undefined
    const child = children!.at(index)
    path.push(child.key)
    value = child.value
  }
  return path
}
