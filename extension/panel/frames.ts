// The frames of a call stack, as V8, Firefox and Safari write them.
export interface Frame {
  /** As the engine wrote it. */
  text: string
  name: string
  url: string
  /** Both count from 1. */
  line: number
  column: number
  isLibrary: boolean
}

/** The browser's own view of the page's scripts. */
export interface Sources {
  /** The frames as they are in the sources, where a source map tells. */
  trace(frames: Frame[]): Promise<Frame[]>
  /** Resolves to whether it could. */
  open(frame: Frame): Promise<boolean>
}

const FRAME = /^(?:async[ *])?(?:(.*?) \(|([^@/]*|[^@:]*)@)?(.+?):(\d+):(\d+)\)?$/
const LIBRARY =
  /node_modules|^(node|[a-z-]+-extension):|\/@(vite\/|react-refresh)|\/\/(esm\.sh|unpkg\.com|cdn\.jsdelivr\.net)\//

export const isLibrary = (url: string): boolean => LIBRARY.test(url)

/** `undefined` for a frame with no place, as of `Array.forEach`. */
export function parseFrame(text: string): Frame | undefined {
  const [, before, beforeAt, url, line, column] = FRAME.exec(text) ?? []
  if (!url) return undefined
  const name = (before ?? beforeAt ?? '').replace(/^Object\./, '')
  return { text, name, url, line: Number(line), column: Number(column), isLibrary: isLibrary(url) }
}

/** `store.ts:12` */
export const placeOf = ({ url, line }: Frame): string =>
  `${
    url
      .replace(/[?#].*/, '')
      .split(/[/\\]/)
      .findLast(Boolean) ?? url
  }:${line}`
