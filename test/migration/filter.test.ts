// The recipes for `filter` in docs/from-redux-undo.md, each beside redux-undo.
import { endStep, getHistory } from 'redux-retrace'
import { combineFilters, excludeAction, includeAction } from 'redux-undo'
import { describe, expect, it } from 'vitest'
import { board, play, REDO, rewind, UNDO, withReduxUndo, withRetrace } from './board'

const { typed, renamed, pushed, selected, hovered, dragged, dropped } = board.actions

describe('a selection', () => {
  const filter = excludeAction(selected.type)
  const script = [selected('one'), typed('a'), selected('two'), typed('b'), selected('three')]
  const selections = (app) => (play(app, ...script), rewind(app, 'selection'))

  it('comes back with `follow` as it does with `syncFilter`', () => {
    expect(selections(withReduxUndo({ filter, syncFilter: true }))).toEqual(['two', 'one'])
    expect(selections(withRetrace({ follow: ['doc.selection'] }))).toEqual(['two', 'one'])
  })

  it('came back one step older without `syncFilter`, and would not come back with `ignore`', () => {
    expect(selections(withReduxUndo({ filter }))).toEqual(['one', ''])
    expect(selections(withRetrace({ ignore: selected }))).toEqual(['three', 'three'])
  })

  it('keeps redo', () => {
    for (const app of [withReduxUndo({ filter }), withRetrace({ follow: ['doc.selection'] })])
      expect(play(app, selected('one'), typed('a'), UNDO, selected('two'), REDO)).toMatchObject({
        text: 'a',
        selection: 'one',
      })
  })
})

it('makes no step of a hover with `exclude`, and no longer takes it back', () => {
  const script = [typed('a'), hovered('one'), typed('b'), hovered('two'), UNDO, UNDO]
  const theirs = withReduxUndo({ filter: excludeAction(hovered.type) })
  expect(play(theirs, ...script)).toMatchObject({ text: '', hover: '' })
  expect(play(withRetrace({ exclude: ['doc.hover'] }), ...script)).toMatchObject({ text: '', hover: 'two' })
})

describe('a drag', () => {
  const merge = { by: ({ type }) => (type === 'doc/dragged' || type === 'doc/dropped' ? 'drag' : undefined) }
  const drag = (...xs) => [...xs.map(dragged), dropped(), { ours: endStep() }]
  const places = (app) => (play(app, ...drag(4, 12, 19), ...drag(26, 40)), rewind(app, 'x'))

  it('is one step with `merge` and `endStep`', () => {
    expect(places(withReduxUndo({ filter: excludeAction(dragged.type) }))).toEqual([20, 0])
    expect(places(withRetrace({ merge }))).toEqual([20, 0])
  })

  it('could not be undone with `ignore`', () => {
    const app = withRetrace({ ignore: dragged })
    expect(play(app, ...drag(4, 12, 20), UNDO).x).toBe(20)
  })
})

describe('a timer', () => {
  let time = 0
  const now = () => time

  function texts(app) {
    const times = { a: 1000, b: 1200, c: 1400, d: 1600, e: 1800, f: 3000, g: 3100 }
    for (const [letter, at] of Object.entries(times)) {
      time = at
      play(app, typed(letter))
    }
    return rewind(app)
  }

  function timer(restartsOnEach) {
    let last = 0
    return () => {
      const passes = time - last >= 500
      if (passes || restartsOnEach) last = time
      return passes
    }
  }

  it('that throttles is `merge.max`', () => {
    expect(texts(withReduxUndo({ filter: timer(false), syncFilter: true }))).toEqual(['abcde', 'abc', ''])
    expect(texts(withRetrace({ merge: { max: 500 }, now }))).toEqual(['abcde', 'abc', ''])
  })

  it('that waits for a pause is `merge.idle`', () => {
    expect(texts(withReduxUndo({ filter: timer(true), syncFilter: true }))).toEqual(['abcde', ''])
    expect(texts(withRetrace({ merge: { idle: 500 }, now }))).toEqual(['abcde', ''])
  })

  it('cut each burst after its first action without `syncFilter`', () => {
    expect(texts(withReduxUndo({ filter: timer(true) }))).toEqual(['a', ''])
  })
})

it('undoes a follow-up with its cause in a transaction', () => {
  const paste = (dispatch) => [typed('b'), renamed('Two letters')].forEach(dispatch)
  const ours = (dispatch) => getHistory({ dispatch }).transaction('Paste', () => paste(dispatch))
  for (const app of [withReduxUndo({ filter: excludeAction(renamed.type) }), withRetrace()])
    expect(play(app, typed('a'), { theirs: paste, ours }, UNDO)).toMatchObject({ text: 'a', title: '' })
})

it("keeps the server's change with `ignore`, where redux-undo loses it", () => {
  const script = [typed('a'), pushed('From the server'), UNDO]
  const theirs = withReduxUndo({ filter: excludeAction(pushed.type) })
  expect(play(theirs, ...script)).toMatchObject({ text: '', title: '' })
  expect(play(withRetrace({ ignore: pushed }), ...script)).toMatchObject({
    text: '',
    title: 'From the server',
  })
})

it.each([
  ['includeAction', includeAction(typed.type)],
  [
    'combineFilters',
    combineFilters(excludeAction([selected.type, hovered.type]), excludeAction(pushed.type)),
  ],
])('makes the steps of %s with an option for each kind of action', (_, filter) => {
  const script = [typed('a'), selected('one'), hovered('two'), typed('b'), pushed('Title'), typed('c')]
  const ours = withRetrace({ follow: ['doc.selection'], exclude: ['doc.hover'], ignore: pushed })
  for (const app of [withReduxUndo({ filter }), ours]) {
    play(app, ...script)
    expect(rewind(app)).toEqual(['ab', 'a', ''])
  }
})

it('needs no filter for an action that leaves the state equal', () => {
  const filter = (_, state, { present }) => JSON.stringify(state) !== JSON.stringify(present)
  for (const app of [withReduxUndo({ filter }), withRetrace()]) {
    play(app, typed('a'), typed(''), typed('b'))
    expect(rewind(app)).toEqual(['a', ''])
  }
})
