// Keystroke logs: one that is seeded, and any real ones in a given folder.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { seeded } from './random'

export type Patch = [position: number, removed: number, inserted: string]

export interface KeystrokeLog {
  startContent: string
  endContent: string
  txns: { patches: Patch[] }[]
}

export function applyPatches(text: string, patches: Patch[]): string {
  for (const [at, removed, inserted] of patches)
    text = text.slice(0, at) + inserted + text.slice(at + removed)
  return text
}

/** Mostly letters at the cursor, some backspaces, and now and then a click elsewhere. */
export function seededLog(keystrokes: number, startLength = 0): KeystrokeLog {
  const below = seeded(7)
  const letter = (): string => 'etaoin shrdlu cmfwyp'[below(20)]
  const startContent = Array.from({ length: startLength }, letter).join('')
  let endContent = startContent
  let cursor = 0
  const txns = Array.from({ length: keystrokes }, () => {
    if (below(30) === 0) cursor = below(endContent.length + 1)
    const patch: Patch = cursor > 0 && below(8) === 0 ? [--cursor, 1, ''] : [cursor++, 0, letter()]
    endContent = applyPatches(endContent, [patch])
    return { patches: [patch] }
  })
  return { startContent, endContent, txns }
}

/** `folder` holds `*.json.gz` files in the format of github.com/josephg/editing-traces. */
export function keystrokeLogs(folder: string | undefined): { name: string; read: () => KeystrokeLog }[] {
  const files = folder ? readdirSync(folder).filter((file) => file.endsWith('.json.gz')) : []
  return [
    { name: 'seeded', read: () => seededLog(20_000) },
    ...files.map((file) => ({
      name: file.replace('.json.gz', ''),
      read: (): KeystrokeLog => JSON.parse(gunzipSync(readFileSync(join(folder!, file))).toString()),
    })),
  ]
}
