import type { Middleware } from 'redux'
import { isObject, refuse, type PlainAction } from '../base'
import { MAIN } from './actions'
import { CONNECT, REPLY } from './connect'
import { control, CONTROLS } from './controls'
import { Core, type StoreApi } from './core'
import type { Context } from './frame'
import { checkNoSharedPath } from './layout'
import { ROOT_RULES, toSettings, type Settings } from './options'
import { addStacks } from './stacks'
import { inside } from './transaction'
import type { HistoryOptions } from './types'

/** Records a store's actions as undoable steps. It goes last, and each store that it is given has its own record. */
export function createHistoryMiddleware(options: HistoryOptions = {}): Middleware {
  if (isObject(options) && 'getState' in options) {
    refuse('middleware not called')
  }
  const stacks = declaredStacks(options)
  return (api) => (next) => {
    const core = new Core(api as StoreApi, next as StoreApi['dispatch'])
    addStacks(core, stacks)
    return (action) => dispatch(core, action)
  }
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

const isAction = (value: unknown): value is PlainAction => isObject(value) && value.type !== undefined

function dispatch(core: Core, action: unknown): unknown {
  // A thunk or a promise is for a later middleware, whose dispatches come back here.
  if (!isAction(action)) return core.next(action)
  if (action.type === CONNECT) return void (action as { [REPLY]?: (core: Core) => void })[REPLY]?.(core)
  let { context } = core
  if (core.claim?.type === action.type) {
    context = inside(context, core.claim.transaction)
    core.claim = undefined
  }
  if (!core.hold) return handle(core, action, context)
  core.hold(() => core.within(context, () => handle(core, action, context)), action)
  return action
}

function handle(core: Core, action: PlainAction, context: Context): unknown {
  return CONTROLS.has(action.type) ? control(core, action, context) : core.forward(action, context)
}
