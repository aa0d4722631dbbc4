// The page keeps the trace, so it goes with the page. A panel that wants to keep it is handed it at the last moment,
// which costs nothing until then.
import type { Host } from './host'
import { MAX_PARTING, PART, type ToPanel } from './protocol'
import { TraceView } from './traceView'

type Part = Omit<Extract<ToPanel, { type: 'parting' }>, 'type' | 'store'>

/** A line of JSON with the rows, since a file has no times, and then the trace's file. Nothing if that is too big. */
export function partingOf(host: Host): Part[] {
  if (host.file) return []
  const view = new TraceView(host)
  const rows = Array.from({ length: view.size }, (_, index) => view.row(index))
  const text = `${JSON.stringify({ loaded: performance.timeOrigin, rows })}\n${host.trace.export()}`
  const parts = Math.ceil(text.length / PART)
  if (parts > MAX_PARTING) return []
  return Array.from({ length: parts }, (_, part) => ({
    part,
    isLast: part === parts - 1,
    text: text.slice(part * PART, (part + 1) * PART),
  }))
}
