import type { KeyboardEvent, PointerEvent } from 'react'

interface Props {
  label: string
  /** Whether it parts left from right. */
  isUpright: boolean
  /** How much lies before it, in percent. */
  value: number
  /** What that is a share of. */
  bounds(splitter: HTMLElement): Pick<DOMRect, 'x' | 'y' | 'width' | 'height'>
  onChange(value: number): void
}

const [LEAST, MOST] = [15, 85]

export function Splitter({ label, isUpright, value, bounds, onChange }: Props) {
  const set = (value: number) => onChange(Math.max(LEAST, Math.min(MOST, value)))
  function onPointerMove({ currentTarget, pointerId, clientX, clientY }: PointerEvent<HTMLElement>) {
    if (!currentTarget.hasPointerCapture(pointerId)) return
    const { x, y, width, height } = bounds(currentTarget)
    set(100 * (isUpright ? (clientX - x) / width : (clientY - y) / height))
  }
  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowLeft: -5, ArrowUp: -5, ArrowRight: 5, ArrowDown: 5 }[event.key]
    if (!step) return
    event.preventDefault()
    set(value + step)
  }
  return (
    <div
      className="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={isUpright ? 'vertical' : 'horizontal'}
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={Math.round(value)}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
    />
  )
}
