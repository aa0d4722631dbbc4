import type { ReactNode } from 'react'
import { type Feature, type Summary } from '../../middleware/devtools/protocol'
import { Button } from './Button'
import { clearTrace, exportFile, move, send } from './commands'
import { ListOptions } from './ListOptions'
import { Menu } from './Menu'
import { SearchField } from './SearchField'
import { actions, type Dialog } from './state'
import { usePanel, usePanelDispatch } from './store'
import { Tabs } from './Tabs'
import { useFeature } from './useFeature'
import { useFilePicker } from './useFilePicker'
import { count } from './words'

export function Toolbar({ summary, tools }: { summary: Summary; tools: ReactNode }) {
  const dispatch = usePanelDispatch()
  const view = usePanel((state) => state.view)
  const filter = usePanel((state) => state.filter)
  const isViewer = usePanel((state) => state.chosen?.viewer)
  const [importInput, pickImport] = useFilePicker(false)
  const [readInput, pickRead] = useFilePicker(true)
  const { callers } = summary.trace
  const hasHistory = summary.stacks.length > 0
  const allowed = <Item,>(feature: Feature, ...items: Item[]) => (summary.off?.includes(feature) ? [] : items)

  return (
    <div className="bar toolbar">
      <Tabs
        label="View"
        controls="view"
        tabs={{ record: 'Record', trace: 'Trace' }}
        selected={view}
        onSelect={(view) => dispatch(actions.viewPicked(view))}
      />
      <div className="group tools">
        {view === 'record'
          ? hasHistory && <RecordTools {...summary.record} />
          : !isViewer && <TraceTools {...summary.trace} />}
      </div>
      <div className="group narrowing">
        <StorePicker />
        {view === 'record' && summary.stacks.length > 1 && (
          <select
            aria-label="Stack"
            value={summary.record.stack}
            onChange={({ target }) => dispatch(actions.sourcePicked({ stack: target.value }))}
          >
            {summary.stacks.map((name, index) => (
              <option key={index} value={name}>
                {name}
              </option>
            ))}
          </select>
        )}
        <SearchField
          icon="filter"
          aria-label="Filter"
          placeholder="Filter: text, -text, /regex/"
          value={filter}
          onChange={({ target }) => dispatch(actions.filtered({ filter: target.value }))}
        />
        <ListOptions />
      </div>
      <div className="group last">
        <Menu
          label="More"
          icon="more"
          items={[
            ...allowed('export', { label: 'Export the trace', run: () => dispatch(exportFile('trace')) }),
            ...(hasHistory
              ? allowed('export', { label: 'Export the history', run: () => dispatch(exportFile('history')) })
              : []),
            ...allowed('test', {
              label: 'Save as test…',
              run: () => dispatch(actions.set({ dialog: { kind: 'test' } })),
            }),
            { label: 'Read a file without the app…', apart: true, run: pickRead },
            ...(isViewer
              ? []
              : [
                  ...allowed('import', { label: 'Import a file into the app…', run: pickImport }),
                  {
                    label: 'Note where actions are dispatched',
                    apart: true,
                    checked: callers,
                    run: () => dispatch(send({ name: 'configure', input: { callers: !callers } })),
                  },
                ]),
          ]}
        />
        {tools}
      </div>
      {importInput}
      {readInput}
    </div>
  )
}

export function StorePicker() {
  const dispatch = usePanelDispatch()
  const stores = usePanel((state) => state.stores)
  const chosen = usePanel((state) => state.chosen)
  if (stores.length < 2 || chosen?.viewer) return null
  return (
    <select
      aria-label="Store"
      value={chosen?.identity}
      onChange={({ target }) => dispatch(actions.storePicked(target.value))}
    >
      {stores.map(({ key, identity, name, frame, copy }) => (
        <option key={key} value={identity}>
          {`${name}${copy > 1 ? ` ${copy}` : ''}${frame === undefined ? '' : ` (iframe ${frame})`}`}
        </option>
      ))}
    </select>
  )
}

function RecordTools({ stack, position, length, dirty, busy, canRevert }: Summary['record']) {
  const dispatch = usePanelDispatch()
  const clear: Dialog = {
    kind: 'confirm',
    title: 'Clear the record?',
    text: `This drops the ${count(length, 'step')} on the line, and every branch. The state stays as it is.`,
    verb: 'Clear',
    call: { name: 'clear', input: { stack } },
  }
  return (
    <>
      <Button icon="undo" label="Undo" disabled={position === 0} onClick={() => dispatch(move('undo'))} />
      <Button
        icon="redo"
        label="Redo"
        disabled={position === length}
        onClick={() => dispatch(move('redo'))}
      />
      <Button
        icon="save"
        label="Mark saved"
        disabled={!dirty}
        onClick={() => dispatch(send({ name: 'markSaved', input: { stack } }))}
      />
      <Button
        icon="revert"
        label="Revert to saved"
        disabled={!canRevert}
        onClick={() => dispatch(move('saved'))}
      />
      <Button
        icon="flag"
        label="Open a checkpoint"
        onClick={() => dispatch(send({ name: 'checkpoint', input: { stack, verb: 'open' } }))}
      />
      <Button
        icon="clear"
        label="Clear the record"
        disabled={length === 0}
        onClick={() => dispatch(actions.set({ dialog: clear }))}
      />
      <span role="status" className="status" data-dirty={dirty}>
        {dirty ? 'dirty' : 'clean'}
        {busy && ', busy'}
      </span>
    </>
  )
}

function TraceTools({ paused, file }: Summary['trace']) {
  const dispatch = usePanelDispatch()
  return (
    <>
      <Button
        icon="record"
        label="Pause tracing"
        disabled={!useFeature('pause')}
        aria-pressed={paused}
        onClick={() => dispatch(send({ name: 'configure', input: { paused: !paused } }))}
      />
      <Button icon="clear" label="Clear the trace" disabled={!!file} onClick={() => dispatch(clearTrace())} />
      <Button
        icon="dispatch"
        label="Dispatch an action"
        disabled={!useFeature('dispatch')}
        onClick={() => dispatch(actions.set({ dialog: { kind: 'dispatch' } }))}
      />
      <Button
        icon="rerun"
        label="Rerun with the present reducer"
        disabled={!useFeature('skip')}
        onClick={() => dispatch(send({ name: 'whatIf', input: { change: 'rerun' } }))}
      />
    </>
  )
}
