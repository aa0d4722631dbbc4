// A value as text for the clipboard: JSON where it is JSON, else JavaScript.
import { kindOf, NONE } from '../delta'
import { childrenOf, describe, shown } from './describe'

const MAX_DEPTH = 200
/** Objects shared many times over would otherwise make a text that never ends. */
const MAX_VALUES = 5_000_000

export function print(root: unknown): string {
  const ancestors: unknown[] = []
  let values = 0

  const write = (given: unknown, indent: string): string => {
    const value = shown(given)
    if (++values > MAX_VALUES) throw new Error('This value is too big to copy. Copy a part of it.')
    if (value === NONE) return 'undefined'
    if (typeof value === 'string') return JSON.stringify(value)
    if (value instanceof Date) return `new Date(${JSON.stringify(value)})`
    const { kind, text } = describe(value, true)
    if (kind === 'number' || kind === 'keyword' || value instanceof RegExp) return text
    const children = kind === 'object' ? childrenOf(value) : undefined
    if (!children) return JSON.stringify(text)
    if (ancestors.includes(value)) return '"[Circular]"'
    if (ancestors.length === MAX_DEPTH) return '"…"'

    const inner = `${indent}  `
    ancestors.push(value)
    const lines = Array.from({ length: children.size }, (_, index) => {
      const child = children.at(index)
      const item = write(child.value, inner)
      if (children.ordered) return item
      if (value instanceof Map) return `[${write(children.tokens[index], inner)}, ${item}]`
      return `${write(child.name, inner)}: ${item}`
    })
    ancestors.pop()
    const body = lines.length > 0 ? `\n${inner}${lines.join(`,\n${inner}`)}\n${indent}` : ''
    if (!children.ordered && !(value instanceof Map)) return `{${body}}`
    return kindOf(value) === 'array' ? `[${body}]` : `new ${(value as object).constructor.name}([${body}])`
  }

  return typeof root === 'string' ? root : write(root, '')
}
