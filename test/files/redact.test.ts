import { redo, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { parseTrace, replay, startTrace } from 'redux-retrace/trace'
import { describe, expect, it } from 'vitest'
import { set, setting, storeOf, traceOf } from './app'

const redact = ['password']
const SECRET = 'Zq9-Xw7!Kp+5'

const form =
  (by = 1) =>
  (state = { password: '', count: 0 }, { type, payload }) => {
    if (type === 'setPassword') return { ...state, password: payload }
    if (type === 'typed') return { ...state, password: state.password + payload }
    if (type === 'field') return { ...state, [payload.name]: payload.value }
    if (type === 'header')
      return { ...state, header: `Basic ${state.password}`, seen: { [state.password]: true } }
    if (type === 'rate') return { ...state, strength: state.password.length * 7, password: '' }
    return type === 'increment' ? { ...state, count: state.count + by } : setting()(state, { type, payload })
  }

class Login {
  constructor(password) {
    this.password = password
  }
}
const codecs = {
  Login: {
    is: (value) => value instanceof Login,
    encode: (login) => ({ ...login }),
    decode: (data) => new Login(data.password),
  },
}
const long = 'filler '.repeat(20)
const entered = { type: 'setPassword', payload: SECRET }

describe.each([
  [
    'under its key, at any depth',
    [set({ users: [{ password: SECRET }], map: new Map([['password', SECRET]]) })],
  ],
  ['as a bare payload', [entered]],
  ['by the name of its field', [{ type: 'field', payload: { name: 'password', value: SECRET } }]],
  ['typed letter by letter', [...SECRET].map((payload) => ({ type: 'typed', payload }))],
  [
    'growing in an input',
    [...SECRET].map((_, at) => ({ type: 'setPassword', payload: SECRET.slice(0, at + 1) })),
  ],
  ['as an edit of a long string', [set({ password: long }), set({ password: long + SECRET })]],
  ['in what a move restores', [entered, set({ password: '' }), undo(), undo(), redo()]],
  ['copied into a string and a key', [entered, { type: 'header' }]],
  ['in an action before it is known', [{ type: 'note', payload: `it is ${SECRET}!` }, entered]],
  ['used to work something out', [entered, { type: 'rate' }]],
  ['inside an object', [set({ password: { parts: [SECRET] } }), set({ other: SECRET })]],
  ['in an error', [set({ error: Object.assign(new Error(`bad ${SECRET}`), { password: SECRET }) })]],
  ["in a codec's data", [set({ login: new Login(SECRET) })]],
  ['in a cycle', [set({ loop: ((loop) => Object.assign(loop, { loop }))({ password: SECRET }) })]],
])('a secret %s', (_, actions) => {
  const pieces = /Zq9|Xw7|!Kp|"[ZqXwK]"/

  it('is in no trace, which still replays and still catches a fault', () => {
    const all = [...actions, { type: 'increment' }]
    expect(traceOf(form(), all, { codecs })).toMatch(pieces)
    const file = traceOf(form(), all, { redact, codecs })
    expect(file).not.toMatch(pieces)
    expect(replay(file, form(), { codecs }).ok).toBe(true)
    expect(replay(file, form(2), { codecs })).toMatchObject({ ok: false, path: ['count'] })
  })

  it('is in no history, which still imports', () => {
    const store = storeOf(form(), {
      label: ({ payload }) => (payload === SECRET ? `Set ${payload}` : 'Edit'),
    })
    actions.forEach(store.dispatch)
    const file = exportHistory(store, { redact, codecs })
    expect(file).not.toMatch(pieces)
    const other = storeOf(form())
    importHistory(other, file, { codecs })
    expect(other.history.status().length).toBe(store.history.status().length)
  })
})

it('hides a secret that has folded into the starting state, and leaves the store its own', () => {
  const store = storeOf(form(), { track: [] })
  const tracing = startTrace(store, { redact, limit: 1 })
  for (const action of [entered, { type: 'header' }, set({ password: '' }), { type: 'increment' }])
    store.dispatch(action)
  expect(parseTrace(tracing.export()).initialState).toMatchObject({ header: 'Basic [redacted]' })
  expect(store.getState().header).toBe(`Basic ${SECRET}`)
})

it('leaves unchecked only the entries that need the secret', () => {
  const file = traceOf(form(), [entered, { type: 'header' }, { type: 'rate' }], { redact }, { track: [] })
  expect(parseTrace(file).entries.map(({ unchecked }) => !!unchecked)).toEqual([false, false, true])
})

it('hides numbers and URLs too', () => {
  const actions = [
    { type: 'setPassword', payload: 739154 },
    set({ url: new URL('https://example.com/?password=Zq9Xw7') }),
  ]
  expect(traceOf(form(), actions, { redact })).not.toMatch(/739154|Zq9/)
})

it('comes to an end with an action whose getters do not', () => {
  const endless = () => ({
    get left() {
      return endless()
    },
    get right() {
      return endless()
    },
  })
  const file = traceOf(form(), [{ ...entered, meta: endless() }], { redact })
  expect(parseTrace(file).entries[0].action.payload).toBe('[redacted]')
})

it('hides thousands of secrets that start alike, also as keys, in a file that grows only with their number', () => {
  const names = Array.from({ length: 10_000 }, (_, index) => `user${index}@example.com`)
  const users = Object.fromEntries(names.map((password) => [password, { password }]))
  const file = traceOf(form(), [set({ users })], { redact })
  expect(file).not.toContain('@example')
  expect(file.length).toBeLessThan(names.length * 200)
  expect(Object.keys(replay(file, form()).state.users)).toHaveLength(names.length)
})
