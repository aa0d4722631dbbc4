// What a team sees in CI: the command, and `toReplay` in Vitest and Jest.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { combineReducers } from 'redux'
import { matchers } from 'redux-retrace/testing'
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest'
import { counting, increment, Money, set, setting, traceOf } from './app'
import { project, root } from './project'

expect.extend(matchers)

const { path, read, write, build, buildCommand, node, retrace } = project()
const noop = { type: 'noop' }
const lineOf = (text, part) => text.split('\n').findIndex((line) => line.includes(part)) + 1
const counted = (by, times = 1) => traceOf(counting(by), [noop, ...Array(times).fill(increment)])

beforeAll(() => {
  buildCommand()
  build("export * from './middleware/entries/testing'", 'testing.cjs', { format: 'cjs' })
  write({
    'app.cjs': `
      exports.reducer = (state = { count: 0 }, { type }) => type === 'increment' ? { ...state, count: state.count + 2 } : state
      exports.stamping = (state = {}, { type, payload }) => type === 'set' ? { ...payload, at: Math.random() } : state
      exports.migrate = ({ total, ...rest }) => ({ ...rest, count: total })`,
  })
})
afterEach(() => void vi.unstubAllEnvs())

describe.concurrent('the command', () => {
  it("annotates the entry's line under GitHub Actions, where an action's text stays text", async () => {
    const text = '100%0A\n::warning::a\r##[error]b'
    const file = traceOf(counting(), [noop, { ...increment, text }])
    write({ 'web/a, b.trace.json': file })
    const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: path('') }
    const args = [path('built/cli.js'), 'replay', '.', '--reducer', '../app.cjs']
    const [plain, json] = await Promise.all(
      [args, [...args, '--json']].map((args) => node(args, path('web'), env)),
    )
    const line = lineOf(file, 'increment')
    expect(plain.stdout).toContain(`FAILED    a, b.trace.json:${line} (`)
    expect(JSON.parse(json.stdout).files).toMatchObject([{ line, action: { text } }])
    for (const { stdout, stderr } of [plain, json]) {
      const [annotation, ...others] = `${stdout}${stderr}`
        .split(/[\r\n]/)
        .filter((line) => /^\s*::|##\[/.test(line))
      expect(annotation).toContain(`::error file=web/a%2C b.trace.json,line=${line},title=retrace::Entry 1 `)
      expect(annotation).toContain(
        String.raw`%0A  action:   {type: "increment", text: "100%250A\n::warning::a\r##\u005berror]b"}%0A`,
      )
      expect(others).toEqual([])
    }
  })

  it('takes --generated, and prints what it could not compare', async () => {
    const stamped = (state = {}, action) => (action.type === 'set' ? { ...action.payload, at: 0.5 } : state)
    write({ 'stamped.json': traceOf(stamped, [set({ total: new Money(1) })]) })
    const args = ['replay', 'stamped.json', '--reducer', 'app.cjs#stamping']
    const [without, given] = await Promise.all([retrace(...args), retrace(...args, '--generated')])
    expect(without).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/`--generated`.*\n\n1 file: 1 failed.\n$/),
    })
    expect(given).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^ok .* \(2 entries, 1 unchecked\)/),
    })
  })

  it('takes the change in examples/ci from failure to update', async () => {
    cpSync(join(root, 'examples/ci/traces'), path('example'), { recursive: true })
    const args = ['replay', 'example', '--reducer', join(root, 'examples/ci/changed.ts')]
    const failing = await retrace(...args)
    const shown = /```text\n([^]*?)```/.exec(readFileSync(join(root, 'examples/ci/README.md'), 'utf8'))[1]
    expect(failing.status).toBe(1)
    expect(failing.stdout.replaceAll(/example[\\/]/g, 'examples/ci/traces/')).toContain(shown)
    expect((await retrace(...args, '--update')).stdout).toContain('2 files: 2 updated.')
    expect(read('example/delete-and-undo.trace.json')).toMatch(/retrace.undo.*"totalVotes"\],"from":1,"to":0/)
  })

  it('migrates all files or none', async () => {
    const totalling = (state = { total: 5 }, { type }) =>
      type === 'increment' ? { total: state.total + 1 } : state
    const file = traceOf(totalling, [increment])
    write({ 'old/a.trace.json': file, 'cut.json': file.slice(0, 99) })
    const args = ['--reducer', 'app.cjs', '--migrate', 'app.cjs']
    const [alone, failing] = await Promise.all([
      retrace('replay', 'old', ...args),
      retrace('replay', 'old', 'cut.json', ...args, '--update'),
    ])
    expect(alone).toMatchObject({ status: 2, stderr: expect.stringContaining('needs --update') })
    expect(failing).toMatchObject({ status: 2, stdout: expect.stringContaining('all files or none') })
    expect(read('old/a.trace.json')).toBe(file)
    expect(await retrace('replay', 'old', ...args, '--update')).toMatchObject({ status: 0 })
    expect(read('old/a.trace.json')).toContain('"path":["count"],"from":5,"to":7')
  })
})

