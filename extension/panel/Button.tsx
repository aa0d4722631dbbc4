import type { ComponentProps } from 'react'

const ICONS = {
  undo: 'M5.5 3 2.5 6l3 3M2.5 6h7a3.5 3.5 0 0 1 0 7H7',
  redo: 'm10.5 3 3 3-3 3m3-3h-7a3.5 3.5 0 0 0 0 7H9',
  save: 'M4 2.5h8v11l-4-3-4 3z',
  revert: 'M2.5 2.5v3.2h3.2M2.9 5.7A5.5 5.5 0 1 1 2.6 9M8 5.2V8.3l2 1.2',
  flag: 'M4 14V2.5h8.5l-2 3 2 3H4',
  clear: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM4.2 11.8l7.6-7.6',
  play: 'M5 3v10l8-5z',
  pause: 'M5.5 3.5v9m5-9v9',
  back: 'm9.5 4-4 4 4 4',
  next: 'm6.5 4 4 4-4 4',
  more: 'M7.6 3.5h.8v.4h-.8zm0 4.3h.8v.4h-.8zm0 4.3h.8v.4h-.8z',
  close: 'm4.5 4.5 7 7m0-7-7 7',
  filter: 'M2.5 3.5h11L9.5 8.3v4.2l-3-1.5V8.3z',
  copy: 'M6 6h7v7H6zM3.5 10H3V3h7v.5',
  path: 'M3 3.5v4.5h4.5m-1.5 0v4.5h7m-2-2 2 2-2 2',
  pin: 'M6 2.5h4v4l2 3H4l2-3zM8 9.5V14',
  compare: 'M3 5.5h10m-2.5-2.5L13 5.5 10.5 8M13 10.5H3M5.5 8 3 10.5 5.5 13',
  skip: 'M2.5 10a5.5 5.5 0 0 1 10.5-1.5m.5-3.2v3.4h-3.4M7.7 12h.6',
  rerun: 'M13.5 2.5v3.2h-3.2m2.8 0A5.5 5.5 0 1 0 13.4 9',
  record: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM6.7 6v4m2.6-4v4',
  dispatch: 'm3 4.5 3.5 3.5L3 11.5M8.5 12H13',
  popOut: 'M7 3.5H3v9.5h9.5V9M9.5 2.5h4v4m0-4L8 8',
  search: 'M7 2.8a4.2 4.2 0 1 0 0 8.4 4.2 4.2 0 0 0 0-8.4zM10.2 10.2l3.3 3.3',
  sort: 'M4.5 3v10m-2-2 2 2 2-2M9 4.5h2M9 8h3.2M9 11.5h4.5',
  options: 'M2.5 5h6m3 0h2M10 3.3v3.4M2.5 11h2m3 0h6M6 9.3v3.4',
  unseen: 'M2 8c3-5 9-5 12 0-3 5-9 5-12 0zM3.5 13l9-10',
  locate: 'M8 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM8 2v3.5m0 5V14M2 8h3.5m5 0H14',
  globe: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM2.5 8h11M8 2.5c-3 3-3 8 0 11m0-11c3 3 3 8 0 11',
  hide: 'm4 6.5 4 4 4-4',
}

export type IconName = keyof typeof ICONS

export const Icon = ({ name }: { name: IconName }) => (
  <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={ICONS[name]} />
  </svg>
)

interface Props extends ComponentProps<'button'> {
  label: string
  /** In place of the label. */
  icon?: IconName
}

/** When disabled it keeps the focus, so that the keyboard's place is not lost at the end of undo. */
export function Button({ label, icon, disabled, onClick, className = '', ...rest }: Props) {
  return (
    <button
      type="button"
      className={`${icon ? 'iconic' : 'worded'} ${className}`}
      aria-label={icon && label}
      title={icon && label}
      aria-disabled={disabled || undefined}
      onClick={(event) => {
        event.stopPropagation()
        if (!disabled) onClick?.(event)
      }}
      onDoubleClick={(event) => event.stopPropagation()}
      {...rest}
    >
      {icon ? <Icon name={icon} /> : label}
    </button>
  )
}
