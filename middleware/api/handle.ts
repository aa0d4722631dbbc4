// The handle of a stack.
import { checkOptions, expectFunction, MAIN, refuse, shared, type Rule } from '../base'
import {
  CONFIGURABLE,
  getCore,
  preview,
  stepById,
  toSettings,
  type Core,
  type HistoryStatus,
  type Stack,
} from '../history'
import type { HasDispatch } from '../store'
import { checkpoint, queue, register, run, transaction, type DefaultDispatch } from '../work'
import type { History } from './types'

const EVENT_TYPES = ['step', 'beforeMove', 'move', 'conflict', 'error']

const index: Rule = [Number.isInteger, 'a whole number']

const handles = shared('handles', new WeakMap<Stack, History>())
export const stackOfHandle = shared('stacks', new WeakMap<object, Stack>())

type StateOf<Store> = Store extends { getState(): infer State } ? State : unknown
type DispatchOf<Store extends HasDispatch> = Store['dispatch'] & DefaultDispatch

/** The handle of a stack, always the same one. No reducer or subscriber notices the call. */
export function getHistory<Store extends HasDispatch>(
  store: Store,
  stack: string = MAIN,
): History<StateOf<Store>, DispatchOf<Store>> {
  const core = getCore(store)
  return handleOf(core, core.stack(stack)) as History<StateOf<Store>, DispatchOf<Store>>
}

export function handleOf(core: Core, stack: Stack): History {
  if (!handles.has(stack)) {
    const handle = createHandle(core, stack)
    handles.set(stack, handle)
    stackOfHandle.set(handle, stack)
  }
  return handles.get(stack)!
}

function createHandle(core: Core, stack: Stack): History {
  const { record, settings, driver, audience } = stack
  const live = (): Stack => (stack.removed ? refuse('stack removed', stack.name) : stack)
  /** A subscriber may ask before its dispatch has returned. */
  const settled = (): Stack => (driver.settle(), stack)
  const status = (): HistoryStatus => settled().status()
  const subscribe: History['subscribe'] = (listener) => {
    expectFunction(listener, 'subscribe')
    return settled().audience.subscribe(listener)
  }

  return {
    status,
    steps(range) {
      // It may be passed as a callback, and so be given anything.
      const { start, end } = range ?? {}
      if (start !== undefined || end !== undefined)
        checkOptions(range, { start: index, end: index }, '`steps`')
      return settled().steps({ start, end })
    },
    tree: () => settled().allSteps(),
    subscribe,
    stateAt: (id) => driver.batch(() => preview(stack, stepById(stack, id))),
    inFlux: () => settled().classifier.canMerge(stack.now()),
    until: (predicate) =>
      new Promise((resolve, reject) => {
        const check = (status: HistoryStatus): void => {
          try {
            if (!predicate(status)) return
            resolve(status)
          } catch (error) {
            reject(error)
          }
          unsubscribe()
        }
        const unsubscribe = subscribe(check)
        check(status())
      }),
    on(type, handler) {
      if (!EVENT_TYPES.includes(type)) refuse('no such event', type, EVENT_TYPES)
      expectFunction(handler, 'on')
      return audience.on(type, handler)
    },
    async save<Result>(write: (state: unknown) => Result): Promise<Awaited<Result>> {
      expectFunction(write, 'save')
      const point = driver.batch(() => live().journal.beginSave())
      try {
        const result = await write(driver.state)
        stack.act(() => record.saves.finish(point))
        return result
      } finally {
        record.saves.pending.delete(point)
      }
    },
    unrecorded: (fn) => driver.unrecorded(fn),
    configure(options) {
      checkOptions(options, CONFIGURABLE, '`configure`')
      live().act(() => {
        Object.assign(settings, options)
        if ('merge' in options) record.endStep()
        record.limit = settings.limit ??= record.limit
        record.trim()
      })
    },
    addStack(name, options = {}) {
      if (typeof name !== 'string') refuse('not a name', name)
      return driver.batch(() => {
        core.add([toSettings(name, options, core.stack().settings.now)])
        const added = core.stack(name)
        added.audience.touch()
        return handleOf(core, added)
      })
    },
    removeStack: (name) => core.remove(name),
    stackNames: () => [...core.stacks.keys()],
    checkpoint: () => checkpoint(live()),
    queue: () => queue(live()),
    transaction: (label, fn, options) => transaction(live(), label, fn, options),
    run: (command) => run(live(), command),
    register: (command) => register(live(), command),
  }
}
