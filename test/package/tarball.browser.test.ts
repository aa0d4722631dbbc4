// Tests the package as people get it: packed, and installed in projects outside this one.
import { existsSync, statSync } from 'node:fs'
import { mkdtemp, readFile, realpath, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, transform } from 'esbuild'
import { globSync } from 'tinyglobby'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { launchChromium } from '../support/chromium'
import { serve } from '../support/serve'
import { publicExports } from './exports'
import { LIBRARY, newerBuiltins, PANEL, targetOf } from './floor'
import { install, pack, run } from './pack'

const tool = (name: string) => `"${resolve('node_modules/.bin', name)}"`
const tsc = `${tool('tsc')} --noEmit --strict --target es2022 --lib es2022,dom`
const entries = Object.keys(publicExports)

let folder: string
let tarball: string
/** A project with Redux 5 and nothing else. */
let bare: string
/** A project with Redux 4, Redux Toolkit 1.9 and React 18. */
let older: string
/** A project with webpack 4 and the oldest version of each peer. */
let oldest: string

beforeAll(async () => {
  folder = await realpath(await mkdtemp(join(tmpdir(), 'retrace-package-')))
  tarball = await pack(folder)
  bare = await install(folder, 'bare', [tarball, 'redux@5'])
  older = await install(folder, 'older', [
    tarball,
    'redux@4',
    '@reduxjs/toolkit@1.9',
    'react-redux@8',
    'immutable@3',
    'react-dom@18',
    ...['react', 'react-test-renderer'].flatMap((name) => [`${name}@18`, `@types/${name}@18`]),
  ])
  oldest = await install(folder, 'oldest', [
    tarball,
    'webpack@4',
    'redux@4.0.0',
    'react-redux@7.1.0',
    'react@16.8.3',
    'react-dom@16.8.3',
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
    for (const name of ['react-dom', '@reduxjs/toolkit', 'valibot', 'fflate'])
      expect(notices).toContain(`# ${name} `)
  })

  it('takes under 8 MB of disk, with Redux and all dependencies', () => {
    const paths = globSync('node_modules/**', { cwd: bare, absolute: true, dot: true, onlyFiles: false })
    const blocks = paths.reduce((sum, path) => sum + Math.ceil(statSync(path).size / 4096), 0)
    expect(paths).toContain(installed('dist/index.js').replaceAll('\\', '/'))
    expect(blocks * 4096).toBeLessThan(8_000_000)
  })

  it.each([
    ['the library', 'dist/!(cli|overlay).{js,cjs}', targetOf(LIBRARY)],
    ['the overlay', 'dist/overlay.{js,cjs}', targetOf(PANEL)],
    ["webpack 4's copy", 'dist/es2018/*.js', ['es2018']],
  ])('has no syntax in %s that its oldest reader would need lowered', async (_, pattern, target) => {
    const files = globSync(pattern, { cwd: installed() })
    expect(files.length).toBeGreaterThan(1)
    // esbuild counts property escapes as missing wherever the newest Unicode tables are.
    const supported = { 'regexp-unicode-property-escapes': true, 'dynamic-import': true }
    for (const file of files) {
      const source = await readFile(installed(file), 'utf8')
      const [asItIs, lowered] = await Promise.all([
        transform(source),
        transform(source, { target, supported }),
      ])
      expect(lowered.code === asItIs.code, file).toBe(true)
    }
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
      /react|immutable/.test(entry) ? older : bare,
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

  it('are found by tools that do not read `exports`, each through a folder', async () => {
    const paths = entries.map(
      (entry) => `require.resolve('./node_modules/${entry}') === require.resolve('${entry}')`,
    )
    expect((await run(`node -p "[${paths}].every(Boolean)"`, bare)).stdout).toBe('true')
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

  const coreSize = async () =>
    parseInt((await run(`${tool('tsx')} "${resolve('scripts/size.ts')}"`, bare)).stdout)

  it.fails('the core meets its target of 28,000 bytes, minified and gzipped (it does not)', async () => {
    expect(await coreSize()).toBeLessThanOrEqual(28_000)
  })

  it('the core does not grow further past that', async () => {
    expect(await coreSize()).toBeLessThanOrEqual(42_000)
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

describe('with webpack 4, Redux 4.0, React 16.8 and react-redux 7.1', () => {
  let built: { stdout: string; stderr: string }
  let browser: Awaited<ReturnType<typeof launchChromium>>
  const errors: unknown[] = []
  const open = (mode: string) => browser.page.goto(pathToFileURL(join(oldest, `${mode}.html`)).href)
  const shows = (text: string) =>
    expect.poll(() => browser.page.$eval('main', (main) => main.textContent)).toBe(text)

  beforeAll(async () => {
    built = await run('node build.cjs', oldest)
    browser = await launchChromium()
    browser.page.on('pageerror', (error) => errors.push(error))
    browser.page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
    return browser.close
  })

  it('builds with no loader, and leaves the DevTools out of production', () => {
    expect(built.stderr).toBe('')
    const { development, production } = JSON.parse(built.stdout)
    const ofDevtools = (files: string[]) => files.filter((file) => /^(devtools|overlay|session)\b/.test(file))
    expect(ofDevtools(development)).toHaveLength(3)
    expect(ofDevtools(production)).toEqual([])
  })

  it('draws the overlay, and React warns of nothing', async () => {
    await open('development')
    await shows('a: 1 of 1, dirty')
    await browser.page.waitForSelector('>>> ::-p-text(Record)')
    expect(errors).toEqual([])
  })

  it('runs the hooks, the keys and the files, without the built-ins that the oldest browsers lack', async () => {
    const { page } = browser
    await page.evaluateOnNewDocument((paths) => {
      for (const [owner, member] of paths) {
        if (!member) delete window[owner]
        else
          for (const holder of [window[owner], window[owner]?.prototype])
            if (holder) Reflect.deleteProperty(holder, member)
      }
    }, newerBuiltins(LIBRARY))
    await open('production')
    expect(await page.evaluate('[typeof [].toSorted, typeof [].findLast]')).toEqual(['undefined', 'function'])
    await shows('a: 1 of 1, dirty')

    await page.evaluate("app.renders.dirty = 0; app.type('b'); app.type('c'); app.type('x', 'side')")
    await page.click('button')
    await shows('ab: 2 of 3, dirty')
    expect(await page.evaluate('app.renders.dirty')).toBe(0)

    await page.evaluate("app.showStack('side')")
    await shows('x: 1 of 1, dirty')
    await page.click('button')
    await shows(': 0 of 1, clean')

    await page.keyboard.down(process.platform === 'darwin' ? 'Meta' : 'Control')
    await page.keyboard.press('z')
    await page.evaluate('app.showCopy()')
    await shows('a: 1 of 3, dirty')
    expect([await page.evaluate('app.replays()'), errors]).toEqual([true, []])
  })

  it('renders an empty record on the server, as ES modules in Node', async () => {
    const { stdout } = await run('node server.js', oldest)
    expect(stdout).toBe('<button>a: 0 of 0, </button>clean')
  })
})
