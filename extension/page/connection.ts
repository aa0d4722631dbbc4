// A client of `connect()`, such as zustand. It has no reducer to give us: it sends each action with the state after,
// and may take a state back.
import { isObject, type PlainAction } from '../../middleware/base'
import { merge } from '../../middleware/delta'
import type { Host } from '../../middleware/devtools'
import type { Feature } from '../../middleware/devtools/protocol'
import { Driver, restoreIn, withHistory, type RootReducer } from '../../middleware/store'
import type { Call, Slot } from '../hook'
import { publish } from './config'
import { guarded } from './guarded'
import { handBack, tell } from './handBack'

const NEED_A_REDUCER: Feature[] = ['skip', 'test']
const NEED_TO_BE_HEARD: Feature[] = ['jump', 'dispatch', 'import']

export function serveConnection(slot: Slot): void {
  let connection: Connection | undefined
  const note = guarded((time: number, ...call: Call) =>
    (connection ??= new Connection(slot)).hear(time, ...call),
  )
  slot.note = (...call) => note(Date.now(), ...call)
  for (const call of slot.log.splice(0)) note(...call)
}

class Connection extends Driver {
  private host!: Host
  /** The state that the client has. */
  private readonly client: { state: unknown }
  /** How each action that was sent changes the present. */
  private readonly updates = new WeakMap<object, { from?: { state: unknown }; to: unknown }>()
  private readonly reduce = withHistory((state: unknown, action: PlainAction) => {
    const update = this.updates.get(action)
    // A client cannot be held. What it did to the past is done to the present, and where both changed, it stands.
    return !update ? state : update.from ? merge(update.from.state, update.to, state) : update.to
  }) as RootReducer
  private readonly dispatch = this.link((action) => this.apply(action as PlainAction))
  private time = 0
  private isStarted = false
  /** What the client says meanwhile is an answer to us, and none of the app's doing. */
  private isAsking = false

  constructor(private readonly slot: Slot) {
    const client = { state: undefined }
    super({
      getState: () => client.state,
      dispatch: (action) => tell(slot, { type: 'ACTION', payload: JSON.stringify(action) }),
    })
    this.client = client
    publish(this, slot.config, (host) => (this.host = host))
    this.turnOff(NEED_A_REDUCER)
  }

  /** Returns whether the call is for us alone. */
  hear(time: number, ...[name, first, second]: Call): boolean {
    if (this.isAsking) {
      if (name === 'init') this.client.state = first
      return true
    }
    this.time = time
    if (name === 'init') this.start(first)
    else if (name === 'error') this.send({ type: '@@error', message: first }, this.client.state)
    else if (first) this.send(first, second)
    else if (isObject(second)) this.replaceLog(second)
    return false
  }

  override now(): number {
    return this.time
  }

  /** Not every change is sent, and Resume must lose none. Told to commit, clients answer with their state. */
  override hold(holder?: Parameters<Driver['hold']>[0]): void {
    if (holder && !this.isHolding) {
      if (this.slot.listeners.size === 0)
        throw new Error('This store only sends its states, and takes none back.')
      this.ask(() => tell(this.slot, { type: 'DISPATCH', payload: { type: 'COMMIT' } }))
      this.time = Date.now()
      this.settle()
    }
    super.hold(holder)
  }

  private start(state: unknown): void {
    // zustand starts again for each store that joins a connection, while the others may be showing the past.
    const start = this.isHolding ? merge(this.client.state, state, this.state) : state
    this.host.closeFile()
    this.client.state = start
    this.host.restart({ start, taps: [] })
    // NgRx and jotai start so. They jump in logs of their own, whose places are not ours.
    if (state === undefined) this.turnOff(NEED_TO_BE_HEARD)
    this.isStarted = true
  }

  private send(given: unknown, state: unknown): void {
    if (!this.isStarted) this.start(undefined)
    const inner = isObject(given) && isObject(given.action) && given.action.type ? given.action : given
    const fields = isObject(inner) ? inner : { type: inner }
    const action = { ...fields, type: fields.type || 'update' }
    this.updates.set(action, { from: this.isHolding ? { ...this.client } : undefined, to: state })
    if (this.isHolding) this.client.state = state
    this.dispatch(action)
  }

  /** As after an import in Redux DevTools. */
  private replaceLog({ computedStates, actionsById, stagedActionIds }: Record<string, unknown>): void {
    if (!Array.isArray(computedStates) || computedStates.length === 0) return
    computedStates.forEach(({ state }, at) => {
      const action = Object(actionsById)[Object(stagedActionIds)[at] ?? at]
      if (at === 0) this.start(state)
      else this.send(action ?? {}, state)
    })
  }

  private apply(action: PlainAction): void {
    const { client } = this
    const before = client.state
    const isOurs = restoreIn(action)?.exact || this.updates.get(action)?.from
    client.state = this.reduce(before, action)
    this.updates.delete(action)
    if (isOurs && client.state !== before) this.ask(() => handBack(this.slot, before, client.state))
  }

  private ask(call: () => void): void {
    this.isAsking = true
    try {
      call()
    } finally {
      this.isAsking = false
    }
  }

  private turnOff(features: Feature[]): void {
    this.host.off = [...new Set([...this.host.off, ...features])]
  }
}
