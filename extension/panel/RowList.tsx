// A virtual list. Rows have one height, so its cost does not depend on how many there are. TanStack Virtual would
// lay out every row again whenever their number changes, which here is with each action.
import { useCallback, useLayoutEffect, useRef, type KeyboardEvent } from 'react'
import { MAX_ROWS } from '../../middleware/devtools/protocol'
import { jump, reveal, selectAt } from './commands'
import { ListRow, ROW_HEIGHT, rowDomId } from './ListRow'
import { groupOf, isOpen, standsFor } from './selectors'
import { actions } from './state'
import { usePanel, usePanelDispatch } from './store'
import { useResize } from './useResize'

/** Rows to fetch beyond each edge of the view. */
const MARGIN = 10

export function RowList() {
  const dispatch = usePanelDispatch()
  const view = usePanel((state) => state.view)
  const page = usePanel((state) => state.page)
  const range = usePanel((state) => state.window)
  const selected = usePanel((state) => state.selected)
  const target = usePanel((state) => state.reveal)
  const opened = usePanel((state) => state.opened)
  const isFiltered = usePanel((state) => state.filter !== '' || !!state.changing)
  const scroller = useRef<HTMLDivElement>(null)
  const dropped = useRef(0)
  const isFollowing = range.from === 'end'
  const { rows = [], total = 0, from = 0 } = page ?? {}

  /** Asks for the rows in view. It follows new rows only while scrolled to the end. */
  const measure = useCallback(
    (keepsFollowing = false) =>
      dispatch((dispatch, getState) => {
        const list = scroller.current!
        const known = getState().window
        if (keepsFollowing && known.from === 'end') list.scrollTop = list.scrollHeight
        const isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < ROW_HEIGHT / 4
        const from = isAtEnd
          ? 'end'
          : Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT / MARGIN) - 1) * MARGIN
        const count = Math.min(
          MAX_ROWS,
          Math.ceil(list.clientHeight / ROW_HEIGHT) + (isAtEnd ? 1 : 3) * MARGIN,
        )
        if (from !== known.from || count !== known.count) dispatch(actions.set({ window: { from, count } }))
      }),
    [dispatch],
  )
  useResize(
    scroller,
    useCallback(() => measure(true), [measure]),
  )
  useLayoutEffect(() => {
    if (!page) return
    const list = scroller.current!
    if (isFollowing) list.scrollTop = list.scrollHeight
    // The rows in view stay there as the limit takes others from the top.
    else if (page.dropped > dropped.current) list.scrollTop -= (page.dropped - dropped.current) * ROW_HEIGHT
    dropped.current = page.dropped
  }, [page, isFollowing])
  const isLoaded = !!page
  useLayoutEffect(() => {
    if (!target || !isLoaded) return
    const list = scroller.current!
    const top = target.index * ROW_HEIGHT
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight))
    measure()
  }, [target, isLoaded, measure])

  const activeAt = rows.findIndex((row) => (selected ? standsFor(row, selected) : row.place === 'current'))
  const active = rows[activeAt]

  function onKeyDown(event: KeyboardEvent) {
    if (event.target !== event.currentTarget || event.altKey || event.ctrlKey || event.metaKey) return
    const { scrollTop, clientHeight } = event.currentTarget
    const at = active ? from + activeAt : Math.floor(scrollTop / ROW_HEIGHT)
    const screen = Math.max(1, Math.floor(clientHeight / ROW_HEIGHT) - 1)
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -screen, PageDown: screen, Home: -total, End: total }[
      event.key
    ]
    const isInOpen = active && isOpen(opened, active)
    const chosen = selected ?? active
    if (step !== undefined) dispatch(selectAt(Math.max(0, Math.min(total - 1, at + step))))
    else if (event.key === 'Escape' && selected) dispatch(reveal())
    else if (event.key === 'Enter' && chosen && chosen.load === undefined) dispatch(jump({ id: chosen.id }))
    else if (event.key === 'ArrowRight' && active?.parts && !isInOpen)
      dispatch(actions.groupToggled(groupOf(active)))
    else if (event.key === 'ArrowLeft' && isInOpen) {
      dispatch(actions.groupToggled(groupOf(active)))
      dispatch(actions.set({ selected: groupOf(active) }))
    } else return
    event.preventDefault()
    event.stopPropagation()
  }

  const searched = page?.searched
  const isEmpty = total === (isFiltered ? 0 : 1) && searched === undefined
  const hint =
    page?.problem ??
    (isEmpty &&
      HINTS[isFiltered ? 'filtered' : page?.stops && page.summary.trace.length > 0 ? 'hidden' : view])
  return (
    <div className="list">
      <div
        ref={scroller}
        className="rows"
        role="treegrid"
        aria-label={view === 'record' ? 'Steps' : 'Actions'}
        aria-rowcount={total}
        aria-activedescendant={active && rowDomId(active)}
        tabIndex={0}
        onScroll={() => measure()}
        onKeyDown={onKeyDown}
      >
        {total > 0 && (
          <div role="rowgroup" style={{ height: total * ROW_HEIGHT, paddingTop: from * ROW_HEIGHT }}>
            {rows.map((row, index) => (
              <ListRow
                key={rowDomId(row)}
                row={row}
                index={from + index}
                lanes={page!.lanes}
                isActive={row === active}
              />
            ))}
          </div>
        )}
      </div>
      {searched !== undefined && <progress aria-label="Searching payloads" value={searched} />}
      {hint && <p className="hint">{hint}</p>}
    </div>
  )
}

const HINTS = {
  filtered: 'Nothing matches the filter.',
  hidden: 'Every action so far is of a hidden type.',
  record: 'No steps yet. Change something in the app.',
  trace: 'No actions yet. Do something in the app.',
}
