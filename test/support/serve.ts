import { existsSync } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { globSync } from 'tinyglobby'
import { build, mergeConfig, preview, type InlineConfig } from 'vite'
import { sourceAlias } from '../../scripts/source-alias'

/**
 * Bundles one HTML page, or every page under a folder, and serves the result on a free port of 127.0.0.1.
 * `url` is the folder's address, with a closing slash. A vite.config.ts in the folder is used, and `config` is
 * merged in. It is a development build, so that React and Redux Toolkit warn, unless `mode` is 'production'.
 * "redux-retrace" means our source, unless the folder has the package installed.
 */
export async function serve(pageOrFolder: string | URL, config: InlineConfig = {}) {
  const path = pageOrFolder instanceof URL ? fileURLToPath(pageOrFolder) : resolve(pageOrFolder)
  const isPage = path.endsWith('.html')
  const root = isPage ? dirname(path) : path
  const input = isPage ? [path] : globSync('**/*.html', { cwd: root, absolute: true, ignore: ['**/dist'] })
  const outDir = await mkdtemp(join(tmpdir(), 'retrace-site-'))
  const mode = config.mode ?? 'development'
  const defaults: InlineConfig = {
    root,
    mode,
    appType: 'mpa',
    logLevel: 'error',
    resolve: { alias: existsSync(join(root, 'node_modules/redux-retrace')) ? [] : sourceAlias },
    // Vite takes these two from this process's NODE_ENV, which is "test" here.
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    oxc: { jsx: { development: mode !== 'production' } },
    build: { outDir, minify: false, reportCompressedSize: false, rolldownOptions: { input } },
    preview: { host: '127.0.0.1', port: 0, open: false, allowedHosts: ['app.test'] },
  }
  const merged = mergeConfig(defaults, config)
  await build(merged)
  const server = await preview(merged)
  return {
    url: `http://127.0.0.1:${(server.httpServer.address() as AddressInfo).port}/`,
    async close() {
      await server.close()
      await rm(outDir, { recursive: true, force: true })
    },
  }
}
