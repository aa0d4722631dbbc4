// The handle of a stack.
import { checkOptions, expectFunction, refuse } from '../base'
import { MAIN } from './actions'
import { checkpoint } from './checkpoint'
import { register, run } from './commands'
import type { Core } from './core'
import { stepById } from './destination'
import { preview } from './move'
import { CONFIGURABLE, toSettings } from './options'
import { queue } from './queue'
import type { Stack } from './stack'
import { addStacks, removeStack } from './stacks'
import { transaction } from './transaction'
import type { History, HistoryStatus, StepInfo } from './types'

const EVENT_TYPES = ['step', 'beforeMove', 'move', 'conflict', 'error']

export const stackOfHandle = new WeakMap<object, Stack>()

export function handleOf(core: Core, stack: Stack): History {
  if (!stack.handle) stackOfHandle.set((stack.handle = createHandle(core, stack)), stack)
  return stack.handle
}

function createHandle(core: Core, stack: Stack): History {
  const { record, settings } = stack
  const { tree } = record
  const live = (): Stack => (stack.removed ? refuse('stack removed', stack.name) : stack)
  const list = (which: 'line' | 'all'): StepInfo[] => {
    core.settle()
    if (stack.lists?.version !== tree.version) stack.lists = { version: tree.version }
    return (stack.lists[which] ??= tree[which]().map((step) => stack.infoOf(step)))
  }
  const status = (): HistoryStatus => {
    core.settle()
    return stack.status()
  }
  const subscribe: History['subscribe'] = (listener) => {
    expectFunction(listener, 'subscribe')
    // Nothing is worked out for listeners while there are none.
    if (stack.listeners.size === 0) Object.assign(stack.told, { status: status(), version: tree.version })
    return add(stack.listeners, listener)
  }

  return {
    status,
    steps: () => list('line'),
    tree: () => list('all'),
    subscribe,
    stateAt: (id) => core.batch(() => preview(core, stack, stepById(stack, id))),
    inFlux() {
      core.settle()
      return record.canMerge(settings.now(), settings.merge?.idle, settings.merge?.max)
    },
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
      if (!stack.handlers.has(type)) stack.handlers.set(type, new Set())
      return add(stack.handlers.get(type)!, handler)
    },
    async save<Result>(write: (state: unknown) => Result): Promise<Awaited<Result>> {
      expectFunction(write, 'save')
      const point = core.batch(() => live().beginSave())
      try {
        const result = await write(core.state)
        core.act(stack, () => record.saves.finish(point))
        return result
      } finally {
        record.saves.pending.delete(point)
      }
    },
    unrecorded: (fn) => core.unrecorded(fn),
    configure(options) {
      checkOptions(options, CONFIGURABLE, '`configure`')
      core.act(live(), () => {
        Object.assign(settings, options)
        if ('merge' in options) record.endStep()
        record.limit = settings.limit ??= record.limit
        record.trim()
      })
    },
    addStack(name, options = {}) {
      if (typeof name !== 'string') refuse('not a name', name)
      return core.batch(() => {
        addStacks(core, [toSettings(name, options, core.stack(MAIN).settings.now)])
        const added = core.stack(name)
        core.announcer.touch(added)
        return handleOf(core, added)
      })
    },
    removeStack: (name) => removeStack(core, name),
    stackNames: () => [...core.stacks.keys()],
    checkpoint: () => checkpoint(core, live()),
    queue: () => queue(core, live()),
    transaction: (label, fn) => transaction(core, live(), label, fn),
    run: (command) => run(core, live(), command),
    register: (command) => register(core, live(), command),
  }
}

/** Each subscription is its own, even if the function is the same. */
function add<Argument>(
  set: Set<(argument: Argument) => void>,
  callback: (argument: Argument) => void,
): () => void {
  const subscription = (argument: Argument): void => callback(argument)
  set.add(subscription)
  return () => void set.delete(subscription)
}
