// From bytes to text, and from text to JSON, with the cause and the place where that fails.
import { MAX_SIZE, refuse, TOO_LARGE } from './document'
import { messageOf, printable, printValue } from './print'
import { tagOf } from './values'

export function bytesIn(file: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(file)) return new Uint8Array(file.buffer, file.byteOffset, file.byteLength)
  if (tagOf(file) === 'ArrayBuffer') return new Uint8Array(file as ArrayBuffer)
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b

export function refuseGzip(error: unknown): never {
  refuse(`its gzip data is cut short or damaged (${messageOf(error)}).`)
}

export function textOf(bytes: Uint8Array): string {
  if (bytes.length > MAX_SIZE) refuse(TOO_LARGE)
  const [a, b] = bytes
  if (a === 0x50 && b === 0x4b) refuse('it is a zip archive. Unpack it first.')
  // JSON starts with an ASCII character, so a zero byte shows UTF-16 even without a byte-order mark.
  const encoding = a === 0xff || b === 0 ? 'utf-16le' : a === 0xfe || a === 0 ? 'utf-16be' : 'utf-8'
  try {
    // Streaming holds back a character that was cut in two, so that the cut is what gets reported.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true })
  } catch {
    const text = new TextDecoder(encoding).decode(bytes)
    refuse(
      `at ${placeIn(text, text.indexOf('\ufffd'))}, it is not ${encoding.toUpperCase()} text. Save it as UTF-8.`,
    )
  }
}

/** `within` names a document that is kept as a string inside the file. */
export function parseJson(given: string, within = ''): unknown {
  if (given.length > MAX_SIZE) refuse(TOO_LARGE)
  const text = given.replace(/^\ufeff+/, '').trimEnd()
  try {
    return JSON.parse(text)
  } catch (error) {
    refuse((within && `in ${within}, `) + diagnose(text, messageOf(error)))
  }
}

function diagnose(text: string, complaint: string): string {
  if (text === '') return 'it is empty.'
  const start = text.slice(0, 40)
  if (start.includes('\0')) return 'it is not UTF-8 text. If it is gzip or UTF-16, pass its bytes, undecoded.'
  if (!/^\s*[[{]/.test(text)) {
    const hint = /\.(json|gz)$/.test(text) ? " Pass the file's content, not its name." : ''
    return `it is not JSON: it starts with ${printValue(start)}.${hint}`
  }
  const conflict = text.search(/^<{7} /m)
  if (conflict >= 0) return `it has a merge conflict at ${placeIn(text, conflict)}.`
  // Engines word their complaints differently, and do not always give a position.
  const position = Number(/at position (\d+)/.exec(complaint)?.[1] ?? endOfTokens(text))
  if (position >= text.length) {
    if (!/at position|end of|unterminated|EOF/i.test(complaint))
      return `it is not valid JSON: ${printable(complaint)}`
    return `it is cut short: it ends at ${placeIn(text, text.length)}, in the middle of its JSON.`
  }
  const near = printValue(text.slice(position, position + 20))
  return `it is not valid JSON at ${placeIn(text, position)}, before ${near}.`
}

/** Where the first thing is that cannot be JSON, judged by its tokens and by commas before a closing bracket. */
function endOfTokens(text: string): number {
  const token =
    /[\s[\]{}:]+|,(?!\s*[,\]}])|"[^"\\]*(?:\\.?[^"\\]*)*"?|[-\d][-+.\deE]*|true|false|null|[a-z]+$/y
  let end = 0
  while (token.test(text)) end = token.lastIndex
  return end
}

function placeIn(text: string, position: number): string {
  const lines = text.slice(0, position).split('\n')
  return `line ${lines.length}, column ${lines.at(-1)!.length + 1}`
}
