// Goes through the states of a stack. Each is let go once its neighbours are known, so memory grows with the record
// and not with steps times state.
import { diff, type Delta, type DeltaOptions } from '../delta'
import type { Content, Step } from '../record'
import { chainOf } from './changes'
import { patchWith, stepsBelow, TreeBuilder, type SavedStack } from './savedStack'

/** Gives what is on the far side of a step, or `undefined` to go no further that way. */
type Cross<Place> = (step: Step, from: Place, backwards: boolean) => Place | undefined

/** Crosses every step once, outwards from the current one. Returns the earliest that it has reached. */
export function spread<Place>(current: Step, start: Place, cross: Cross<Place>): Step {
  const descend = (top: Step, place: Place, except?: Step): void => {
    const waiting: [Step, Place][] = []
    // The line goes on the pile first and so comes off last, when the short branches beside it are done.
    const queueChildren = (step: Step, from: Place): void => {
      for (let child = step.next; child; child = child.sibling)
        if (child !== except) waiting.push([child, from])
    }
    for (queueChildren(top, place); waiting.length > 0;) {
      const [step, from] = waiting.pop()!
      const to = cross(step, from, false)
      if (to) queueChildren(step, to)
    }
  }
  descend(current, start)
  let top = current
  for (
    let place: Place | undefined = start;
    top.parent && (place = cross(top, place, true));
    top = top.parent
  )
    descend(top.parent, place, top)
  return top
}

/** A state, and what it has become. */
export interface Mapped {
  from: unknown
  to: unknown
}

export interface Mapping {
  /** `near` is a neighbouring state. */
  state(state: unknown, near?: Mapped): unknown
  /** `undefined` leaves the step out. */
  content(step: Step, hasChanges: boolean): Content | undefined
  options?: DeltaOptions
  /** If given, a state of the past or future for which `state` throws is dropped, with all that lies beyond it. */
  onError?(error: unknown): void
}

/** Records a stack again, on other states. */
export function mapStack(stack: SavedStack, mapping: Mapping): SavedStack {
  const present: Mapped = { from: stack.state, to: mapping.state(stack.state) }
  const map = (from: unknown, near: Mapped): Mapped | undefined => {
    try {
      return Object.is(from, near.from) ? near : { from, to: mapping.state(from, near) }
    } catch (error) {
      if (!mapping.onError) throw error
      mapping.onError(error)
    }
  }
  const between = (a: Mapped, b: Mapped): Delta | undefined =>
    diff(a.to, b.to, mapping.options ?? stack.options)
  const changes = new Map<Step, Pick<Step, 'drift' | 'delta'>>()
  const cross: Cross<Mapped> = (step, from, backwards) => {
    const [first, second] = backwards ? [step.delta, step.drift] : [step.drift, step.delta]
    const before = map(patchWith(from.from, first, backwards), from)
    const to = before && map(patchWith(before.from, second, backwards), before)
    if (!to) return undefined
    const [parent, after] = backwards ? [to, from] : [from, to]
    changes.set(step, { drift: between(parent, before), delta: between(before, after) })
    return to
  }
  const anchor = map(stack.anchor, present)
  const top = anchor ? spread(stack.current, anchor, cross) : stack.current

  const tree = new TreeBuilder()
  /** Each step's copy. One that is left out has its parent's, and hands its unrecorded changes on. */
  const places = new Map<Step, { copy: Step; drift?: Delta }>([[top, { copy: tree.root }]])
  for (const step of stepsBelow(top, (step) => changes.has(step))) {
    const parent = places.get(step.parent!)!
    const { drift: own, delta } = changes.get(step)!
    const drift = chainOf(parent.drift, own)
    const content = mapping.content(step, !!delta)
    places.set(
      step,
      content
        ? { copy: tree.add(step.id, parent.copy, content, drift, delta) }
        : { copy: parent.copy, drift: chainOf(drift, delta) },
    )
  }
  const { copy: current, drift } = places.get(stack.current)!
  const saved = stack.saved && places.get(stack.saved)?.copy
  return {
    ...stack,
    state: present.to,
    anchor: patchWith((anchor ?? present).to, drift, true),
    root: tree.root,
    current,
    saved,
  }
}
