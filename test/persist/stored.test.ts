// What each version of the format has put in a storage, whole or damaged.
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { revert, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { describe, expect, it } from 'vitest'
import { bundleOf } from '../../scripts/bundleSize'
import { createRandom, seeds } from '../core/random'
import { codecs, richValues, setting, storeOf } from '../files/app'
import { memory, promising } from './storage'
import { openTab } from './tab'

const fixture = (name) =>
  readFileSync(new URL(`../files/fixtures/${name}.history.json`, import.meta.url), 'utf8')
const [FIRST, SECOND] = [fixture('version-1'), fixture('version-2')]
const stacksIn = (store) => JSON.parse(exportHistory(store, { codecs })).stacks

describe('version 1', () => {
  const history = { follow: ['selected'], stacks: { side: { track: ['side'] } } }
  // It does not say whether the user deleted `extra`.
  const open = (storage) => openTab(storage, { side: 0, selected: '', extra: [] }, { history, codecs })

  it.each([
    ['text', FIRST],
    ['bytes', new TextEncoder().encode(FIRST)],
    ['gzip', gzipSync(FIRST)],
    ['parsed JSON', JSON.parse(FIRST)],
  ])('opens whole from a storage that gives %s, and again once it has been saved over', async (_, item) => {
    const imported = storeOf(setting({ side: 0, selected: '', extra: [] }), history)
    importHistory(imported, FIRST, { codecs })
    const storage = memory(item)
    const tab = open(storage)
    await tab.ready
    expect(stacksIn(tab)).toEqual(stacksIn(imported))
    expect(tab.history.tree()).toHaveLength(5)
    await tab.save({ side: 2 })
    expect(JSON.parse(storage.getItem('k')).version).toBe(1)
    const next = open(storage)
    expect([stacksIn(next)[0], next.getState().side, next.getState().extra]).toEqual([
      stacksIn(imported)[0],
      2,
      undefined,
    ])
    expect(next.getState().rich).toStrictEqual(richValues())
    expect([...tab.errors, ...next.errors]).toEqual([])
    for (const one of [tab, next]) one.stop()
  })
})

describe('version 2', () => {
  const INITIAL = { list: [], view: { zoom: 1, grid: true, rulers: false } }
  const open = (storage) => openTab(storage, INITIAL, { version: 3 })

  it('opens', () => {
    const tab = open(memory(SECOND))
    const a = { id: 'a', due: new Date(0) }
    expect(tab.getState()).toEqual({ list: [a, { id: 'é' }], view: { zoom: 2, rulers: false } })
    tab.dispatch(revert())
    expect(tab.getState()).toEqual({ list: [a], view: INITIAL.view })
    tab.stop()
  })

  it.each([
    [(json) => (json.version = 3), 'version 3 of the format, and this release reads 1 or 2'],
    [(json) => delete json.stateVersion, 'stateVersion is missing'],
    [(json) => (json.stateVersion = '3'), 'stateVersion is "3"'],
    [(json) => (json.initialKeys.view = [1]), 'initialKeys is'],
    [(json) => (json.save.tabs[0][1] = -1), 'save.tabs.0.1 is -1'],
    [(json) => (json.sinceBase[0].op = 'x'), 'sinceBase.0.op is "x"'],
  ])('is refused with the cause and the place: %#', (change, cause) => {
    const json = JSON.parse(SECOND)
    change(json)
    expect(() => importHistory(storeOf(setting({})), json, { version: 3 })).toThrow(cause)
  })

  it('is read, or else left alone with a cause, whatever is done to it and whenever', async () => {
    const strange = [
      null,
      -1,
      0,
      1,
      2,
      0.5,
      1e15,
      2 ** 53 - 1,
      '',
      '__proto__',
      [],
      {},
      [[]],
      true,
      { $ref: 1 },
      { list: {} },
    ]
    const spots = (node) =>
      node && typeof node === 'object'
        ? Object.keys(node).flatMap((key) => [[node, key], ...spots(node[key])])
        : []
    const outcomes = { read: 0, refused: 0 }
    for (const seed of seeds(300)) {
      const { below, pick } = createRandom(seed * 7919)
      const json = JSON.parse(SECOND)
      const [[node, key], [other, otherKey]] = [pick(spots(json)), pick(spots(json))]
      if (below(4) > 0) node[key] = structuredClone(below(3) ? pick(strange) : other[otherKey])
      else if (Array.isArray(node)) node.splice(key, 1)
      else delete node[key]
      const text = below(6) ? JSON.stringify(json) : SECOND.slice(0, below(SECOND.length - 2))

      // It is there from the start, or turns up while the tab is open.
      const storage = memory(seed % 2 ? text : SECOND)
      const tab = open(seed % 3 ? storage : promising(storage))
      await tab.ready
      storage.setItem('k', text)
      await tab.save({ mine: 1 })
      tab.dispatch(undo({ steps: 9 }))
      await tab.save({ mine: 2 })
      tab.stop()
      if (tab.errors.length > 0) {
        expect([storage.getItem('k'), tab.errors], text).toEqual([
          text,
          [expect.stringMatching(/cannot read the file: \S|saved by version/)],
        ])
        outcomes.refused++
      } else {
        const next = open(storage)
        await next.ready
        next.stop()
        expect([next.getState().mine, next.errors], text).toEqual([2, []])
        outcomes.read++
      }
    }
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50)
  })
})

it('is bundled without what only files need', () => {
  const { inputs } = bundleOf({ './middleware/entries/persist': 'persistHistory' })
  expect(inputs).toContain('middleware/files/historyFile.ts')
  expect(inputs.filter((file) => /fflate|redact|reduxDevtools|traceFile/.test(file))).toEqual([])
})
