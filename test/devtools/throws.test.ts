import { withHistory } from 'redux-retrace'
import { parseTrace, replay, startTrace } from 'redux-retrace/trace'
import { describe, expect, it } from 'vitest'
import { setUp, trace } from './page'
import { reducer } from './reducer'

const quiet = { ...trace, filter: '-retrace/' }

function failed(options = {}, action = { type: 'fail' }) {
  const made = setUp(options)
  const tracing = startTrace(made.store)
  made.type('a')
  expect(() => made.dispatch(action)).toThrow()
  made.type('b')
  return { ...made, tracing, row: made.panel.list(quiet).rows[1] }
}

describe('an action whose reducer throws', () => {
  it('gets a marked row, with the error and the place where it was thrown', () => {
    const { panel, row } = failed()
    const failure = { kind: 'threw', text: 'Error: the reducer failed' }
    expect(row).toMatchObject({ label: 'fail', failure })
    expect(panel.tree({ ...trace, row })).toMatchObject({ failure, nodes: [] })
    expect(panel.lines({ ...trace, row, tab: 'caller' })[1]).toMatch(/reducer\.ts/)
  })

  it('is never folded into a run that went well, and tells no secret', () => {
    const picky = (state, action) => {
      if (action.password) throw `${action.password} is wrong`
      return reducer(state, action)
    }
    const options = { reducer: picky, devtools: { redact: ['password'] } }
    const { panel, row } = failed(options, { type: 'type', password: 'hunter2' })
    expect(row.failure.text).toBe('[redacted] is wrong')
    expect(panel.labels({ ...quiet, fold: true })).toEqual(['type', 'type', 'type'])
  })

  it('leaves a trace that replays, and is no entry of startTrace', () => {
    const { panel, tracing } = failed()
    expect(replay(parseTrace(panel.export('trace')), reducer)).toMatchObject({ ok: true, unchecked: 1 })
    expect(tracing.export()).not.toContain('fail')
  })

  it('runs again once the reducer is mended', () => {
    const { panel, store, row } = failed()
    panel.call('whatIf', { change: 'rerun' })
    expect(panel.summary().trace.whatIf).toEqual({ skipped: 0 })
    store.replaceReducer(
      withHistory((state, action) =>
        reducer(state, action.type === 'fail' ? { type: 'type', payload: '!' } : action),
      ),
    )
    panel.call('whatIf', { change: 'rerun' })
    expect(panel.summary().trace.whatIf.differs).toEqual({ id: row.id, label: 'fail', path: ['text'] })
    expect(panel.lines({ ...trace, tab: 'state' })).toContain('  text: "a!b"')
  })
})
