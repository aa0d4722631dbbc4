// One panel's conversation with one store.
import { MAIN } from '../base'
import type { Stack } from '../history'
import type { Asker } from './asker'
import { calls } from './calls'
import { messageOf } from './describe'
import type { Draft } from './draft'
import { expectAllowed } from './features'
import type { Host } from './host'
import { Lister } from './listing'
import { partingOf } from './parting'
import { CALLS, clip, fit, MAX_MESSAGE, VERSION, type Listing, type ToPage, type ToPanel } from './protocol'
import { RecordView } from './recordView'
import type { Search } from './search'
import { TraceView } from './traceView'
import type { View } from './view'

/** The calls that change nothing. */
const READS = [
  'rows',
  'find',
  'tree',
  'stop',
  'search',
  'locate',
  'log',
  'draft',
  'copy',
  'export',
  'read',
  'write',
]

export class Session implements Asker {
  readonly lister = new Lister()
  search: Search | undefined
  draft: Draft | undefined
  outgoing = ''
  incoming: string[] = []
  private readonly store = Math.random().toString(36).slice(2)
  private record: RecordView | undefined
  /** The panel has asked something since it was last told of a change. */
  private isListening = false

  constructor(
    public host: Host,
    private readonly post: (text: string, atOnce?: boolean) => void,
    readonly isViewer = false,
  ) {
    host.listeners.add(this.changed)
    const { location, top, self } = globalThis as Partial<typeof globalThis>
    const frame = top !== self ? clip(location!.pathname) : undefined
    const name = clip(host.options.name ?? 'Store')
    this.send({
      type: 'store',
      store: this.store,
      version: VERSION,
      name,
      origin: clip(location?.origin ?? ''),
      frame,
    })
  }

  receive(message: ToPage | undefined): void {
    if (message?.type !== 'call' || message.store !== this.store) return
    const { store, id, name } = message
    const { host } = this
    try {
      const input = fit(CALLS[name].input, message.input)
      if (!input) throw new Error(`The panel's call "${name}" is malformed.`)
      expectAllowed(host.off, name, input)
      host.live.settle()
      // Where it parted from the trace has gone, and with it the way to work out its states.
      if ((host.whatIf?.differs?.index ?? Infinity) < host.trace.first) host.whatIf = undefined
      this.isListening = true
      const output = calls[name](this, input as never) ?? {}
      const text = JSON.stringify({ type: 'reply', store, id, output } satisfies ToPanel)
      if (text.length > MAX_MESSAGE)
        throw new Error('There is too much to show. Close some of the open values.')
      this.post(text)
    } catch (error) {
      this.send({ type: 'failure', store, id, message: clip(String(host.live.redact(messageOf(error)))) })
    }
    if (!READS.includes(name)) this.host.changed()
  }

  /** The app goes on from where it was, if this panel had stopped it. */
  close(): void {
    const { listeners, past } = this.host
    listeners.delete(this.changed)
    this.keep(false)
    if (past.visit?.owner === this) past.resume()
  }

  /** Closes it, and tells the panel. */
  leave(): void {
    this.close()
    this.send({ type: 'gone', store: this.store })
  }

  /** At `pagehide` the link has closed already. */
  keep(on: boolean): void {
    globalThis.window?.[on ? 'addEventListener' : 'removeEventListener']?.('beforeunload', this.handOver)
  }

  moveTo(host: Host): void {
    this.close()
    this.host = host
    host.listeners.add(this.changed)
  }

  /** A stack that is gone gives way to the main one. */
  stackOf({ stack }: Pick<Listing, 'stack'>): Stack | undefined {
    const { core } = this.host
    return core?.stacks.get(stack) ?? core?.stack(MAIN)
  }

  viewOf(source: Pick<Listing, 'view' | 'stack'>): View {
    const stack = this.stackOf(source)
    if (source.view === 'trace' || !stack) return new TraceView(this.host)
    return this.record?.isFor(stack)
      ? this.record
      : (this.record = new RecordView(this.host, stack, this.record))
  }

  private send(message: ToPanel): void {
    this.post(JSON.stringify(message), message.type === 'parting')
  }

  private readonly handOver = (): void => {
    try {
      for (const part of partingOf(this.host)) this.send({ type: 'parting', store: this.store, ...part })
    } catch {
      // The panel says that the rows were not kept.
    }
  }

  private readonly changed = (): void => {
    if (!this.isListening) return
    this.isListening = false
    try {
      this.send({ type: 'changed', store: this.store })
    } catch {
      // This runs inside the app's dispatch.
    }
  }
}
