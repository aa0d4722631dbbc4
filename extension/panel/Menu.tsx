import { useEffect, useRef, useState, type KeyboardEvent } from 'react'
import { Button, type IconName } from './Button'

export interface MenuItem {
  label: string
  checked?: boolean
  /** Starts a new group. */
  apart?: boolean
  run(): void
}

interface Props {
  label: string
  icon: IconName
  /** In place of the icon, where there is something to say. */
  words?: string
  items: MenuItem[]
}

export function Menu({ label, icon, words, items }: Props) {
  const [isOpen, setOpen] = useState(false)
  const button = useRef<HTMLButtonElement>(null)
  const menu = useRef<HTMLDivElement>(null)
  useEffect(() => menu.current?.querySelector('button')?.focus(), [isOpen])

  function close() {
    button.current?.focus()
    setOpen(false)
  }
  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Tab') return close()
    const all = [...menu.current!.querySelectorAll('button')]
    const at = all.indexOf(event.target as HTMLButtonElement)
    const to = { ArrowUp: at - 1, ArrowDown: (at + 1) % all.length, Home: 0, End: -1 }[event.key]
    if (to !== undefined) all.at(to)!.focus()
    else if (event.key === 'Escape') close()
    else return
    event.preventDefault()
    event.stopPropagation()
  }

  return (
    <div
      className="menu"
      onBlur={(event) => event.currentTarget.contains(event.relatedTarget) || setOpen(false)}
    >
      <Button
        ref={button}
        icon={words ? undefined : icon}
        label={words ?? label}
        title={label}
        aria-haspopup="menu"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      />
      {isOpen && (
        // Safari gives a clicked button no focus, and the blur would close the menu before the click.
        <div
          ref={menu}
          role="menu"
          aria-label={label}
          onKeyDown={onKeyDown}
          onMouseDown={(event) => event.preventDefault()}
        >
          {items.map(({ label, checked, apart, run }) => (
            <button
              key={label}
              type="button"
              role={checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
              aria-checked={checked}
              data-apart={apart}
              tabIndex={-1}
              onClick={() => {
                close()
                run()
              }}
            >
              {label}
            </button>
          ))}
        </div>
      )}
    </div>
  )
}
