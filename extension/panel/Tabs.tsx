import type { KeyboardEvent } from 'react'

interface Props<Key extends string> {
  label: string
  /** The id of the panel that they control. */
  controls: string
  tabs: Partial<Record<Key, string>>
  selected: Key
  onSelect(key: Key): void
}

export function Tabs<Key extends string>({ label, controls, tabs, selected, onSelect }: Props<Key>) {
  const keys = Object.keys(tabs) as Key[]
  const select = (key: Key) => key !== selected && onSelect(key)
  function onKeyDown(event: KeyboardEvent) {
    const at = keys.indexOf(selected)
    const to = { ArrowLeft: at + keys.length - 1, ArrowRight: at + 1, Home: 0, End: keys.length - 1 }[
      event.key
    ]
    if (to === undefined) return
    event.preventDefault()
    select(keys[to % keys.length])
    ;(event.currentTarget.children[to % keys.length] as HTMLElement).focus()
  }
  return (
    <div className="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {keys.map((key) => (
        <button
          key={key}
          type="button"
          role="tab"
          data-tab={key}
          aria-controls={controls}
          aria-selected={key === selected}
          tabIndex={key === selected ? 0 : -1}
          onClick={() => select(key)}
        >
          {tabs[key]}
        </button>
      ))}
    </div>
  )
}
