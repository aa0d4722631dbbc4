import type { Row } from '../../middleware/devtools/protocol'
import { Button, Icon } from './Button'
import { hideType, jump, send } from './commands'
import { groupOf, isOpen, refOf, standsFor } from './selectors'
import { actions, type ListedRow, type RowRef } from './state'
import { usePanel, usePanelDispatch } from './store'
import { useFeature } from './useFeature'
import { clockTime, count, duration } from './words'

/** As in rows.css. */
export const ROW_HEIGHT = 24

export const rowDomId = ({ id, part, load }: RowRef): string =>
  `row-${id}${part === undefined ? '' : `-${part}`}${load === undefined ? '' : `-of-${load}`}`

interface Props {
  row: ListedRow
  index: number
  lanes: number
  /** The keyboard is here. */
  isActive: boolean
}

export function ListRow({ row, index, lanes, isActive }: Props) {
  const dispatch = usePanelDispatch()
  const isTrace = usePanel((state) => state.view === 'trace')
  const isSelected = usePanel((state) => standsFor(row, state.selected))
  const isExpanded = usePanel((state) => isOpen(state.opened, row))
  const { id, part, place } = row
  const isWhole = part === undefined
  const isLive = row.load === undefined
  const isBase = usePanel((state) => state.base === id) && isWhole && isLive

  return (
    <div
      role="row"
      id={rowDomId(row)}
      className="row"
      data-place={place}
      data-active={isActive || undefined}
      data-skipped={row.skipped || undefined}
      data-failed={!!row.failure || undefined}
      data-load={(isTrace && id === 0 && row.time !== undefined) || undefined}
      aria-rowindex={index + 1}
      aria-level={isWhole && (row.run === undefined || row.parts) ? 1 : 2}
      aria-selected={isSelected}
      aria-current={(place === 'current' && isWhole) || undefined}
      aria-expanded={row.parts ? isExpanded : undefined}
      onClick={() => dispatch(actions.set({ selected: refOf(row) }))}
      onDoubleClick={() => isLive && dispatch(jump({ id }))}
    >
      <div role="gridcell" className="what">
        {row.graph ? <Gutter row={row} graph={row.graph} lanes={lanes} /> : <span className="marker" />}
        <span className="number">{isWhole && id > 0 && id}</span>
        <Label text={row.label} />
        {row.detail && (
          <span className="detail" title={row.detail}>
            {row.detail}
          </span>
        )}
        {!!row.parts && (
          <button
            type="button"
            className="parts"
            tabIndex={-1}
            aria-expanded={isExpanded}
            onDoubleClick={(event) => event.stopPropagation()}
            onClick={() => dispatch(actions.groupToggled(groupOf(row)))}
          >
            <Icon name="next" />
            {count(row.parts, 'action')}
          </button>
        )}
        {!isTrace && isWhole && place === 'current' && <Badge kind="current" />}
        {!isTrace && isWhole && (place === 'ahead' || place === 'branch') && (
          <span className="unseen">{place === 'ahead' ? 'redo' : 'on a branch'}</span>
        )}
        {row.failure && <Badge kind={row.failure.kind} title={row.failure.text} />}
        {row.saved && <Badge kind="saved" />}
        {!!row.checkpoints && <Badge kind="checkpoint" />}
        {!!row.commands && <Badge kind="command" />}
        {row.skipped && <Badge kind="skipped" />}
        {isBase && <Badge kind="base" />}
        {row.note && <span className="note">{row.note}</span>}
      </div>
      <div role="gridcell" className="when">
        {row.duration !== undefined && <span className="duration">{duration(row.duration)}</span>}
        {row.time !== undefined && <time>{clockTime(row.time)}</time>}
        {isWhole && isLive && <RowButtons row={row} isBase={isBase} tabIndex={isActive ? 0 : -1} />}
      </div>
    </div>
  )
}

function RowButtons({ row, isBase, tabIndex }: { row: ListedRow; isBase: boolean; tabIndex: number }) {
  const dispatch = usePanelDispatch()
  const { id } = row
  const isAction = usePanel((state) => state.view === 'trace') && id > 0
  const [maySkip, mayJump] = [useFeature('skip'), useFeature('jump')]
  const canSkip =
    usePanel((state) => !state.chosen?.viewer) && maySkip && isAction && refOf(row).run === undefined
  return (
    <span className="buttons">
      {isAction && (
        <Button
          icon="unseen"
          label="Hide this type"
          tabIndex={tabIndex}
          onClick={() => dispatch(hideType(row.label))}
        />
      )}
      {canSkip && (
        <Button
          icon="skip"
          label="What if this were skipped?"
          aria-pressed={!!row.skipped}
          tabIndex={tabIndex}
          onClick={() => dispatch(send({ name: 'whatIf', input: { change: { skip: id } } }))}
        />
      )}
      <Button
        icon="compare"
        label="Compare other rows with this"
        aria-pressed={isBase}
        tabIndex={tabIndex}
        onClick={() => dispatch(actions.set({ base: isBase ? undefined : id, tab: 'diff' }))}
      />
      {mayJump && (
        <Button label="Jump" className="jump" tabIndex={tabIndex} onClick={() => dispatch(jump({ id }))} />
      )}
    </span>
  )
}

/** Short of room, it loses its middle: types differ most at their ends. */
function Label({ text }: { text: string }) {
  const end = text.length > 12 ? /\/[^/]{1,12}$|.{8}$/su.exec(text)![0] : text
  return (
    <span className="label" title={text}>
      {end !== text && <span className="start">{text.slice(0, -end.length)}</span>}
      <span className="end">{end}</span>
    </span>
  )
}

const Badge = ({ kind, title }: { kind: string; title?: string }) => (
  <span className="badge" data-kind={kind} title={title}>
    {kind}
  </span>
)

const LANE_WIDTH = 12
const xOf = (lane: number): number => 12 + lane * LANE_WIDTH
const MIDDLE = ROW_HEIGHT / 2

function Gutter({ row, graph, lanes }: { row: Row; graph: NonNullable<Row['graph']>; lanes: number }) {
  const x = xOf(graph.lane)
  const isWhole = row.part === undefined
  // The line is dotted where only redo leads.
  const line = (key: string, lane: number, d: string, isRedo = false) => (
    <path key={key + lane} d={d} data-lane={lane} data-redo={(lane === 0 && isRedo) || undefined} />
  )
  return (
    <svg className="gutter" width={xOf(lanes) - 4} height={ROW_HEIGHT} aria-hidden="true">
      {graph.above.map((lane) => line('above', lane, `M${xOf(lane)} 0V${MIDDLE}`, graph.redo === 'all'))}
      {graph.below.map((lane) => line('below', lane, `M${xOf(lane)} ${MIDDLE}V${ROW_HEIGHT}`, !!graph.redo))}
      {graph.forks.map((lane) =>
        line('fork', lane, `M${x} ${MIDDLE}Q${xOf(lane)} ${MIDDLE} ${xOf(lane)} ${ROW_HEIGHT}`),
      )}
      {isWhole && row.place === 'current' && <circle className="halo" cx={x} cy={MIDDLE} r={7} />}
      {isWhole && <circle cx={x} cy={MIDDLE} r={3.25} data-lane={graph.lane} />}
    </svg>
  )
}
