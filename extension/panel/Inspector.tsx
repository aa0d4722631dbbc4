import { Button } from './Button'
import { reveal } from './commands'
import { actions, type Tab } from './state'
import { usePanel, usePanelDispatch } from './store'
import { Tabs } from './Tabs'
import { Tree } from './Tree'
import { clockTime, rowName } from './words'

const TABS = { diff: 'Diff', action: 'Action', state: 'State' }

export function Inspector() {
  const dispatch = usePanelDispatch()
  const tab = usePanel((state) => state.tab)
  const tree = usePanel((state) => state.tree)
  const base = usePanel((state) => state.base)
  const hasSelection = usePanel((state) => !!state.selected)
  const hasCallers = usePanel((state) => state.summary?.trace.callers) || tab === 'caller'

  return (
    <section className="inspector" aria-label="Inspector">
      <div className="bar">
        <Tabs<Tab>
          label="Inspect"
          controls="inspected"
          tabs={hasCallers ? { ...TABS, caller: 'Caller' } : TABS}
          selected={tab}
          onSelect={(tab) => dispatch(actions.set({ tab }))}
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
        {tree?.note && <p className="remark">{tree.note}</p>}
        {!!tree?.nodes.length && <Tree nodes={tree.nodes} label={tree.title} />}
      </div>
    </section>
  )
}
