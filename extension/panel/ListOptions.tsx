import { Menu, type MenuItem } from './Menu'
import { actions } from './state'
import { usePanel, usePanelDispatch } from './store'

/** All that narrows the list besides the filter's text. */
export function ListOptions() {
  const dispatch = usePanelDispatch()
  const isTrace = usePanel((state) => state.view === 'trace')
  const payloads = usePanel((state) => state.payloads)
  const fold = usePanel((state) => state.fold)
  const keeps = usePanel((state) => state.keeps)
  const canKeep = usePanel((state) => state.canKeep && !state.chosen?.viewer)
  const types = usePanel((state) => state.hidden)
  const hidden = isTrace ? types : []

  const items: (MenuItem | false)[] = [
    {
      label: 'Filter by payloads too',
      checked: payloads,
      run: () => dispatch(actions.filtered({ payloads: !payloads })),
    },
    isTrace && {
      label: 'Fold runs of one type',
      checked: fold,
      run: () => dispatch(actions.filtered({ fold: !fold })),
    },
    isTrace &&
      canKeep && {
        label: 'Keep rows across page loads',
        checked: keeps,
        run: () => dispatch(actions.keepToggled()),
      },
    hidden.length > 1 && {
      label: 'Show every type',
      apart: true,
      run: () => dispatch(actions.filtered({ hidden: [] })),
    },
    ...hidden.map((type) => ({
      label: `Show ${type}`,
      apart: hidden.length === 1 || undefined,
      run: () => dispatch(actions.typeToggled(type)),
    })),
  ]
  return (
    <Menu
      label="List options"
      icon="options"
      words={hidden.length > 0 ? `${hidden.length} hidden` : undefined}
      items={items.filter((item) => !!item)}
    />
  )
}
