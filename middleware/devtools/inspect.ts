// What the inspector shows of one row.
import { diff } from '../delta'
import { changeItem } from './compare'
import { valueAt } from './describe'
import { codeFor } from './paths'
import { print } from './print'
import { clip, formatPath, MAX_NODES, type Input, type Subject, type ValuePath } from './protocol'
import { queryItems } from './queries'
import { flatten, unwrapped, valueItem, wayTo, type Item, type Place } from './tree'
import type { View } from './view'

const GONE = 'This value is no longer there.'

const placeAt = (path: ValuePath, { sorted }: Subject): Place => ({
  name: clip(formatPath(path), 200),
  path,
  ancestors: [],
  sorted,
})
const pinned = (item: Item): Item => ({
  ...item,
  key: `pin ${JSON.stringify(item.node.path)}`,
  node: { ...item.node, pinned: true },
})

/** Where a subject's row is in the view. `index` is -1 if it has gone. */
function find(view: View, { row }: Pick<Subject, 'row'>): { index: number; part?: number } {
  const index = row ? view.indexOf(row.id) : view.current
  // A step that is still merging may have lost its older actions.
  return { index, part: index >= 0 && (row?.part ?? Infinity) < view.parts(index) ? row?.part : undefined }
}

/** The state at a row, as it may be shown. */
export function stateOf(view: View, subject: Pick<Subject, 'row'>): unknown {
  const { index } = find(view, subject)
  if (index < 0) throw new Error('This row is no longer there.')
  return view.shown(view.state(index), index)
}

/** The value in which a tab's paths start. */
function rootOf(view: View, subject: Subject): Item {
  const at = (name: string, value: unknown): Item => valueItem({ ...placeAt([], subject), name }, value, 2)
  if (subject.tab !== 'action') return at('state', stateOf(view, subject))
  const { index, part } = find(view, subject)
  const action = index < 0 ? undefined : view.action(index, part)
  return at(Array.isArray(action) ? 'actions' : 'action', action)
}

export function inspect(view: View, subject: Subject) {
  const { index, part } = find(view, subject)
  if (index < 0) return { title: '', note: 'This row is no longer there.', shown: [] }
  const { id, label, time, failure } = view.row(index, part)
  const { items, note } = itemsOf(view, subject, index, part)
  const shown = flatten(items, new Map(subject.toggled))
  return {
    title: clip(id === 0 ? label : `#${id} ${label}`),
    time,
    failure,
    note: shown.length === MAX_NODES ? 'Too much is open to show it all. Close something.' : note,
    shown,
  }
}

export function locate(view: View, { path, ...subject }: Input<'locate'>): string[] {
  const way = wayTo(rootOf(view, subject), path)
  if (!way) throw new Error(GONE)
  return way
}

/** A node's value or path, for the clipboard. */
export function textToCopy(view: View, { node: id, asPath, ...subject }: Input<'copy'>): string {
  const found = inspect(view, subject).shown.find(({ node }) => node.id === id)
  if (!found) throw new Error(GONE)
  if (!asPath) return print(found.value)
  const root = rootOf(view, subject)
  return codeFor(root.value, found.node.path ?? [], root.node.name)
}

function itemsOf(
  view: View,
  subject: Subject,
  index: number,
  part?: number,
): { items: Item[]; note?: string } {
  switch (subject.tab) {
    case 'state': {
      const root = rootOf(view, subject)
      const at = (path: ValuePath): Item => valueItem(placeAt(path, subject), valueAt(root.value, path))
      if (!subject.found) return { items: [...subject.pins.map((path) => pinned(at(path))), root] }
      return { items: subject.found.map((path) => ({ ...at(path), key: `found ${JSON.stringify(path)}` })) }
    }
    case 'action': {
      const root = rootOf(view, subject)
      if (root.value) return { items: [root] }
      return { items: [], note: index === 0 ? 'The start has no action.' : 'This step has only commands.' }
    }
    case 'queries': {
      const items = queryItems(stateOf(view, subject), placeAt([], subject))
      return { items, note: items.length > 0 ? undefined : 'RTK Query has nothing in its cache here.' }
    }
    case 'caller':
      return callerOf(view.redact(view.caller(index, part)) as string | undefined)
    case 'diff':
      return diffOf(view, subject, index, part)
  }
}

function diffOf(view: View, subject: Subject, index: number, part?: number): ReturnType<typeof itemsOf> {
  const { base, pins, row } = subject
  const baseIndex = base === undefined ? undefined : view.indexOf(base)
  if (baseIndex === -1) return { items: [], note: 'The row to compare with is no longer there.' }
  const since = (from: number, note?: string) => ({
    before: view.state(from),
    after: view.state(index),
    note,
  })
  const special =
    baseIndex !== undefined
      ? since(baseIndex)
      : row?.run !== undefined
        ? since(Math.max(0, view.indexOf(row.run) - 1), `All that changed from #${row.run} to #${row.id}.`)
        : view.difference(index, part)
  const raw = 'after' in special ? special : view.sides(index)
  const [before, after] = [
    view.shown(raw.before, baseIndex ?? Math.max(0, index - 1)),
    view.shown(raw.after, index),
  ]

  const items = pins.map((path) => {
    const now = valueAt(after, path)
    const item = changeItem(placeAt(path, subject), valueAt(before, path), now, view.options)
    return pinned(item ?? valueItem(placeAt(path, subject), now))
  })
  const root = changeItem(placeAt([], subject), before, after, view.options)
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
  // Where the recorder took the stack, the frames down to the caller of the driver's `forward` are the library's own.
  const isRecorders = lines.slice(0, 2).some((line) => /\bcallStack\b/.test(line))
  const forward = isRecorders ? lines.findIndex((line) => /\bforward\b/.test(line)) : -1
  const frames = lines.slice(forward < 0 ? 0 : forward + 2)
  const items = frames.map((frame, index): Item => {
    const text = clip(frame.trim().replace(/^at /, ''))
    return { key: `${index}`, node: { name: '', value: { kind: 'special', text } }, value: text }
  })
  return { items }
}
