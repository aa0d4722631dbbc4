// Chromium lets a panel read the page's scripts and open them. Firefox does neither.
import { FlattenMap, isIgnored, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping'
import { isLibrary, parseFrame, type Frame, type Sources } from '../panel'

interface Resource {
  url: string
  getContent(take: (content: string | null) => void): void
}
interface Devtools {
  inspectedWindow: { getResources?(take: (resources?: Resource[]) => void): void }
  network: { onNavigated: { addListener(listener: () => void): void } }
  panels: {
    openResource?(
      url: string,
      line: number,
      column: number,
      done: (result?: { isError?: boolean }) => void,
    ): void
  }
}

const INLINE_MAP = /\/\/# sourceMappingURL=data:[^,]*base64,(\S+)/g

export function browserSources(): Sources | undefined {
  const { inspectedWindow, network, panels } = (Reflect.get(globalThis, 'chrome') as { devtools: Devtools })
    .devtools
  if (!panels.openResource || !inspectedWindow.getResources) return undefined
  const maps = new Map<string, Promise<TraceMap | undefined>>()
  network.onNavigated.addListener(() => maps.clear())

  /** Only a map inside the script, since the panel makes no request. */
  async function mapOf(url: string): Promise<TraceMap | undefined> {
    const resources = await new Promise<Resource[] | undefined>((take) => inspectedWindow.getResources!(take))
    const script = resources?.find((resource) => resource.url === url)
    const text = script && (await new Promise<string | null>((take) => script.getContent(take)))
    const encoded = [...(text ?? '').matchAll(INLINE_MAP)].at(-1)?.[1]
    if (!encoded) return undefined
    const binary = atob(encoded)
    const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at))
    return new FlattenMap(new TextDecoder().decode(bytes), url)
  }

  async function trace(frame: Frame): Promise<Frame> {
    if (frame.isLibrary) return frame
    if (!maps.has(frame.url))
      maps.set(
        frame.url,
        mapOf(frame.url).catch(() => undefined),
      )
    const map = await maps.get(frame.url)
    const found =
      map &&
      originalPositionFor(map, { line: Math.max(1, frame.line), column: Math.max(0, frame.column - 1) })
    if (!map || !found?.source) return frame
    const { source: url, line, column } = found
    return { ...frame, url, line, column: column + 1, isLibrary: isLibrary(url) || isIgnored(map, url) }
  }

  return {
    trace: (frames) => Promise.all(frames.map(trace)),
    open(frame) {
      // Vite serves a module at its source's address, and there DevTools opens the module, not the source.
      const served = parseFrame(frame.text)!
      const { url, line, column } = served.url.split('?')[0] === frame.url ? served : frame
      return new Promise((resolve) =>
        panels.openResource!(url, line - 1, column - 1, (result) => resolve(!result?.isError)),
      )
    },
  }
}
