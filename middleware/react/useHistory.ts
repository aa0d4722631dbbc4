import React from 'react'
import type { History } from '../api'
import { useDispatch } from 'react-redux'
import { goTo, MAIN, markSaved, redo, revert, undo } from '../base'
import type { HistoryStatus } from '../history'
import { useSource } from './useSource'
import { useHistoryStatus, useStack } from './useStack'

type Distance = { steps?: number; within?: number }

/** The second form is what lets `onClick={undo}` type-check. */
interface Move {
  (distance: Distance): void
  (): void
}

export interface HistoryControls<State = unknown> extends HistoryStatus {
  undo: Move
  redo: Move
  goTo(destination: { position: number } | { id: number } | { time: number }): void
  markSaved(): void
  revert(): void
  /** The stack's handle. */
  history: History<State>
}

/** A stack's status, with functions that act on it. They keep their identity, and are safe as event handlers. */
export function useHistory<State = unknown>(stack: string = MAIN): HistoryControls<State> {
  const dispatch = useDispatch()
  const { subscribe, handle } = useStack(stack)
  const history = useSource(subscribe, handle, handle) as History<State>
  const status = useHistoryStatus(whole, stack)

  const actions = React.useMemo(() => {
    const move = (create: typeof undo | typeof redo) => (argument?: unknown) =>
      void dispatch(create({ ...(isDistance(argument) && argument), stack }))
    return {
      undo: move(undo),
      redo: move(redo),
      goTo: (destination) => void dispatch(goTo({ ...destination, stack })),
      markSaved: () => void dispatch(markSaved({ stack })),
      revert: () => void dispatch(revert({ stack })),
    } satisfies Partial<HistoryControls>
  }, [dispatch, stack])

  return React.useMemo(() => ({ ...status, ...actions, history }), [status, actions, history])
}

const whole = (status: HistoryStatus): HistoryStatus => status

/** Anything else is an event, which must stay out of the action. */
const isDistance = (value: unknown): value is Distance =>
  'steps' in Object(value) || 'within' in Object(value)
