// What the inspector shows of one row.
import { diff } from '../delta'
import { changeItem } from './compare'
import { valueAt } from './describe'
import { clip, formatPath, MAX_NODES, type Subject, type ValuePath } from './protocol'
import { flatten, unwrapped, valueItem, type Item, type Place } from './tree'
import type { View } from './view'

const placeAt = (path: ValuePath): Place => ({ name: clip(formatPath(path), 200), path, ancestors: [] })
const pinned = (item: Item): Item => ({
  ...item,
  key: `pin ${JSON.stringify(item.node.path)}`,
  node: { ...item.node, pinned: true },
})

export function inspect(view: View, subject: Subject) {
  const index = subject.row ? view.indexOf(subject.row.id) : view.current
  if (index < 0) return { title: '', note: 'This row is no longer there.', shown: [] }
  // A step that is still merging may have lost its older actions.
  const part = (subject.row?.part ?? Infinity) < view.parts(index) ? subject.row?.part : undefined
  const { id, label, time } = view.row(index, part)
  const { items, note } = itemsOf(view, subject, index, part)
  const shown = flatten(items, new Map(subject.toggled))
  return {
    title: clip(id === 0 ? label : `#${id} ${label}`),
    time,
    note: shown.length === MAX_NODES ? 'Too much is open to show it all. Close something.' : note,
    shown,
  }
}

function itemsOf(
  view: View,
  subject: Subject,
  index: number,
  part?: number,
): { items: Item[]; note?: string } {
  switch (subject.tab) {
    case 'state': {
      const state = view.redact(view.state(index))
      const pins = subject.pins.map((path) => pinned(valueItem(placeAt(path), valueAt(state, path))))
      return { items: [...pins, valueItem({ ...placeAt([]), name: 'state' }, state, 2)] }
    }
    case 'action': {
      const action = view.action(index, part)
      if (!action)
        return { items: [], note: index === 0 ? 'The start has no action.' : 'This step has only commands.' }
      return {
        items: [valueItem({ ...placeAt([]), name: Array.isArray(action) ? 'actions' : 'action' }, action, 2)],
      }
    }
    case 'caller':
      return callerOf(view.redact(view.caller(index, part)) as string | undefined)
    case 'diff':
      return diffOf(view, subject, index, part)
  }
}

function diffOf(
  view: View,
  { base, pins }: Subject,
  index: number,
  part?: number,
): ReturnType<typeof itemsOf> {
  const baseIndex = base === undefined ? undefined : view.indexOf(base)
  if (baseIndex === -1) return { items: [], note: 'The row to compare with is no longer there.' }
  const special =
    baseIndex === undefined
      ? view.difference(index, part)
      : { before: view.state(baseIndex), after: view.state(index) }
  const raw = 'after' in special ? special : view.sides(index)
  const [before, after] = [view.redact(raw.before), view.redact(raw.after)]

  const items = pins.map((path) => {
    const now = valueAt(after, path)
    const item = changeItem(placeAt(path), valueAt(before, path), now, view.options)
    return pinned(item ?? valueItem(placeAt(path), now))
  })
  const root = changeItem(placeAt([]), before, after, view.options)
  if (root) return { items: [...items, ...unwrapped(root)], note: special.note }
  if (diff(raw.before, raw.after)) return { items, note: 'Only redacted values changed.' }
  return { items, note: index === 0 && base === undefined ? 'This is where it starts.' : 'Nothing changed.' }
}

function callerOf(stack: string | undefined): ReturnType<typeof itemsOf> {
  if (stack === undefined)
    return {
      items: [],
      note: 'The caller is noted only for actions that come while that is turned on, under More.',
    }
  const lines = stack.trim().split('\n')
  // The frames down to the core's `forward`, and the two that call it, are the library's own.
  const forward = lines.findIndex((line) => /\bforward\b/.test(line))
  const frames = lines.slice(forward < 0 ? 0 : forward + 3)
  const items = frames.map((frame, index): Item => {
    const text = clip(frame.trim().replace(/^at /, ''))
    return { key: `${index}`, node: { name: '', value: { kind: 'special', text } }, value: text }
  })
  return { items }
}
