import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import { redo, undo } from 'redux-retrace'
import { parseTrace, replay } from 'redux-retrace/trace'
import { beforeAll, describe, expect, it } from 'vitest'
import { codecs, counting, increment, Money, set, setting, traceOf } from './app'
import { project, root } from './project'

const { path, read, write, buildCommand, node, retrace } = project()
const TRACE = traceOf(counting(), [increment, increment, undo(), redo()], {}, {})
const REDUCERS = `
  import { STEP } from '@/step'
  enum Type { Increment = 'increment' }
  type Action = { type: string; payload?: object }
  const counting = (by: number) => (state = { count: 0 }, { type, payload }: Action) =>
    type === Type.Increment ? { ...state, count: state.count + by } : type === 'set' ? { ...state, ...payload } : state
  console.log('loaded')
  setInterval(() => {}, 1000)
  export default counting(STEP)
  export const slice = { reducer: counting(2) }
  export const stamping = (state: never, action: Action) => ({ ...counting(2)(state, action), at: Math.random() })
  export const codecs = { Money: { is: (value: any) => !!value?.cents, encode: (m: any) => m.cents, decode: (cents: number) => ({ cents }) } }`
const using = (name = '') => ['--reducer', `esm/src/reducer.ts${name}`]

beforeAll(() => {
  buildCommand()
  const aliases = '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }'
  for (const type of ['esm', 'cjs'])
    write({ [`${type}/src/reducer.ts`]: REDUCERS, [`${type}/src/step.ts`]: 'export const STEP: number = 1' })
  write({
    'esm/package.json': '{ "type": "module" }',
    'esm/tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    'esm/tsconfig.app.json': aliases,
    'esm/src/store.ts': 'export default document.title',
    'cjs/package.json': '{}',
    'cjs/tsconfig.json': aliases,
    'traces/a.trace.json': TRACE,
    'traces/deep/é (1) [x].trace.json.gz': gzipSync(TRACE),
  })
})

describe.concurrent('retrace replay', () => {
  it.each([
    ['esm', 'traces/**/*.json*'],
    ['cjs', 'traces'],
  ])(
    'loads a TypeScript reducer with path aliases in a package of %s, and takes %s',
    async (type, pattern) => {
      const { status, stdout, stderr } = await retrace(
        'replay',
        pattern,
        '--reducer',
        `${type}/src/reducer.ts`,
      )
      expect([status, stderr]).toEqual([0, ''])
      expect(stdout).toMatch(
        /ok +traces.a.trace.json \(7 entries\)\nok +traces.deep.é \(1\) \[x\].trace.json.gz .*\n2 files: 2 ok.\n$/,
      )
    },
  )

  it('exits 1 on a difference, and says where', async () => {
    const { status, stdout } = await retrace(
      'replay',
      'traces/deep/é (1) [x].trace.json.gz',
      ...using('#slice'),
    )
    expect(status).toBe(1)
    expect(stdout).toMatch(
      /FAILED .*gz .*\n +Entry 0 \(increment\)[^]*path: +count\n +expected: 1\n +actual: +2\n[^]*--update/,
    )
  })

  it('exits 2 on an unusable file, goes on with the others, and prints nothing but JSON', async () => {
    write({ 'cut.json': TRACE.slice(0, 150), 'actions.json': '[{"type":"increment"}]' })
    const { status, stdout } = await retrace(
      'replay',
      'cut.json',
      'none.json',
      'actions.json',
      'traces/a.trace.json',
      ...using('#slice'),
      '--json',
    )
    expect(status).toBe(2)
    expect(JSON.parse(stdout)).toMatchObject({
      ok: false,
      files: [
        { file: 'cut.json', status: 'unusable', message: expect.stringContaining('cut short') },
        { status: 'unusable', message: expect.stringContaining('no such file') },
        { status: 'no expectations' },
        { status: 'difference', index: 0, action: increment, path: ['count'], expected: 1, actual: 2 },
      ],
    })
  })

  it('takes --ignore more than once, and --codecs', async () => {
    write({ 'money.json': traceOf(setting({ count: 0, total: new Money(5) }), [increment], { codecs }) })
    const more = ['--ignore', 'count', '--ignore', 'at', '--codecs', 'esm/src/reducer.ts']
    expect((await retrace('replay', 'money.json', ...using('#stamping'), ...more)).status).toBe(0)
  })

  it('shows progress on a terminal, and clears it', async () => {
    write({ 'terminal.cjs': 'process.stderr.isTTY = true' })
    const { stderr } = await node([
      '-r',
      './terminal.cjs',
      path('built/cli.js'),
      'replay',
      'traces/a.trace.json',
      ...using(),
    ])
    expect(stderr.split('\r\x1b[K')).toEqual(expect.arrayContaining(['0/7 traces/a.trace.json']))
    expect(stderr.endsWith('\r\x1b[K')).toBe(true)
  })

  it.each([
    [['replay', 'traces/*.nothing', ...using()], 'no file matches traces/*.nothing'],
    [['replay', 'traces'], 'needs a reducer'],
    [
      ['replay', 'traces', ...using('#missing')],
      'has no export missing (it exports: codecs, default, slice, stamping)',
    ],
    [['replay', 'traces', '--reducer', 'nowhere.ts'], 'there is no module nowhere.ts'],
    [['replay', 'traces', '--reducer', 'esm/src/store.ts'], 'export the reducer from a module of its own'],
    [['replay', 'traces', '--updat'], "Unknown option '--updat'"],
    [['show', 'esm/package.json'], 'esm/package.json: cannot read the file: it is neither'],
    [[], 'Usage'],
  ])('exits 2 for %j', async (args, complaint) => {
    expect(await retrace(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(complaint) })
  })

  it('has --help and --version', async () => {
    expect(await retrace('replay', '--help')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--ignore PATH'),
    })
    expect((await retrace('--version')).stdout).toMatch(/^\d+\.\d+\.\d+/)
  })

  it('passes the traces of examples/ci', async () => {
    const args = ['replay', 'traces', '--reducer', '../whiteboard/src/reducer.ts']
    expect(await node([path('built/cli.js'), ...args], join(root, 'examples/ci'))).toMatchObject({
      status: 0,
    })
  })
})

