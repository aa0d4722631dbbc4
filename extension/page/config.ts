// Reads the options of Redux DevTools. They were not written for us, so what does not fit is passed over.
import { isObject, type PlainAction } from '../../middleware/base'
import { messageOf, offer, holdHost, type Host } from '../../middleware/devtools'
import { FEATURES, type Feature } from '../../middleware/devtools/protocol'
import type { Driver } from '../../middleware/store'
import type { Veil } from '../../middleware/trace'
import type { Config } from '../hook'
import { serializerOf } from './serialize'

type Callback = (...args: unknown[]) => unknown
const callback = (value: unknown) => (typeof value === 'function' ? (value as Callback) : undefined)

/** By `instanceId`. A store that is made again, as by a hot reload, takes the place of the earlier one. */
const instances = new Map<unknown, () => void>()

/**
 * Offers the driver's store to panels. `catchUp` hands its host what has happened so far. What the app has told
 * `connectDevtools` comes before these options. Returns the function that ends it.
 */
export function publish(driver: Driver, config: Config, catchUp: (host: Host) => void): () => void {
  const { name, instanceId, maxAge, trace, features, shouldRecordChanges } = config
  const veil = veilOf(config)
  const { host, release } = holdHost(driver)
  host.configure({
    name: host.options.name ?? (String(name ?? '') || document.title || undefined),
    limit: host.options.limit ?? (typeof maxAge === 'number' && maxAge >= 1 ? maxAge : undefined),
  })
  host.live.veil = veil
  if (isObject(features)) host.off = FEATURES.filter((feature: Feature) => !features[feature])
  if (shouldRecordChanges === false) host.live.paused = true
  catchUp(host)
  host.live.callStacks ||= !!trace

  const withdraw = offer(host, window)
  const end = (): void => {
    withdraw()
    release()
  }
  if (instanceId !== undefined) {
    instances.get(instanceId)?.()
    instances.set(instanceId, end)
  }
  return end
}

function veilOf(config: Config): Veil {
  const { replace, revive } = serializerOf(config.serialize)
  /** If the app's function fails, so that its secret would show, nothing shows. */
  const through = <Value>(option: string, instead: (value: Value, reason: string) => Value) => {
    const sanitize = callback(config[option])
    if (!sanitize && !replace) return undefined
    return (value: Value, id: number): Value => {
      try {
        const sanitized = sanitize ? sanitize(value, id) : value
        return (replace ? replace(sanitized) : sanitized) as Value
      } catch (error) {
        return instead(
          value,
          `[hidden, since ${sanitize ? option : 'the replacer'} threw: ${messageOf(error)}]`,
        )
      }
    }
  }
  const action = through<PlainAction>('actionSanitizer', ({ type }, payload) => ({ type, payload }))
  return {
    state: through<unknown>('stateSanitizer', (_, reason) => reason),
    action: action && ((given, id) => withType(action(given, id), given)),
    lists: listsOf(config),
    revive,
  }
}

const withType = (shown: unknown, { type }: PlainAction): PlainAction =>
  isObject(shown) && shown.type !== undefined ? (shown as PlainAction) : { ...(shown as object), type }

function listsOf(config: Config): Veil['lists'] {
  const denied = patternOf(config.actionsDenylist ?? config.actionsBlacklist)
  const allowed = patternOf(config.actionsAllowlist ?? config.actionsWhitelist)
  const predicate = callback(config.predicate)
  if (!denied && !allowed && !predicate) return undefined
  return (action, state) => {
    try {
      const type = String(action.type)
      return (
        !denied?.test(type) && allowed?.test(type) !== false && (!predicate || !!predicate(state, action))
      )
    } catch {
      return true
    }
  }
}

/** Each is a regular expression, unanchored. One that is malformed is taken as plain text. */
function patternOf(list: unknown): RegExp | undefined {
  const sources = [list].flat().flatMap((item) => {
    if (!item) return []
    try {
      return new RegExp(item as string).source
    } catch {
      return String(item).replace(/[^\w\s]/g, '\\$&')
    }
  })
  return sources.length > 0 ? new RegExp(sources.join('|')) : undefined
}
