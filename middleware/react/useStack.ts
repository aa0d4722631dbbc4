import React from 'react'
import { getHistory, type History } from '../api'
import { isObject, MAIN } from '../base'
import { getCore, type HistoryStatus, type StepInfo, type StepRange } from '../history'
import { useSource } from './useSource'
import { shallowEqual, useStore } from 'react-redux'

// A record does not travel with the state from server to browser. So both render an empty one until hydration
// is over, whatever either has dispatched or restored by then.
const NO_STEPS: readonly StepInfo[] = []
const EMPTY: HistoryStatus = {
  canUndo: false,
  canRedo: false,
  dirty: false,
  busy: false,
  position: 0,
  length: 0,
  undoLabel: undefined,
  redoLabel: undefined,
}

interface Source {
  subscribe(notify: () => void): () => void
  handle(): History
}

/** Follows the stack of that name, also when it is removed, or added again, under a mounted component. */
export function useStack(stack: string): Source {
  const store = useStore()
  return React.useMemo(() => {
    const { stacks, watchers } = getCore(store)
    let handle: History = getHistory(store, stack)
    return {
      subscribe(notify) {
        watchers.add(notify)
        return () => watchers.delete(notify)
      },
      handle: () => (stacks.has(stack) ? (handle = getHistory(store, stack)) : handle),
    }
  }, [store, stack])
}

/**
 * Selects from a stack's status, and re-renders only when the selection changes. A plain object or an array is
 * compared one level deep.
 */
export function useHistoryStatus<Selected>(
  select: (status: HistoryStatus) => Selected,
  stack: string = MAIN,
): Selected {
  const { subscribe, handle } = useStack(stack)
  const last = React.useRef<{ status: HistoryStatus; select: unknown; selected: Selected }>(undefined)

  // React needs the same value for as long as nothing has changed, even if `select` makes a new one each time.
  function read(status: HistoryStatus): Selected {
    const known = last.current
    if (known?.status === status && known.select === select) return known.selected
    const fresh = select(status)
    const selected = known && isAlike(known.selected, fresh) ? known.selected : fresh
    last.current = { status, select, selected }
    return selected
  }

  return useSource(
    subscribe,
    () => read(handle().status()),
    () => read(EMPTY),
  )
}

/** The steps on a stack's line, oldest first: all, or a range of them. */
export function useSteps(stack: string = MAIN, range?: StepRange): readonly StepInfo[] {
  const { subscribe, handle } = useStack(stack)
  return useSource(
    subscribe,
    () => handle().steps(range),
    () => NO_STEPS,
  )
}

const isPlain = (value: unknown): boolean =>
  Array.isArray(value) || (isObject(value) && value.constructor === Object)
const isAlike = (a: unknown, b: unknown): boolean => isPlain(a) && isPlain(b) && shallowEqual(a, b)