describe.concurrent('retrace replay --update', () => {
  it('rewrites what differs, by renaming, and keeps links, permissions and gzip', async () => {
    const plain = traceOf(counting(), [increment, increment])
    const same = JSON.stringify(JSON.parse(traceOf(counting(), [{ type: 'other' }])))
    write({ 'update/real': plain, 'update/moves.json.gz': gzipSync(TRACE), 'update/same.json': same })
    symlinkSync('real', path('update/link.json'))
    chmodSync(path('update/real'), 0o600)
    const { ino } = statSync(path('update/real'))
    const { status, stdout } = await retrace('replay', 'update/*.json*', ...using('#slice'), '--update')
    expect([status, stdout]).toEqual([0, expect.stringContaining('3 files: 2 updated, 1 ok.')])
    expect(read('update/real')).toBe(traceOf(counting(2), [increment, increment]))
    expect(read('update/same.json')).toBe(same)
    expect(replay(gunzipSync(readFileSync(path('update/moves.json.gz'))), counting(2)).ok).toBe(true)
    const after = statSync(path('update/real'))
    expect([
      after.ino === ino,
      after.mode & 0o777,
      lstatSync(path('update/link.json')).isSymbolicLink(),
    ]).toEqual([false, 0o600, true])
    expect(readdirSync(path('update'))).toHaveLength(4)
  })

  it('turns a Redux DevTools export into a trace beside it, and overwrites neither', async () => {
    const original = JSON.stringify({ payload: JSON.stringify([increment]), preloadedState: '{"count":5}' })
    write({ 'state.json': original, 'taken.json': original, 'taken.trace.json': TRACE })
    const { status, stdout } = await retrace('replay', 'state.json', 'taken.json', ...using(), '--update')
    expect([status, stdout]).toEqual([
      2,
      expect.stringMatching(/state.json -> state.trace.json[^]*taken.trace.json is in the way/),
    ])
    expect([read('state.json'), read('taken.trace.json')]).toEqual([original, TRACE])
    expect(replay(read('state.trace.json'), counting())).toEqual({ ok: true, state: { count: 6 } })
  })

  it('writes nothing that would not replay, unless the path is ignored', async () => {
    const file = traceOf(
      (state = { count: 0, at: 1 }, action) => setting()(counting()(state, action), action),
      [increment, set({ pin: 'secret' })],
      { redact: ['pin'] },
    )
    write({ 'random.json': file })
    const args = ['replay', 'random.json', ...using('#stamping'), '--update']
    expect(await retrace(...args)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('Not updated'),
    })
    expect([read('random.json'), existsSync(path('random.trace.json'))]).toEqual([file, false])
    await retrace(...args, '--ignore', 'at')
    expect(parseTrace(read('random.json')).redact).toEqual(['pin'])
    expect(
      replay(read('random.json'), (state, action) => setting()(counting(2)(state, action), action)).state,
    ).toEqual({ count: 2, at: 1, pin: '[redacted]' })
  })
})

describe.concurrent('retrace show', () => {
  it("prints a trace, in which a user's text cannot steer the terminal", async () => {
    write({
      'show.json': traceOf(
        setting({ a: 1 }),
        [set({ a: '\x9b2J' }), { type: 'x\x1b[2J\nok' }],
        {},
        { track: [] },
      ),
    })
    expect((await retrace('show', 'show.json')).stdout).toBe(String.raw`show.json: a trace of 2 entries
starts from: {a: 1}
    0  set {payload: {a: "\u009b2J"}}
         a: 1 -> "\u009b2J"
    1  x\u001b[2J\u000aok
`)
  })

  it('prints a history, without needing its codecs', async () => {
    const { stdout } = await retrace('show', join(root, 'test/files/fixtures/version-1.history.json'))
    expect(stdout).toMatch(
      /stack "main": 5 steps[^]*4 {2}set \(current\)[^]*total: <Money> -> <Money>[^]*1 {2}set \(branches from 0, saved\)/,
    )
  })
})
