// The actions that an app dispatches to the middleware.
import * as actions from './actions'
import { checkOptions, count, duration, refuse, text, type PlainAction } from '../base'
import type { Core } from './core'
import type { Context } from './frame'
import { requestMove } from './move'
import type { Stack } from './stack'

interface Control {
  /** The options that it takes besides `stack`. */
  rules?: Parameters<typeof checkOptions>[1]
  /** A move has none. */
  apply?: (stack: Stack) => void
}

const distance: Control = { rules: { steps: count, within: duration } }

export const CONTROLS = new Map<string, Control>([
  [actions.undo.type, distance],
  [actions.redo.type, distance],
  [
    actions.goTo.type,
    {
      rules: {
        position: count,
        id: count,
        time: [(time) => typeof time === 'number' && !Number.isNaN(time), 'number'],
      },
    },
  ],
  [actions.revert.type, {}],
  [actions.markSaved.type, { apply: (stack) => stack.record.saves.finish(stack.beginSave()) }],
  [actions.markUnsaved.type, { apply: ({ record: { saves } }) => saves.remove() }],
  [actions.endStep.type, { apply: ({ record }) => record.endStep() }],
  [actions.clearRedo.type, { apply: ({ record }) => record.tree.dropRedo() }],
  [
    actions.clearHistory.type,
    {
      rules: { all: [(all) => typeof all === 'boolean', 'boolean'] },
      apply: ({ record }) => record.clear(),
    },
  ],
])

export function control(core: Core, action: PlainAction, context: Context): unknown {
  const { rules, apply } = CONTROLS.get(action.type)!
  const options = (action.payload ?? {}) as { stack?: string; all?: boolean; [other: string]: unknown }
  checkOptions(options, { stack: text, ...rules }, action.type)
  if (
    action.type === actions.goTo.type &&
    Object.keys(rules!).filter((name) => options[name] !== undefined).length !== 1
  ) {
    refuse('no single destination')
  }
  const named = core.stack(options.stack ?? actions.MAIN)
  return core.batch(() => {
    for (const stack of options.all ? core.stacks.values() : [named]) {
      core.announcer.touch(stack)
      if (apply) apply(stack)
      else requestMove(core, stack, action, context)
    }
    return apply ? core.forward(action, context) : action
  })
}
