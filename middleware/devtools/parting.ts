// The page keeps the trace, so it goes with the page. A panel that wants to keep it is handed it at the last moment,
// which costs nothing until then.
import type { Host } from './host'
import { MAX_LISTED, MAX_PARTING, PART, type ToPanel } from './protocol'
import { TraceView } from './traceView'

type Part = Omit<Extract<ToPanel, { type: 'parting' }>, 'type' | 'store'>

/** A line of JSON with the rows, since a file has no times, and then the trace's file. Nothing if that is too big. */
export function partingOf(host: Host): Part[] {
  // Writing it out would hold up the reload for long, and in vain.
  if (host.file || host.live.bytes > MAX_PARTING * PART) return []
  host.live.settle()
  const view = new TraceView(host)
  const rows = Array.from({ length: view.size }, (_, index) => view.row(index))
  const isUnlisted = (_: unknown, index: number) => index > 0 && view.isUnlisted?.(index)
  const hidden = new Set(rows.filter(isUnlisted).map(({ label }) => label))
  rows.forEach((row, index) => isUnlisted(row, index) || hidden.delete(row.label))
  const about = { loaded: performance.timeOrigin, rows, hidden: [...hidden].slice(0, MAX_LISTED) }
  const text = `${JSON.stringify(about)}\n${host.trace.export()}`
  const parts = Math.ceil(text.length / PART)
  if (parts > MAX_PARTING) return []
  return Array.from({ length: parts }, (_, part) => ({
    part,
    isLast: part === parts - 1,
    text: text.slice(part * PART, (part + 1) * PART),
  }))
}
