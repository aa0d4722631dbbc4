// What the command can load as a reducer.
import { beforeAll, describe, expect, it } from 'vitest'
import { traceOf } from './app'
import { project } from './project'

const { path, write, buildCommand, retrace } = project()

/** Its reducer puts `seen` into the state, where the trace expects these values. */
function app(name, files, expected) {
  const reducer = (state = {}, { type }) => (type === 'look' ? expected : state)
  const all = { ...files, 'a.trace.json': traceOf(reducer, [{ type: 'look' }]) }
  write(Object.fromEntries(Object.entries(all).map(([file, text]) => [`${name}/${file}`, text])))
}
const REDUCER = "(state = {}, { type }) => (type === 'look' ? seen() : state)"
const PACKAGES = {
  'node_modules/esm-only/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
  'node_modules/esm-only/index.js': 'export const esm = await Promise.resolve("esm")',
  'node_modules/styled/package.json':
    '{ "type": "module", "exports": { ".": "./index.js", "./theme": "./a.css" } }',
  'node_modules/styled/index.js': 'import "./a.css"; export default "styled"',
  'node_modules/styled/a.css': 'a { color: red }',
  'node_modules/compiled/index.js': 'exports.__esModule = true; exports.default = () => "compiled"',
  'node_modules/dynamic/index.js': 'module.exports = Object.fromEntries([["named", "named"]])',
}

async function expectToLoad(name, reducer, ...more) {
  const args = ['replay', `${name}/a.trace.json`, '--reducer', `${name}/${reducer}`, ...more]
  expect(await retrace(...args)).toMatchObject({
    stderr: '',
    stdout: expect.stringMatching(/^ok /),
    status: 0,
  })
}

beforeAll(buildCommand)

describe.concurrent('the command loads', () => {
  it('a Vite app: assets, import.meta.env, aliases and packages of any format', async () => {
    app(
      'vite',
      {
        ...PACKAGES,
        'package.json': '{ "type": "module" }',
        'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
        'tsconfig.app.json': `{ // With a comment.
          "compilerOptions": { "jsx": "react-jsx", "paths": { "@/*": ["./none/*", "./src/*"] } } }`,
        'src/a.module.scss': '.big { $a: 1 }',
        'src/logo.svg': '<svg/>',
        'src/welcome.md': '# Hello',
        'src/data.json': '{ "json": 1 }',
        'src/env.js': 'export const env = () => [import.meta.env.MODE, !!import.meta.env.DEV]',
        'src/icon.tsx': "import Logo from './logo.svg?react'; export const icon = <b><Logo /></b>",
        'src/reducer.ts': `
          import 'styled/theme'
          import '/public.css'
          import classes from '@/a.module.scss'
          import logo, { ReactComponent } from './logo.svg'
          import welcome from '@/welcome.md?raw'
          import Worker from './icon?worker'
          import data, { json } from './data.json'
          import { esm } from 'esm-only'
          import styled from 'styled'
          import compiled from 'compiled'
          import { named } from 'dynamic'
          import { env } from '@/env'
          import { icon } from './icon'
          import.meta.hot?.accept()
          new Worker()
          const seen = () => ({
            assets: [classes.big, logo, ReactComponent(), welcome, data.json + json, icon.type],
            packages: [esm, styled, compiled(), compiled.default(), named],
            env: [...env(), import.meta.env.VITE_MISSING ?? 'unset', !!import.meta.env.PROD],
          })
          export default ${REDUCER}`,
      },
      {
        assets: ['big', 'logo.svg', null, '# Hello', 2, 'b'],
        packages: ['esm', 'styled', 'compiled', 'compiled', 'named'],
        env: ['test', true, 'unset', false],
      },
    )
    await expectToLoad('vite', 'src/reducer.ts')
  })

  it('all of TypeScript, with cycles, live bindings and top-level await', async () => {
    app(
      'typescript',
      {
        ...PACKAGES,
        'package.json': '{}',
        'base.json':
          '{ "compilerOptions": { "baseUrl": "src", "target": "es2020", "experimentalDecorators": true } }',
        'other.json': '{ "extends": "./base.json" }',
        'src/ids.ts': `
          import { name } from './store'
          enum Step { One = 1 }
          export type Id = number
          export let last = 0
          export const next = () => [name, (last += <Id>Step.One)]`,
        'src/legacy.cts': 'export = () => "legacy"',
        'src/store/index.ts': `
          import legacy from '../legacy.cjs'
          import dynamic = require('dynamic')
          import { esm } from 'esm-only'
          import { Id, last, next } from 'ids'
          export { Id } from '../ids.js'
          export const name = await Promise.resolve('store')
          const enum Size { Big = 2 }
          namespace Units { export let cm = <Id>3 }
          const mark = (target: any, key?: string) => void (target.marked = key ?? 'class')
          @mark class Box { @mark lid!: Id; marked!: string; constructor(readonly side: Id) {} }
          const seen = () => ({
            values: [Size.Big, Units.cm, new Box(4).side, new Box(4).marked, legacy(), dynamic.named, esm],
            live: [last, next(), last],
            files: [__filename, import.meta.url].map((file) => file.endsWith('index.ts')),
          })
          export const rootReducer = ${REDUCER}`,
      },
      {
        values: [2, 3, 4, 'lid', 'legacy', 'named', 'esm'],
        live: [0, ['store', 1], 1],
        files: [true, true],
      },
    )
    await expectToLoad('typescript', 'src/store', '--tsconfig', path('typescript/other.json'))
  })

  it('CommonJS that requires TypeScript, an alias and a style sheet', async () => {
    app(
      'commonjs',
      {
        'package.json': '{}',
        'jsconfig.json': '{ "compilerOptions": { "paths": { "~/*": ["./*"] } } }',
        'typed.ts': 'export const typed: string = "typed"',
        'reducer.js': `
          require('./a.css')
          const seen = () => ({ typed: require('~/typed').typed })
          module.exports = { reducer: ${REDUCER} }`,
      },
      { typed: 'typed' },
    )
    await expectToLoad('commonjs', 'reducer')
  })

  it('no module with a mistake, and says where that is', async () => {
    app('broken', { 'reducer.ts': "export * from './slice'", 'slice.ts': '\nconst = 1' }, {})
    expect(await retrace('replay', 'broken', '--reducer', 'broken/reducer.ts')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot load broken.reducer.ts: [^]*slice.ts:2:/),
    })
  })
})
