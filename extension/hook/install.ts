// Gives a page the globals by which apps look for Redux DevTools. Apps read them at once, so this runs before any
// script of theirs, and every frame pays for it: it only notes what happens, and sends for the page script as soon
// as there is a store. With the content script it has 3 KB.
import type { Store } from 'redux'
import { SLOTS, WANTED, type Config, type Reducer, type Slot, type StoreSlot } from './slots'

type Create = (reducer: Reducer, ...rest: unknown[]) => Store
type Enhancer = (create: Create) => Create
type Listener = (message?: object) => void
type Connection = Record<string, (...args: unknown[]) => unknown>
/** A global of Redux DevTools itself, or one of its methods. */
type Theirs<Result> = ((...args: unknown[]) => Result) | undefined

export function install(): void {
  const slots: Slot[] = []
  if (!Reflect.defineProperty(window, SLOTS, { value: slots })) return

  function open(config: unknown): Slot {
    const log: Slot['log'] = []
    const slot: Slot = {
      config: { ...(config as Config) },
      log,
      listeners: new Set(),
      note(...call) {
        // Each note holds a whole state. How much memory they can have taken goes with the time.
        const now = Date.now()
        if (log[now - log[0]?.[0] < 1000 ? 1e4 : 500]) slot.hasGap = !!log.pop()
        log.push([now, ...call])
      },
    }
    if (slots.push(slot) === 1) window.dispatchEvent(new Event(WANTED))
    return slot
  }

  const subscribe = ({ listeners }: Slot, listener: Listener, unsubscribe: unknown) => {
    listeners.add(listener)
    return () => {
      listeners.delete(listener)
      ;(unsubscribe as Theirs<void>)?.()
    }
  }

  const enhancer =
    (slot: StoreSlot): Enhancer =>
    (create) =>
    (reducer, ...rest) => {
      const reduce: Reducer = (...args) => {
        try {
          return (slot.wrapped ?? slot.reducer)(...args)
        } catch (error) {
          slot.note('threw', args[1], args[0], error)
          throw error
        }
      }
      slot.reducer = reducer
      const store = (slot.inner = create(reduce, ...rest))
      const getState = (slot.getState = store.getState)
      slot.dispatch = (action) => (slot.note('dispatch', action, getState()), store.dispatch(action as never))
      return (slot.own = {
        ...store,
        dispatch: (action) => slot.dispatch(action) as never,
        getState: () => slot.getState(),
        subscribe: (listener) => subscribe(slot, listener, store.subscribe(listener)),
        replaceReducer(next) {
          slot.note('replaceReducer', undefined, getState())
          slot.reducer = next
          store.replaceReducer(reduce as never)
        },
      })
    }

  // Ours goes outside Redux DevTools' enhancer, inside which the state is its log.
  const extension = share<Enhancer>(
    window,
    '__REDUX_DEVTOOLS_EXTENSION__',
    (theirs, config) =>
      (create: Create): Create =>
      (...args) =>
        enhancer(open(config) as StoreSlot)(theirs?.(config)(create) ?? create)(...args),
  )

  share<(...enhancers: unknown[]) => Enhancer>(
    window,
    '__REDUX_DEVTOOLS_EXTENSION_COMPOSE__',
    (theirs, ...given) => {
      const composeWith =
        (config: unknown) =>
        (...enhancers: unknown[]): Enhancer =>
        (create) =>
        (...args) => {
          const slot = open(config) as StoreSlot
          const all = [...enhancers, enhancer(slot)] as Enhancer[]
          const composed =
            theirs?.(config)(...all)(create) ?? all.reduceRight((inner, outer) => outer(inner), create)
          return (slot.outer = composed(...args))
        }
      return typeof given[0] === 'object' ? composeWith(given[0]) : composeWith({})(...given)
    },
  )

  share<Connection>(extension, 'connect', (theirs, config) => {
    const slot = open(config)
    const other = theirs?.(config)
    const connection: Connection = {
      subscribe: (listener) => subscribe(slot, listener as Listener, other?.subscribe(listener)),
      unsubscribe: () => (slot.listeners.clear(), other?.unsubscribe()),
    }
    for (const name of ['init', 'send', 'error'])
      connection[name] = (...args) => void (slot.note(name, ...args) || other?.[name](...args))
    return connection
  })

  let sender: Slot | undefined
  for (const name of ['send', 'listen', 'disconnect', 'open', 'notifyErrors'])
    share(extension, name, (theirs, ...args) => {
      // Without an action it is NgRx's own log, which does not say whose it is.
      if (name === 'send' && args[0]) (sender ??= open(args[2])).note(name, ...args)
      return theirs?.(...args)
    })
}

/** Defines a function that also serves Redux DevTools, whether that has put its own there or has yet to. */
function share<Result>(
  owner: object,
  name: string,
  ours: (theirs: Theirs<Result>, ...args: unknown[]) => unknown,
): object {
  let theirs = (owner as Record<string, Theirs<Result>>)[name]
  let value: object = Object.assign((...args: unknown[]) => ours(theirs, ...args), theirs)
  Object.defineProperty(owner, name, {
    configurable: true,
    get: () => value,
    // Only extensions run before there is a head. What the page itself assigns, it gets back.
    set: (given) => (document.head ? (value = given) : (theirs = given)),
  })
  return value
}
