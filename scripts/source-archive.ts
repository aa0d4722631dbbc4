// Firefox's store reviews a minified extension by building it again from its source.
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { zipSync } from 'fflate'
import { glob } from 'tinyglobby'

/** By pattern, and not from git, which a downloaded copy of the project lacks. */
const SOURCES = [
  '{extension,middleware,scripts}/**/*.{ts,tsx,js,css,html}',
  '{LICENSE,manifest.json,package.json,package-lock.json,tsconfig.json,.npmrc}',
]

const INSTRUCTIONS = `# Building the Retrace extension

With Node.js 20.19 or later and its npm, in this folder:

    npm ci --ignore-scripts
    npx tsx scripts/build-extension.ts

That writes dist/retrace-firefox.zip, and the same files unpacked in dist/extension.
Vite bundles and minifies the scripts. extension/icon.ts draws the icons.
`

export async function writeSourceArchive(project: string, path: string): Promise<string> {
  const files: Record<string, Uint8Array> = { 'README.md': Buffer.from(INSTRUCTIONS) }
  for (const name of (await glob(SOURCES, { cwd: project, dot: true })).sort())
    files[name] = await readFile(join(project, name))
  await writeFile(path, zipSync(files))
  return path
}
