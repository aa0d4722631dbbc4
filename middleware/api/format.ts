import { fail, show } from '../base'
import type { Step } from '../record'
import { stackOfHandle } from './handle'
import type { History } from './types'

/** Draws a stack's tree as text, oldest step first. Other branches are indented under the step that they leave. */
export function formatHistory(history: Pick<History, 'status'>): string {
  const stack =
    stackOfHandle.get(history) ??
    fail(`formatHistory takes the result of \`getHistory(store)\`, but got ${show(history)}.`)
  history.status()
  const { tree, saved } = stack.record
  const lines: string[] = []
  const todo: { step: Step; lead: string; indent: string }[] = [{ step: tree.root, lead: '', indent: '' }]
  for (let item = todo.pop(); item; item = todo.pop()) {
    const { step, lead, indent } = item
    const marks = [step === tree.current && 'current', step === saved && 'saved'].filter(Boolean).join(', ')
    const name = step === tree.root ? '0 start' : `${step.id} ${printable(step.label)}`
    lines.push(`${lead}${step === tree.current ? '●' : '○'} ${name}${marks && ` (${marks})`}`)
    if (step.next) todo.push({ step: step.next, lead: indent, indent })
    for (let other = step.next?.sibling; other; other = other.sibling) {
      todo.push({ step: other, lead: `${indent}├─`, indent: `${indent}│ ` })
    }
  }
  return lines.join('\n')
}

// A label must not break its line or steer a terminal.
const printable = (label: string): string =>
  label.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
