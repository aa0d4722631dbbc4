// Tests the package as people get it: packed, and installed in projects outside this one.
import { existsSync } from 'node:fs'
import { mkdtemp, readFile, realpath, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { build } from 'esbuild'
import { globSync } from 'tinyglobby'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { launchChromium } from '../support/chromium'
import { serve } from '../support/serve'
import { publicExports } from './exports'
import { install, pack, run } from './pack'

const tool = (name: string) => `"${resolve('node_modules/.bin', name)}"`
const tsc = `${tool('tsc')} --noEmit --strict --target es2022 --lib es2022,dom`
const entries = Object.keys(publicExports)

let folder: string
let tarball: string
/** A project with Redux 5 and nothing else. */
let bare: string
/** A project with the oldest major version of each peer. */
let older: string

beforeAll(async () => {
  folder = await realpath(await mkdtemp(join(tmpdir(), 'retrace-package-')))
  tarball = await pack(folder)
  bare = await install(folder, 'bare', [tarball, 'redux@5'])
  older = await install(folder, 'older', [
    tarball,
    'redux@4',
    '@reduxjs/toolkit@1.9',
    'react-redux@8',
    'react-dom@18',
    ...['react', 'react-test-renderer'].flatMap((name) => [`${name}@18`, `@types/${name}@18`]),
  ])
}, 600_000)

afterAll(() => rm(folder, { recursive: true, force: true }))

const installed = (path = '') => join(bare, 'node_modules/redux-retrace', path)
const readJson = async (path: string) => JSON.parse(await readFile(installed(path), 'utf8'))

/** Bundles entries for a browser, and tells which files that took and which packages they import. */
async function bundle(names: string[], mode = 'production') {
  const { metafile, outputFiles } = await build({
    stdin: { contents: names.map((name) => `export * from '${name}'`).join('\n'), resolveDir: older },
    bundle: true,
    minify: true,
    format: 'esm',
    define: { 'process.env.NODE_ENV': `"${mode}"` },
    external: ['redux', 'react', 'react-dom', 'react-redux', '@reduxjs/toolkit'],
    metafile: true,
    write: false,
  })
  const packages = Object.values(metafile.inputs)
    .flatMap(({ imports }) => imports.map(({ path, original = path }) => original))
    .filter((name) => !name.startsWith('.') && !entries.includes(name))
  return { packages: [...new Set(packages)], code: outputFiles[0].text }
}

describe('the tarball', () => {
  it('is clean under publint', () => run(`${tool('publint')} run --strict "${tarball}"`, folder))

  it('is clean under arethetypeswrong', () =>
    run(`${tool('attw')} --no-definitely-typed "${tarball}"`, folder))

  it('holds the extension, ready to load, but not the zips for the stores', async () => {
    const { devtools_page, content_scripts, background } = await readJson('dist/extension/manifest.json')
    const needed = ['panel.html', devtools_page, background.service_worker, ...content_scripts[0].js]
    expect(globSync('**', { cwd: installed('dist/extension') })).toEqual(expect.arrayContaining(needed))
    expect(globSync('**/*.zip', { cwd: installed() })).toEqual([])
  })

  it('holds our licence and those of what it bundles', async () => {
    expect(await readFile(installed('LICENSE'), 'utf8')).toContain('MIT License')
    const notices = await readFile(installed('dist/licenses.cjs.txt'), 'utf8')
    for (const name of ['react-dom', '@reduxjs/toolkit']) expect(notices).toContain(`# ${name} `)
  })
})

describe('the entries', () => {
  it('are all pinned here', async () => {
    const { exports } = await readJson('package.json')
    const paths = entries.map((entry) => entry.replace('redux-retrace', '.'))
    expect(Object.keys(exports)).toEqual([...paths, './package.json'])
  })

  it.each(entries)('%s gives its public exports to import and to require', async (entry) => {
    // Where Node can require an ES module, turn that off: Jest and early Node 20 cannot.
    const flag = process.features.require_module ? '--no-experimental-require-module' : ''
    const script = `import('${entry}').then((m) => console.log([m, require('${entry}')].map((m) => Object.keys(m).sort()).join(' ')))`
    const { stdout, stderr } = await run(
      `node ${flag} --input-type=commonjs -e "${script}"`,
      entry.endsWith('/react') ? older : bare,
    )
    expect(stdout.split(' ').map((names) => names.split(','))).toEqual([
      publicExports[entry],
      publicExports[entry],
    ])
    expect(stderr).toBe('')
  })

  it('do not load the overlay along with anything else', async () => {
    const others = entries
      .filter((entry) => !entry.endsWith('/overlay'))
      .map((entry) => `require('${entry}');`)
    const { stdout } = await run(`node -p "${others.join('')} Object.keys(require.cache).join()"`, older)
    expect(stdout).toContain('react.cjs')
    expect(stdout).not.toContain('overlay.cjs')
  })

  it('have types that need no package but Redux', async () => {
    expect(existsSync(join(bare, 'node_modules/react'))).toBe(false)
    await run(`${tsc} --module nodenext types.ts`, bare)
  })

  it('work on a store made by the other module format', async () => {
    const { stdout } = await run('node mixed.js', bare)
    expect(JSON.parse(stdout)).toEqual({ count: 1, canRedo: true })
  })

  it('work in Jest', async () => {
    const { stderr } = await run(`${tool('jest')} --no-cache --testRegex jest.spec.cjs`, bare)
    expect(stderr).toMatch(/Tests: +1 passed/)
  })
})

describe('in a bundle', () => {
  it('the root entry imports nothing but Redux', async () => {
    const { packages } = await bundle(['redux-retrace'])
    expect(packages.filter((name) => name !== 'redux')).toEqual([])
  })

  it('the core takes at most 28,000 bytes, minified and gzipped', async () => {
    const { stdout } = await run(`${tool('tsx')} "${resolve('scripts/size.ts')}"`, bare)
    expect(parseInt(stdout)).toBeLessThanOrEqual(28_000)
  })

  it("the app's bundler decides between development and production", async () => {
    const development = await bundle(['redux-retrace'], 'development')
    const production = await bundle(['redux-retrace'])
    expect(production.code === development.code).toBe(false)
  })

  it('all entries share one copy of the core', async () => {
    const copies = async (names: string[]) => (await bundle(names)).code.split('statusChanged"').length - 1
    expect(await copies(entries)).toBe(await copies(['redux-retrace']))
  })

  it("the hooks use the app's React, and the overlay its own, in production mode", async () => {
    expect((await bundle(['redux-retrace/react'])).packages).toEqual(
      expect.arrayContaining(['react', 'react-redux']),
    )
    const overlay = await bundle(['redux-retrace/overlay'], 'development')
    expect(overlay.packages.filter((name) => name.includes('react'))).toEqual([])
    expect(overlay.code.includes('Minified React error')).toBe(true)
  })
})

it('draws the overlay in an app that has no React', async () => {
  const site = await serve(join(bare, 'overlay.html'))
  onTestFinished(site.close)
  const { page, close } = await launchChromium()
  onTestFinished(close)
  const errors: unknown[] = []
  page.on('pageerror', (error) => errors.push(error))
  await page.goto(`${site.url}overlay.html`)
  await page.waitForSelector('>>> ::-p-text(Count one more)')
  expect(errors).toEqual([])
})

describe('the retrace command', () => {
  const replay = (name: string) =>
    run(`npm exec --no -- retrace replay counter.trace.json --reducer "reducer.ts#${name}"`, bare)

  beforeAll(() => run('node record.js', bare))

  it('passes a trace against a TypeScript reducer', async () => {
    expect((await replay('reducer')).stdout).toContain('counter.trace.json')
  })

  it('exits with 1 once the reducer has changed', async () => {
    await expect(replay('changed')).rejects.toMatchObject({
      code: 1,
      stdout: expect.stringContaining('count'),
    })
  })
})

describe('with Redux 4, Redux Toolkit 1.9 and React 18', () => {
  // Redux Toolkit 1.9 does not load as an ES module in Node, so these are bundled, as in an app.
  beforeAll(() =>
    build({
      absWorkingDir: older,
      entryPoints: ['undo.ts', 'hooks.tsx'],
      bundle: true,
      platform: 'node',
      jsx: 'automatic',
      outdir: '.',
      outExtension: { '.js': '.cjs' },
    }),
  )

  it('keeps the types of the state and of dispatch, with no cast', () =>
    run(`${tsc} --module preserve --jsx react-jsx --skipLibCheck undo.ts hooks.tsx`, older))

  it('undoes and redoes, with the development checks silent', async () => {
    expect(await run('node undo.cjs', older)).toEqual({
      stdout: 'a* ab* a* - a*\na* ab* a* - a*',
      stderr: '',
    })
  })

  it('keeps the hooks up to date', async () => {
    expect(await run('node hooks.cjs', older)).toEqual({
      stdout: '1 of 1, dirty\n0 of 1, clean',
      stderr: '',
    })
  })
})
