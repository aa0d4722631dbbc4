import { useEffect, useRef, type KeyboardEvent } from 'react'
import { MAX_FOUND } from '../../middleware/devtools/protocol'
import { Button } from './Button'
import { searchState } from './inspecting'
import { SearchField } from './SearchField'
import { actions, type Search } from './state'
import { usePanel, usePanelDispatch } from './store'
import { count } from './words'

const TYPING_MS = 150

export function StateSearch() {
  const dispatch = usePanelDispatch()
  const query = usePanel((state) => state.query)
  const search = usePanel((state) => state.search)
  const row = usePanel(({ chosen, view, stack, selected }) =>
    JSON.stringify([chosen?.key, view, stack, selected]),
  )
  const running = useRef<AbortController>(undefined)
  useEffect(() => {
    if (!query) return void dispatch(actions.set({ search: undefined }))
    const { signal } = (running.current = new AbortController())
    const timer = setTimeout(() => signal.aborted || dispatch(searchState(query, signal)), TYPING_MS)
    return () => {
      clearTimeout(timer)
      running.current?.abort()
    }
  }, [query, row, dispatch])

  function onKeyDown(event: KeyboardEvent) {
    if (!query || event.nativeEvent.isComposing) return
    if (event.key === 'Escape') dispatch(actions.set({ query: '' }))
    else if (event.key === 'Enter') {
      running.current?.abort()
      running.current = new AbortController()
      void dispatch(searchState(query, running.current.signal, { goesToFirst: true }))
    } else return
    event.preventDefault()
    event.stopPropagation()
  }
  function stop() {
    running.current?.abort()
    dispatch(actions.set({ search: { found: search?.found ?? [], status: 'stopped' } }))
  }

  return (
    <>
      <SearchField
        icon="search"
        aria-label="Find in the state"
        placeholder="Find a key, value or path"
        value={query}
        onChange={({ target }) => dispatch(actions.set({ query: target.value }))}
        onKeyDown={onKeyDown}
      />
      <span role="status" className="tally">
        {search && !search.problem && tallyOf(search)}
      </span>
      {search?.status === 'running' && <Button label="Stop" onClick={stop} />}
    </>
  )
}

function tallyOf({ found: { length }, status }: Search): string {
  if (status !== 'done') return `${length} so far`
  return length === MAX_FOUND ? `The first ${length}` : count(length, 'result')
}
