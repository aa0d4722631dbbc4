import { useEffect, useRef, useState, type CSSProperties } from 'react'
import { Button } from './Button'
import { seek } from './commands'
import { actions } from './state'
import { usePanel, usePanelDispatch } from './store'

const SPEEDS = [0.5, 1, 2, 4, 16]
const MS_A_STEP = 500

interface Props {
  position: number
  length: number
  /** The app is past `position`, at a row that the filter leaves out. */
  between?: boolean
}

export function Scrubber({ position, length, between }: Props) {
  const dispatch = usePanelDispatch()
  const playing = usePanel((state) => state.playing)
  const speed = usePanel((state) => state.speed)
  // Where the user has asked to be, until the page has said that it is there.
  const [wanted, setWanted] = useState<number>()
  const queue = useRef<{ next?: number; isBusy: boolean }>({ isBusy: false })
  const summary = usePanel((state) => state.summary)
  const shown = Math.min(wanted ?? position, length)
  const previous = between && wanted === undefined ? shown : shown - 1
  useEffect(() => {
    if (!queue.current.isBusy) setWanted(undefined)
  }, [summary])

  /** A fast drag skips the places that the app had no time for. */
  async function go(to: number) {
    const pending = queue.current
    pending.next = to
    setWanted(to)
    if (pending.isBusy) return
    pending.isBusy = true
    while (pending.next !== undefined) {
      const { next } = pending
      pending.next = undefined
      if (!(await dispatch(seek(next)))) setWanted((pending.next = undefined))
    }
    pending.isBusy = false
  }

  const tick = useRef(() => {})
  useEffect(() => {
    tick.current = () => {
      if (shown >= length) dispatch(actions.set({ playing: false }))
      else if (!queue.current.isBusy) void go(shown + 1)
    }
  })
  useEffect(() => {
    if (!playing) return
    const timer = setInterval(() => tick.current(), MS_A_STEP / speed)
    return () => clearInterval(timer)
  }, [playing, speed])

  function togglePlay() {
    if (!playing && shown === length) void go(0)
    dispatch(actions.set({ playing: !playing }))
  }

  return (
    <div className="bar scrubber" role="group" aria-label="Scrubber">
      <Button icon="back" label="One back" disabled={previous < 0} onClick={() => go(previous)} />
      <Button
        icon={playing ? 'pause' : 'play'}
        label={playing ? 'Pause' : 'Play'}
        disabled={length === 0}
        onClick={togglePlay}
      />
      <Button icon="next" label="One on" disabled={shown === length} onClick={() => go(shown + 1)} />
      <input
        type="range"
        aria-label="Position"
        min={0}
        max={length}
        value={shown}
        style={{ '--filled': `${length > 0 ? (100 * shown) / length : 0}%` } as CSSProperties}
        onChange={({ target }) => go(target.valueAsNumber)}
      />
      <span className="position" style={{ minWidth: `${2 * String(length).length + 2}ch` }}>
        {shown} / {length}
      </span>
      <select
        aria-label="Speed"
        value={speed}
        onChange={({ target }) => dispatch(actions.set({ speed: Number(target.value) }))}
      >
        {SPEEDS.map((speed) => (
          <option key={speed} value={speed}>
            {speed}×
          </option>
        ))}
      </select>
    </div>
  )
}
