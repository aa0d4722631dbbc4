import type { Middleware } from 'redux'
import { isObject, MAIN, refuse } from '../base'
import {
  checkNoSharedPath,
  Core,
  renamingOf,
  ROOT_RULES,
  toSettings,
  type HistoryOptions,
  type Settings,
} from '../history'
import { registerDriver, type StoreApi } from '../store'
import { control, CONTROLS } from './controls'
import { watchForMistakes } from './warnings'

/** Records a store's actions as undoable steps. It goes last, and each store that it is given has its own record. */
export function createHistoryMiddleware(options: HistoryOptions = {}): Middleware {
  if (isObject(options) && 'getState' in options) {
    refuse('middleware not called')
  }
  const stacks = declaredStacks(options)
  // By store. A dynamic middleware puts its chain together again whenever one is added.
  const cores = new WeakMap<object, Core>()
  return (api) => {
    const core = cores.get(api.getState) ?? createCore(api as StoreApi, stacks)
    const { driver } = core
    cores.set(api.getState, core)
    return (next) =>
      driver.link(next as StoreApi['dispatch'], (action, context) => {
        // A mistake must throw before the reducer has changed anything.
        renamingOf(action)
        return CONTROLS.has(action.type) ? control(core, action, context) : driver.forward(action, context)
      })
  }
}

function createCore(api: StoreApi, stacks: Settings[]): Core {
  const core = new Core(api, stacks[0].codecs)
  core.add(stacks)
  registerDriver(core.driver)
  try {
    if (process.env.NODE_ENV !== 'production') watchForMistakes(core)
  } catch {
    // No bundler has filled in NODE_ENV, and this is not Node.
  }
  return core
}

function declaredStacks(options: HistoryOptions): Settings[] {
  const main = toSettings(MAIN, options, () => Date.now(), ROOT_RULES, 'createHistoryMiddleware')
  const stacks = [main]
  for (const [name, stack] of Object.entries(options.stacks ?? {})) {
    if (name === MAIN) refuse('main in stacks')
    stacks.push(toSettings(name, stack, main.now))
  }
  checkNoSharedPath(stacks)
  return stacks
}
