// The panel's end of the protocol: it finds stores, and makes calls whose replies it checks.
import {
  CALLS,
  fit,
  readToPanel,
  VERSION,
  type CallName,
  type Input,
  type Output,
  type ToPage,
  type ToPanel,
  type Transport,
} from '../../middleware/devtools/protocol'

const HELLO_EVERY = 500
const MAX_STORES_IN_A_FRAME = 50

export interface StoreInfo extends Omit<Extract<ToPanel, { type: 'store' }>, 'type'> {
  key: string
  /** It only shows a file, and belongs to no app. */
  viewer: boolean
}

/** Makes calls to one store. */
export type Caller = <Name extends CallName>(name: Name, input: Input<Name>) => Promise<Output<Name>>

interface Link {
  send(message: ToPage): void
  viewer: boolean
  stores: Map<string, StoreInfo>
  /** The parts so far of a trace that is being handed over. */
  parting: string[]
  waiting: Map<number, { store: string; settle(reply?: ToPanel): void }>
}

export interface ClientEvents {
  /** `linked` says whether any frame of the page can be reached. */
  stores(stores: StoreInfo[], linked: boolean): void
  changed(key: string): void
  /** A page that is about to go has handed over a store's trace. */
  parted?(key: string, text: string): void
}

/** The store went away before it answered. The panel has its own message for that. */
export class Unanswered extends Error {}

export class Client {
  private readonly links = new Set<Link>()
  private readonly stops = new Set<() => void>()
  private readonly timer = setInterval(
    () => this.links.forEach((link) => link.send({ type: 'hello' })),
    HELLO_EVERY,
  )
  private serial = 0

  constructor(private readonly events: ClientEvents) {}

  /** Returns the function that drops the transport's links. */
  attach(transport: Transport, viewer = false): () => void {
    const own = new Set<Link>()
    const stopTransport = transport((send) => {
      const link: Link = {
        send: (message) => send(JSON.stringify(message)),
        viewer,
        stores: new Map(),
        parting: [],
        waiting: new Map(),
      }
      own.add(link)
      this.links.add(link)
      this.report()
      link.send({ type: 'hello' })
      return {
        receive: (text) => this.receive(link, readToPanel(text)),
        close: () => void (own.delete(link) && this.drop(link)),
      }
    })
    const stop = (): void => {
      this.stops.delete(stop)
      stopTransport()
      for (const link of own) this.drop(link)
    }
    this.stops.add(stop)
    return stop
  }

  close(): void {
    clearInterval(this.timer)
    for (const stop of this.stops) stop()
  }

  call<Name extends CallName>(key: string, name: Name, input: Input<Name>): Promise<Output<Name>> {
    return new Promise((resolve, reject) => {
      const settle = (reply?: ToPanel): void => {
        if (reply?.type === 'failure') return reject(new Error(reply.message))
        if (reply?.type !== 'reply') return reject(new Unanswered())
        const output = fit(CALLS[name].output, reply.output)
        if (output) resolve(output as Output<Name>)
        else reject(new Error('The page sent a reply that the panel cannot read. Reload the page.'))
      }
      for (const link of this.links) {
        const found = [...link.stores.values()].find((info) => info.key === key && info.version === VERSION)
        if (!found) continue
        const id = ++this.serial
        link.waiting.set(id, { store: found.store, settle })
        return link.send({ type: 'call', store: found.store, id, name, input })
      }
      settle()
    })
  }

  private receive(link: Link, message: ToPanel | undefined): void {
    if (!message || !this.links.has(link)) return
    const known = link.stores.get(message.store)
    if (message.type === 'store') {
      if (known || link.stores.size >= MAX_STORES_IN_A_FRAME) return
      link.stores.set(message.store, { ...message, key: String(++this.serial), viewer: link.viewer })
      this.report()
    } else if (!known) return
    else if (message.type === 'changed') this.events.changed(known.key)
    else if (message.type === 'parting') {
      link.parting.splice(message.part, Infinity, message.text)
      if (message.isLast) this.events.parted?.(known.key, link.parting.splice(0).join(''))
    } else if (message.type === 'gone') {
      link.stores.delete(message.store)
      for (const call of link.waiting.values()) if (call.store === message.store) call.settle()
      this.report()
    } else {
      link.waiting.get(message.id)?.settle(message)
      link.waiting.delete(message.id)
    }
  }

  private drop(link: Link): void {
    this.links.delete(link)
    for (const call of link.waiting.values()) call.settle()
    this.report()
  }

  private report(): void {
    const links = [...this.links]
    this.events.stores(
      links.flatMap((link) => [...link.stores.values()]),
      links.some((link) => !link.viewer),
    )
  }
}
