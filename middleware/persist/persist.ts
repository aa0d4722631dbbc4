// Keeps a store's history in a storage: restores it once, then writes it a moment after each change.
import { callback, checkOptions, duration, fail, text, type Rule } from '../base'
import { codecs, hasFunctions, version, type Codecs } from '../files'
import { getCore } from '../history'
import type { HasDispatch } from '../store'
import { dormitoryOf } from './dormant'
import { codecsOf } from './export'
import { Keeper } from './keeper'
import type { Versioning } from './migrate'
import { Slot, type HistoryStorage } from './slot'

export interface PersistOptions extends Versioning {
  storage: HistoryStorage
  key: string
  /** How many ms after a change it is saved, together with those that follow. Default: 500. */
  delay?: number
  codecs?: Codecs
}

/** No promise here rejects: failures go to the `error` event of the stack `main`. */
export interface Persistence {
  /** Resolves once the stored history is restored, or found missing or unreadable. */
  ready: Promise<void>
  /** Saves now. */
  flush(): Promise<void>
  /** Saves what is waiting, and nothing after that. */
  stop(): void
}

const storage: Rule = [
  (value) => hasFunctions(value, 'getItem', 'setItem'),
  'an object with getItem and setItem, such as localStorage',
]

export function persistHistory(store: HasDispatch, options: PersistOptions): Persistence {
  checkOptions(
    options,
    { storage, key: text, delay: duration, codecs, version, migrate: callback },
    'persistHistory',
  )
  if (!options.storage || options.key === undefined)
    fail("persistHistory needs a storage and a key, as in `{ storage: localStorage, key: 'my-app' }`.")
  const core = getCore(store)
  const { delay = 500, migrate } = options
  const versioning = (dormitoryOf(core).versioning = { version: options.version, migrate })
  const settings = { ...versioning, delay, codecs: codecsOf(core, options) }
  const keeper = new Keeper(core, new Slot(options.storage, options.key), settings)
  return { ready: keeper.restore(), flush: () => keeper.flush(), stop: () => keeper.stop() }
}
