// Shapes of state that hurt deltas, each at any size. Plain reducers hide our cost least, so most are that.
import { applyPatches, seededLog } from './keystrokes'
import { seeded } from './random'
import { itemOf, itemsOf, workload, type Workload } from './workloads'

type Item = ReturnType<typeof itemOf>
type Tree = { value: number; children: Tree[] }

const STEPS = 12

function onList(size: number, edit: (items: Item[], index: number) => Item[]): Workload {
  return workload({ steps: STEPS, plain: true, initial: itemsOf(size), payload: (index) => index, edit })
}

function shuffled(items: Item[], seed: number): Item[] {
  const below = seeded(seed + 1)
  const copy = [...items]
  for (let at = copy.length - 1; at > 0; at--) {
    const other = below(at + 1)
    ;[copy[at], copy[other]] = [copy[other], copy[at]]
  }
  return copy
}

/** The fetched items are the action's payload, which the step keeps. `changed` of them differ from before. */
function refetch(size: number, changed: number): Workload {
  return workload({
    steps: STEPS,
    plain: true,
    initial: { fetches: 0, items: itemsOf(size) },
    payload: (index) =>
      itemsOf(size).map((item, at) => (at < changed ? { ...item, value: index + 1 } : item)),
    edit: ({ fetches }, items) => ({ fetches: fetches + 1, items }),
  })
}

/** A spine of this depth, with ten leaves at each level. */
function tree(depth: number): Tree {
  const leaves = Array.from({ length: 10 }, () => ({ value: 0, children: [] }))
  return { value: 0, children: depth > 1 ? [tree(depth - 1), ...leaves] : [] }
}
const withDeepest = ({ value, children }: Tree, deepest: number): Tree =>
  children.length > 0
    ? { value, children: [withDeepest(children[0], deepest), ...children.slice(1)] }
    : { value: deepest, children }

export const shapes: Record<string, { size: number; create(size: number): Workload }> = {
  'sort a list': {
    size: 10_000,
    create: (size) =>
      onList(size, (items, index) =>
        items.toSorted((a, b) => (a.title < b.title === index % 2 > 0 ? 1 : -1)),
      ),
  },
  'shuffle a list': { size: 10_000, create: (size) => onList(size, shuffled) },
  'move the first item to the end': {
    size: 10_000,
    create: (size) => onList(size, (items) => [...items.slice(1), items[0]]),
  },
  'take the first item': { size: 10_000, create: (size) => onList(size, (items) => items.slice(1)) },
  'change every item': {
    size: 10_000,
    create: (size) => onList(size, (items) => items.map((item) => ({ ...item, value: item.value + 1 }))),
  },
  'refetch, all equal': { size: 10_000, create: (size) => refetch(size, 0) },
  'refetch, 1% changed': { size: 10_000, create: (size) => refetch(size, size / 100) },
  'two edits far apart in a string': {
    size: 100_000,
    create: (size) =>
      workload({
        steps: STEPS,
        plain: true,
        initial: seededLog(0, size).startContent,
        payload: (index) => index,
        edit: (text, index) => [text.slice(0, 100), text.slice(100, -100), text.slice(-100)].join(`${index}`),
      }),
  },
  'the whole text in every action': {
    size: 10_000,
    create(size) {
      const { startContent, txns } = seededLog(1000, size)
      let text = startContent
      return workload({
        steps: txns.length,
        plain: true,
        initial: startContent,
        payload: (index) => (text = applyPatches(text, txns[index].patches)),
        edit: (_, next) => next,
      })
    },
  },
  'the deepest node of a tree': {
    size: 50,
    create: (depth) =>
      workload({
        steps: STEPS,
        plain: true,
        initial: tree(depth),
        payload: (index) => index + 1,
        edit: withDeepest,
      }),
  },
  'one entry of a Map': {
    size: 10_000,
    create: (size) =>
      workload({
        steps: STEPS,
        plain: true,
        initial: new Map(itemsOf(size).map((item) => [item.id, item])),
        payload: (index) => ({ ...itemOf(index * 7), value: 1 }),
        edit: (map, item) => new Map(map).set(item.id, item),
      }),
  },
  'one entity, by spread': {
    size: 10_000,
    create: (size) =>
      workload({
        steps: STEPS,
        plain: true,
        initial: Object.fromEntries(itemsOf(size).map((item) => [item.id, item])),
        payload: (index) => itemOf(index * 7).id,
        edit: (entities, id) => ({ ...entities, [id]: { ...entities[id], value: 1 } }),
      }),
  },
}
