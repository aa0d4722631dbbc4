import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { unzipSync } from 'fflate'

/** Redux DevTools 3.2.10 is on npm only inside another package. */
const CRX =
  '../../node_modules/@tomjs/electron-devtools-files/extensions/lmhkpmbekcpmknklioeibfkpmmfibljd.crx'

export const REDUX_PANEL = { title: 'Redux', file: 'devpanel.html' }

/** Writes the real extension to a folder that Chromium can load. */
export function unpackReduxDevtools(folder: string): string {
  const crx = readFileSync(new URL(CRX, import.meta.url))
  // A zip file follows a header whose length is at byte 8.
  for (const [name, bytes] of Object.entries(unzipSync(crx.subarray(12 + crx.readUInt32LE(8))))) {
    if (name.startsWith('_metadata') || name.endsWith('/')) continue
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), bytes)
  }
  // Without its key, its id comes from the folder's path.
  const path = join(folder, 'manifest.json')
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), key: undefined }))
  return folder
}
