import { exact } from './helpers'

/** A naive record: a whole snapshot for every step, and a whole copy of itself for every checkpoint. */
export class Model {
  lastId = 0
  /** The start is a step too. `visit` tells which child redo follows. */
  steps = new Map()
  root = 0
  current = 0
  saved = 0
  saves = 0
  visits = 0
  checkpoints = []
  burst = undefined

  constructor(
    state,
    public limit,
  ) {
    this.reset(state)
  }

  get state() {
    return this.steps.get(this.current).state
  }

  children(id) {
    return [...this.steps.values()].filter((step) => step.parent === id).sort((a, b) => b.visit - a.visit)
  }

  line() {
    const ids = [this.root]
    while (this.children(ids.at(-1)).length) ids.push(this.children(ids.at(-1))[0].id)
    return ids
  }

  status() {
    const line = this.line()
    const position = line.indexOf(this.current)
    const length = line.length - 1
    return {
      canUndo: position > 0,
      canRedo: position < length,
      dirty: this.saved !== this.current,
      position,
      length,
    }
  }

  ids() {
    return [...this.steps.keys()].filter((id) => id !== this.root).sort((a, b) => a - b)
  }

  reset(state) {
    this.root = this.current = this.saved = -++this.visits
    this.steps = new Map([[this.root, { id: this.root, state }]])
    this.checkpoints = []
    this.burst = undefined
  }

  edit(state, key?, force = false) {
    if (exact(state) === exact(this.state) && !force) return
    if (key !== undefined && key === this.burst) {
      const step = this.steps.get(this.current)
      step.state = state
      if (exact(state) !== exact(this.steps.get(step.parent).state)) return
      this.steps.delete(step.id)
      this.current = step.parent
      this.burst = undefined
    } else {
      this.steps.set(++this.lastId, { id: this.lastId, parent: this.current, state, visit: ++this.visits })
      this.current = this.lastId
      this.burst = key
    }
    this.trim()
  }

  goTo(id) {
    if (id === this.current || !this.steps.has(id)) return
    for (let step = this.steps.get(id); step; step = this.steps.get(step.parent)) step.visit = ++this.visits
    this.current = id
    this.burst = undefined
    this.trim()
  }

  moveBy(count) {
    const line = this.line()
    this.goTo(line[Math.max(0, Math.min(line.length - 1, line.indexOf(this.current) + count))])
  }

  drop(id) {
    for (const child of this.children(id)) this.drop(child.id)
    this.steps.delete(id)
  }

  trim(limit = this.limit) {
    for (let line = this.line(); line.length - 1 > limit; line = this.line()) {
      if (this.current === this.root) this.drop(line.at(-1))
      else {
        this.steps.get(line[1]).parent = undefined
        this.drop(this.root)
        this.root = line[1]
      }
    }
    while (this.steps.size - this.line().length > limit) {
      const line = this.line()
      let id = this.ids().find((id) => !line.includes(id) && !this.children(id).length)
      while (this.children(this.steps.get(id).parent).length === 1) id = this.steps.get(id).parent
      this.drop(id)
    }
    if (this.current === this.root) this.burst = undefined
  }

  clearRedo() {
    for (const child of this.children(this.current)) this.drop(child.id)
  }

  clear() {
    this.clearRedo()
    this.trim(0)
  }

  save() {
    this.saved = this.current
    this.saves++
    this.burst = undefined
  }

  open() {
    const { root, current, saved, saves } = this
    const steps = new Map([...this.steps].map(([id, step]) => [id, { ...step }]))
    this.checkpoints.push({ steps, root, current, saved, saves })
    this.burst = undefined
  }

  close(index, how, forcesStep = false) {
    const [{ steps, root, current, saved, saves }] = this.checkpoints.splice(index)
    this.burst = undefined
    if (how === 'commit') return
    const { state } = this
    const savedAtEnd = this.saves > saves && this.saved === this.current
    Object.assign(this, { steps, root, current })
    this.trim()
    if (how === 'squash') this.edit(state, undefined, forcesStep)
    if (how === 'squash' && savedAtEnd) this.saved = this.current
    if (how === 'cancel' && this.saves === saves) this.saved = saved
  }
}

/** Operations that a store and its model both know. `open` holds the store's open checkpoints. */
export function sharedOperations({ dispatch, history }, model, random, open, actions) {
  const { undo, redo, goTo, revert, markSaved, clearRedo, clearHistory, endStep } = actions
  const both = (action, modelled) => {
    dispatch(action)
    modelled()
  }
  const moves = [
    () => both(undo(), () => model.moveBy(-1)),
    () => both(redo(), () => model.moveBy(1)),
    (steps = random.below(5)) => both(undo({ steps }), () => model.moveBy(-steps)),
    (steps = random.below(5)) => both(redo({ steps }), () => model.moveBy(steps)),
    (position = random.below(model.line().length)) =>
      both(goTo({ position }), () => model.goTo(model.line()[position])),
    (id = random.pick([0, ...model.ids()])) => both(goTo({ id }), () => model.goTo(id || model.root)),
    () => both(revert(), () => model.goTo(model.saved)),
  ]
  const close = (how) => () => {
    if (!open.length) return
    const index = random.below(open.length)
    open.splice(index)[0][how]()
    model.close(index, how)
  }
  const opening = () => {
    open.push(history.checkpoint())
    model.open()
  }
  const checkpoints = [
    opening,
    opening,
    opening,
    close('commit'),
    close('squash'),
    close('cancel'),
    close('cancel'),
  ]
  const others = [
    () => both(markSaved(), () => model.save()),
    () => both(markSaved(), () => model.save()),
    () => both(endStep(), () => (model.burst = undefined)),
    () => both(clearRedo(), () => model.clearRedo()),
    () => random.below(3) || both(clearHistory(), () => model.clear()),
    () => {
      history.configure({ limit: (model.limit = random.pick([1, 3, 6, Infinity])) })
      model.trim()
    },
  ]
  return { moves, checkpoints, others }
}

/** Checks that each signal was a real flip, and that together they lead to `status`. */
export function signalChecker(signals, expect) {
  let flags = { canUndo: false, canRedo: false, dirty: false }
  return (status) => {
    const fired = signals.splice(0).filter((signal) => signal.stack === 'main')
    for (const { canUndo, canRedo, dirty, changed } of fired) {
      const next = { canUndo, canRedo, dirty }
      expect(changed).toEqual(Object.keys(next).filter((name) => next[name] !== flags[name]))
      expect(changed).not.toEqual([])
      flags = next
    }
    expect(status).toMatchObject(flags)
    return fired.length
  }
}
