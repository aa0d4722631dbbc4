// Writes the extension, ready to load unpacked, a zip file for each browser's store, and one of its source.
import { realpathSync } from 'node:fs'
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { zipSync } from 'fflate'
import { build } from 'vite'
import { drawIcon } from '../extension/icon.ts'
import { licenses } from './licenses.ts'
import { writeSourceArchive } from './source-archive.ts'

const inProject = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url))
const readJson = async (path: string) => JSON.parse(await readFile(path, 'utf8'))

const SCRIPTS = {
  background: 'background/index.ts',
  content: 'content/index.ts',
  devtools: 'devtools/index.ts',
  'hook-allowed': 'hook/allowed.ts',
  'hook-local': 'hook/local.ts',
  page: 'page/index.ts',
  panel: 'panel-page/index.tsx',
}
const PAGES = ['devtools/devtools.html', 'panel-page/panel.html']

export async function buildExtension(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true })
  await mkdir(folder, { recursive: true })
  // One for all, so that the last script's file of licences has the packages of all.
  const notices = licenses('licenses.txt')
  // A content script cannot be a module, so each script is bundled whole.
  for (const [name, entry] of Object.entries(SCRIPTS)) {
    await build({
      configFile: false,
      logLevel: 'warn',
      mode: 'production',
      define: { 'process.env.NODE_ENV': '"production"' },
      oxc: { jsx: { development: false } },
      plugins: [notices],
      build: {
        outDir: folder,
        emptyOutDir: false,
        copyPublicDir: false,
        reportCompressedSize: false,
        lib: {
          entry: inProject(`extension/${entry}`),
          name: 'retrace',
          formats: ['iife'],
          fileName: () => `${name}.js`,
        },
      },
    })
  }
  for (const page of PAGES) await copyFile(inProject(`extension/${page}`), join(folder, basename(page)))

  const { version } = await readJson(inProject('package.json'))
  const manifest = { ...(await readJson(inProject('manifest.json'))), version }
  await writeFile(join(folder, 'manifest.json'), JSON.stringify(manifest, null, 2))
  for (const [size, file] of Object.entries<string>(manifest.icons))
    await writeFile(join(folder, file), drawIcon(Number(size)))
}

/** Beside the folder. Each store gets the manifest without what only the other browser reads. */
export async function zipExtension(folder: string): Promise<Record<'chrome' | 'firefox' | 'source', string>> {
  const files: Record<string, Uint8Array> = {}
  for (const name of await readdir(folder)) files[name] = await readFile(join(folder, name))
  const { background, browser_specific_settings, minimum_chrome_version, ...common } = await readJson(
    join(folder, 'manifest.json'),
  )
  const write = async (browser: string, own: object) => {
    const path = join(dirname(folder), `retrace-${browser}.zip`)
    const manifest = Buffer.from(JSON.stringify({ ...common, ...own }, null, 2))
    await writeFile(path, zipSync({ ...files, 'manifest.json': manifest }))
    return path
  }
  return {
    chrome: await write('chrome', {
      minimum_chrome_version,
      background: { service_worker: background.service_worker },
    }),
    firefox: await write('firefox', {
      browser_specific_settings,
      background: { scripts: background.scripts },
    }),
    source: await writeSourceArchive(inProject(''), join(dirname(folder), 'retrace-source.zip')),
  }
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  await buildExtension(inProject('dist/extension'))
  await zipExtension(inProject('dist/extension'))
}
