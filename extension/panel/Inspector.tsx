import { Button } from './Button'
import { Caller } from './Caller'
import { editAction, reveal } from './commands'
import { selectSubject } from './selectors'
import { actions, type Tab } from './state'
import { StateSearch } from './StateSearch'
import { usePanel, usePanelDispatch } from './store'
import { Tabs } from './Tabs'
import { Tree } from './Tree'
import { useFeature } from './useFeature'
import { clockTime, rowName } from './words'

export function Inspector() {
  const dispatch = usePanelDispatch()
  const tab = usePanel((state) => state.tab)
  const tree = usePanel((state) => state.tree)
  const base = usePanel((state) => selectSubject(state).base)
  const problem = usePanel((state) => tab === 'state' && state.search?.problem)
  const hasSelection = usePanel((state) => !!state.selected)
  const hasCallers =
    usePanel((state) => state.summary?.trace.callers) || tree?.failure?.kind === 'threw' || tab === 'caller'
  const hasQueries = usePanel((state) => state.summary?.trace.queries) || tab === 'queries'
  const tabs = {
    diff: 'Diff',
    action: 'Action',
    state: 'State',
    ...(hasQueries && { queries: 'Queries' }),
    ...(hasCallers && { caller: 'Caller' }),
  }

  return (
    <section className="inspector" aria-label="Inspector">
      <div className="bar">
        <Tabs<Tab>
          label="Inspect"
          controls="inspected"
          tabs={tabs}
          selected={tab}
          onSelect={(tab) =>
            dispatch(actions.set({ tab, tree: tree && { ...tree, note: undefined, nodes: [] } }))
          }
        />
        <span className="title">
          {tree?.title}
          {tree?.time !== undefined && <time>{clockTime(tree.time)}</time>}
        </span>
        {hasSelection && (
          <Button icon="close" label="Follow the app again" onClick={() => dispatch(reveal())} />
        )}
      </div>
      <div id="inspected" className="inspected" role="tabpanel" aria-label={tab}>
        {base !== undefined && tab === 'diff' && (
          <div className="banner" data-kind="compare">
            <span>Compared with {rowName(base)}</span>
            <Button label="Stop comparing" onClick={() => dispatch(actions.set({ base: undefined }))} />
          </div>
        )}
        {(tab === 'state' || tab === 'action') && <TabTools tab={tab} />}
        {tree?.failure && (
          <p className="remark failure">
            <b>{tree.failure.kind === 'threw' ? 'The reducer threw' : 'Rejected'}:</b> {tree.failure.text}
          </p>
        )}
        {problem && <p className="remark">{problem}</p>}
        {tree?.note && <p className="remark">{tree.note}</p>}
        {!!tree?.nodes.length &&
          (tab === 'caller' ? <Caller nodes={tree.nodes} /> : <Tree nodes={tree.nodes} label={tree.title} />)}
      </div>
    </section>
  )
}

function TabTools({ tab }: { tab: 'state' | 'action' }) {
  const dispatch = usePanelDispatch()
  const sorted = usePanel((state) => state.sorted)
  const mayDispatch = useFeature('dispatch')
  const editable = usePanel(({ view, chosen, selected, summary }) =>
    view === 'trace' && !chosen?.viewer && selected?.load === undefined
      ? (selected?.id ?? summary?.trace.current)
      : 0,
  )
  return (
    <div className="tab-tools">
      {tab === 'state' && <StateSearch />}
      {tab === 'action' && !!editable && mayDispatch && (
        <Button label="Edit and dispatch…" onClick={() => dispatch(editAction(editable))} />
      )}
      <Button
        icon="sort"
        label="Sort keys"
        className="last"
        aria-pressed={sorted}
        onClick={() => dispatch(actions.set({ sorted: !sorted }))}
      />
    </div>
  )
}
