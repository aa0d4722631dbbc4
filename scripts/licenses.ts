import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Rolldown } from 'tsdown'

/** A bundler plugin that writes the licence of each bundled package to `fileName`, as those licences ask. */
export const licenses = (fileName: string, folders = new Set<string>()): Rolldown.Plugin => ({
  name: 'licenses',
  generateBundle(_, bundle) {
    const found = Object.values(bundle)
      .flatMap((output) => (output.type === 'chunk' ? output.moduleIds : []))
      .flatMap((id) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? [])
    for (const folder of found) folders.add(folder)
    const notices = [...folders].sort().map((folder) => {
      const read = (file: string) => readFileSync(join(folder, file), 'utf8')
      const { name, version, license } = JSON.parse(read('package.json'))
      const texts = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file))
      return [`# ${name} ${version} (${license})`, ...texts.map(read)].join('\n\n')
    })
    this.emitFile({ type: 'asset', fileName, source: notices.join('\n\n') })
  },
})