describe('toReplay', () => {
  /** Not through `expect`, whose `-u` would update these files. */
  const toReplay = (reducer, name, runner = {}) => matchers.toReplay.call(runner, reducer, name)
  const updating = { snapshotState: { snapshotUpdateState: 'all' } }

  beforeAll(() => {
    write({
      'all/a.trace.json': counted(1),
      'all/b.trace.json': counted(2),
      'all/[id]/c.trace.json': counted(1, 2),
      'all/node_modules/d.trace.json': 'broken',
      'all/.cache/e.trace.json': 'broken',
    })
    mkdirSync(path('empty'))
    symlinkSync(path('all'), path('all/[id]/loop'), 'junction')
  })

  it.each([
    ['all', '2 of 3'],
    ['all/**/*.json', '2 of 3'],
    ['all/{a,b}.trace.json', '1 of 2'],
    ['a*/*.json', '1 of 2'],
  ])('takes %s, and reports every file that fails', (pattern, count) => {
    for (const name of [path(pattern), pathToFileURL(path(pattern))]) {
      const message = toReplay(counting(2), name).message()
      expect(message).toContain(`${count} traces do not replay.`)
      expect(message.match(/does not replay. Entry 1/g)).toHaveLength(parseInt(count))
      expect(message).toContain(`entry:    ${path('all/a.trace.json')}:${lineOf(counted(1), 'increment')}\n`)
    }
  })

  it('fails for a pattern that matches nothing, also after .not', () => {
    expect(() => expect(counting()).not.toReplay(path('empty'))).toThrow('there is no *.trace.json in')
    expect(() => expect(counting()).not.toReplay('{none,nil}/*.json')).toThrow('no file matches')
  })

  it('annotates under GitHub Actions, and does neither that nor an update after .not', () => {
    vi.stubEnv('GITHUB_ACTIONS', 'true').stubEnv('GITHUB_WORKSPACE', path(''))
    const print = vi.spyOn(process.stdout, 'write').mockReturnValue(true)
    for (const runner of [{ ...updating, isNot: true }, {}])
      toReplay(counting(2), path('all/a.trace.json'), runner)
    const { calls } = print.mock
    print.mockRestore()
    expect(calls).toEqual([[expect.stringMatching(/^\n::error file=all\/a.trace.json,line=\d+,.*\n$/)]])
    expect(read('all/a.trace.json')).toBe(counted(1))
  })

  it('fails under -u where an update refuses', () => {
    const { pass, message } = toReplay(setting({ count: 0 }), path('all/a.trace.json'), updating)
    expect([pass, message()]).toEqual([false, expect.stringMatching(/would test nothing: increment. [^`]*$/)])
  })

  it('names the slice, also one inside another', () => {
    const root = (by) => combineReducers({ ui: setting({}), doc: combineReducers({ counter: counting(by) }) })
    expect(toReplay(root(2), traceOf(root(1), [increment])).message()).toContain('slice:    doc.counter\n')
  })

  it.concurrent.each([
    ['vitest', ['vitest/vitest.mjs', 'run', '--globals', '--pool', 'threads']],
    ['jest', ['jest/bin/jest.js', '--runInBand', '--no-watchman']],
  ])('updates its files under %s -u', async (runner, [bin, ...args]) => {
    write({
      [`${runner}/package.json`]: '{ "jest": { "transform": {}, "cacheDirectory": "<rootDir>/cache" } }',
      [`${runner}/traces/a.trace.json`]: counted(1),
      [`${runner}/app.test.js`]: `
        expect.extend(require('../built/testing.cjs').matchers)
        test('replays', () => expect(require('../app.cjs').reducer).toReplay('traces'))`,
    })
    const { status } = await node([path(`node_modules/${bin}`), ...args, '-u'], path(runner))
    expect([status, read(`${runner}/traces/a.trace.json`)]).toEqual([0, counted(2)])
  })
})
