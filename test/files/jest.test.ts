import { expect, it } from 'vitest'
import { project } from './project'

const { path, write, build, node } = project()

it('works in Jest, whose failure names the file, the action, the path and both values', async () => {
  const entries = ['testing', 'persist'].map((name) => `export * from './middleware/entries/${name}'`)
  build([...entries, "export * from './test/files/app'"].join('\n'), 'all.cjs', { format: 'cjs' })
  write({
    'package.json': '{ "jest": { "transform": {}, "cacheDirectory": "<rootDir>/cache" } }',
    'app.test.js': `
      const { writeFileSync, readFileSync } = require('node:fs')
      const all = require('./built/all.cjs')
      const { counting, increment, richValues, set, setting, storeOf, traceOf } = all
      expect.extend(all.matchers)
      writeFileSync('count.trace.json', traceOf(counting(), [increment, increment]))

      test('passes', () => {
        expect(counting()).toReplay(readFileSync('count.trace.json'))
        expect(setting({})).toReplay(traceOf(setting({}), [set(richValues())]))
        expect(all.checkReducer(() => Date.now(), [increment]).ok).toBe(false)
        const store = storeOf(counting())
        expect(store).toUndoCleanly([increment])
        expect(store).not.toBeDirty()
        all.importHistory(store, all.exportHistory(storeOf(setting(richValues()))))
        expect(store.getState().map).toEqual(richValues().map)
      })
      test('fails', () => expect(counting(2)).toReplay('count.trace.json'))`,
  })
  const { stderr } = await node([path('node_modules/jest/bin/jest.js'), '--runInBand', '--no-watchman'])
  expect(stderr).toContain('1 failed, 1 passed, 2 total')
  expect(stderr).toMatch(
    /count.trace.json does not replay. Entry 0 \(increment\)[^]*path: +count\n +expected: 1\n +actual: +2/,
  )
})
