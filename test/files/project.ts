// A user's project in a temporary folder, with this package built into it.
import { execFile } from 'node:child_process'
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { afterAll } from 'vitest'

export const root = fileURLToPath(new URL('../..', import.meta.url))

export function project() {
  const folder = mkdtempSync(join(tmpdir(), 'retrace-files-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  const path = (name) => join(folder, name)
  function write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(path(name)), { recursive: true })
      writeFileSync(path(name), content)
    }
  }
  function build(contents, outfile, options) {
    const stdin = { contents, resolveDir: root }
    buildSync({
      stdin,
      outfile: path(`built/${outfile}`),
      bundle: true,
      platform: 'node',
      logLevel: 'error',
      ...options,
    })
    copyFileSync(join(root, 'package.json'), path('built/package.json'))
  }
  const node = (args, cwd = folder, more = {}) =>
    new Promise((resolve) => {
      const env = {
        ...process.env,
        NO_COLOR: '1',
        FORCE_COLOR: undefined,
        GITHUB_ACTIONS: undefined,
        ...more,
      }
      execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      )
    })
  return {
    path,
    read: (name) => readFileSync(path(name), 'utf8'),
    write,
    build,
    node,
    buildCommand: () =>
      build("import './middleware/cli/index.ts'", 'cli.js', {
        format: 'esm',
        packages: 'external',
        ignoreAnnotations: true,
      }),
    retrace: (...args) => node([path('built/cli.js'), ...args]),
  }
}
