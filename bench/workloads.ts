// What is edited, and how. Every system gets the same state and the same seeded edits.
import { applyPatches, keystrokeLogs, type Patch } from './keystrokes'
import { seeded } from './random'

export interface Workload<Doc = unknown, Payload = unknown> {
  steps: number
  initial: Doc
  /** Called outside the timed part, once for each step, in order. It returns fresh objects. */
  payload(index: number): Payload
  /** Changes a draft, or returns the next state. */
  edit(doc: Doc, payload: Payload): Doc | void
  /** Whether `edit` is a plain reducer that needs no Immer. */
  plain?: boolean
}

export interface Named {
  name: string
  create(): Workload
  /** Upper bounds: dispatch as a multiple of the bare store's, and bytes kept a step. */
  bounds: { dispatch: number; bytes: number }
}

export const workload = <Doc, Payload>(definition: Workload<Doc, Payload>): Workload => definition
export const itemOf = (index: number) => ({ id: `item-${index}`, title: `Item ${index}`, value: 0 })
export const itemsOf = (count: number) => Array.from({ length: count }, (_, index) => itemOf(index))

export const counter = (steps: number): Workload =>
  workload({ steps, initial: { value: 0 }, payload: () => 1, edit: (doc, by) => void (doc.value += by) })

export function entities(count: number, steps: number): Workload {
  const below = seeded(1)
  const items = itemsOf(count)
  return workload({
    steps,
    initial: {
      ids: items.map(({ id }) => id),
      entities: Object.fromEntries(items.map((item) => [item.id, item])),
    },
    payload: (index) => ({ id: items[below(count)].id, value: index + 1 }),
    edit: (doc, { id, value }) => void (doc.entities[id].value = value),
  })
}

function list(count: number, steps: number): Workload {
  const below = seeded(2)
  let length = count
  return workload({
    steps,
    initial: { items: itemsOf(count) },
    payload: (index) =>
      below(2) ? { at: below(++length), item: itemOf(count + index) } : { at: below(length--) },
    edit: ({ items }, { at, item }) => void (item ? items.splice(at, 0, item) : items.splice(at, 1)),
  })
}

export function mainWorkloads(data: string | undefined): Named[] {
  const typing = keystrokeLogs(data).map(({ name, read }): Named => {
    const create = (): Workload => {
      const { startContent, txns } = read()
      // Systems disagree on whether an edit that changes nothing is a step, so those are left out.
      let text = startContent
      const edits = txns.filter(({ patches }) => text !== (text = applyPatches(text, patches)))
      return workload({
        steps: edits.length,
        initial: { text: startContent },
        payload: (index) =>
          edits[index].patches.map(([at, removed, inserted]): Patch => [at, removed, inserted]),
        edit: (doc, patches) => void (doc.text = applyPatches(doc.text, patches)),
      })
    }
    return { name: `typing: ${name}`, create, bounds: { dispatch: 2.5, bytes: 550 } }
  })
  return [
    { name: 'counter', create: () => counter(100_000), bounds: { dispatch: 2, bytes: 350 } },
    { name: '10,000 entities', create: () => entities(10_000, 300), bounds: { dispatch: 1.3, bytes: 1500 } },
    { name: 'list of 2,000', create: () => list(2000, 400), bounds: { dispatch: 1.15, bytes: 1000 } },
    ...typing,
  ]
}
