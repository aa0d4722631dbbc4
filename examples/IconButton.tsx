import type { ComponentProps } from 'react'

const icons = {
  undo: 'M9 5l-5 5 5 5M4 10h11a4.5 4.5 0 0 1 0 9h-4',
  redo: 'M15 5l5 5-5 5M20 10H9a4.5 4.5 0 0 0 0 9h4',
  note: 'M5 5h14v9l-5 5H5zM19 14h-5v5',
  box: 'M6 6h12a3 3 0 0 1 3 3v6a3 3 0 0 1-3 3H6a3 3 0 0 1-3-3V9a3 3 0 0 1 3-3z',
  circle: 'M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16z',
  edit: 'M5 19l1-4L16 5l3 3L9 18zM14 7l3 3',
  delete: 'M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13',
  tidy: 'M5 5h5v5H5zM14 5h5v5h-5zM5 14h5v5H5zM14 14h5v5h-5z',
  add: 'M12 5v14M5 12h14',
  close: 'M7 7l10 10M17 7L7 17',
  left: 'M11 6l-6 6 6 6M5 12h14',
  right: 'M13 6l6 6-6 6M19 12H5',
  star: 'M12 3.5l2.6 5.6 6 .8-4.4 4.2 1.1 6-5.3-3-5.3 3 1.1-6-4.4-4.2 6-.8z',
}

type Props = { icon: keyof typeof icons; label: string } & ComponentProps<'button'>

export function IconButton({ icon, label, ...props }: Props) {
  return (
    <button className="icon" aria-label={label} title={label} {...props}>
      <svg viewBox="0 0 24 24" aria-hidden>
        <path d={icons[icon]} />
      </svg>
    </button>
  )
}
