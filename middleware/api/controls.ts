// The actions that an app dispatches to the middleware.
import {
  checkOptions,
  clearHistory,
  clearRedo,
  count,
  duration,
  endStep,
  flag,
  goTo,
  MAIN,
  markSaved,
  markUnsaved,
  redo,
  refuse,
  revert,
  takeBack,
  text,
  undo,
  type PlainAction,
  type Rule,
} from '../base'
import { requestMove, requestTakeBack, type Core, type Stack } from '../history'
import type { Context } from '../store'

interface Control {
  /** The options that it takes besides `stack`. */
  rules?: Record<string, Rule>
  /** A move has neither. */
  apply?: (stack: Stack) => void
  request?: typeof requestMove
}

const distance: Control = { rules: { steps: count, within: duration } }

export const CONTROLS = new Map<string, Control>([
  [undo.type, distance],
  [redo.type, distance],
  [
    goTo.type,
    {
      rules: {
        position: count,
        id: count,
        time: [(time) => typeof time === 'number' && !Number.isNaN(time), 'number'],
      },
    },
  ],
  [revert.type, {}],
  [takeBack.type, { rules: { id: count }, request: requestTakeBack }],
  [markSaved.type, { apply: (stack) => stack.record.saves.finish(stack.journal.beginSave()) }],
  [markUnsaved.type, { apply: ({ record: { saves } }) => saves.remove() }],
  [endStep.type, { apply: ({ record }) => record.endStep() }],
  [clearRedo.type, { apply: ({ record, journal }) => journal.edit(() => record.tree.dropRedo()) }],
  [
    clearHistory.type,
    {
      rules: { all: flag },
      apply: ({ record, journal }) => journal.edit(() => record.clear()),
    },
  ],
])

export function control(core: Core, action: PlainAction, context: Context): unknown {
  const { rules, apply, request = requestMove } = CONTROLS.get(action.type)!
  const options = (action.payload ?? {}) as { stack?: string; all?: boolean; [other: string]: unknown }
  checkOptions(options, { stack: text, ...rules }, action.type)
  if (
    action.type === goTo.type &&
    Object.keys(rules!).filter((name) => options[name] !== undefined).length !== 1
  ) {
    refuse('no single destination')
  }
  if (action.type === takeBack.type && options.id === undefined) refuse('no step named')
  const named = core.stack(options.stack ?? MAIN)
  return core.driver.batch(() => {
    for (const stack of options.all ? core.stacks.values() : [named]) {
      stack.audience.touch()
      if (apply) apply(stack)
      else request(stack, action, context)
    }
    return apply ? core.driver.forward(action, context) : action
  })
}
