#!/usr/bin/env node
// The `retrace` command.
import { createRequire } from 'node:module'
import { parseArgs } from 'node:util'
import { fail } from '../base'
import { messageOf, printValue, type Codecs } from '../files'
import { findFiles } from '../testing'
import { Loader } from './load'
import { replayFiles } from './replay'
import { show } from './show'
import { print, UNUSABLE } from './terminal'

const HELP = `Usage:
  retrace replay FILE... --reducer MODULE[#export] [options]
  retrace show FILE

replay runs traces through a reducer, and reports the first action that it treats differently.
show prints a trace, a history or a Redux DevTools export.
A FILE may be a folder of *.trace.json files, or a glob in quotes, such as "traces/**/*.json".

Options:
  -r, --reducer MODULE[#export]  The root reducer, in TypeScript or JavaScript. Without #export:
                                 the default export, else "reducer", else "rootReducer".
  -u, --update                   Rewrite the expectations from what the reducer does now. A Redux
                                 DevTools export is kept, and gets a NAME.trace.json beside it.
      --migrate MODULE[#export]  With --update: a function that brings a trace's starting state to
                                 today's shape (default or "migrate").
      --generated                Match the ids and times that the reducer makes up to the recorded
                                 ones, and compare all else.
      --ignore PATH              Do not compare this path; * stands for any key, as in
                                 "todos.*.updatedAt". May be repeated.
      --json                     Print the result of replay as JSON.
      --codecs MODULE[#export]   The codecs that the files were written with (default or "codecs").
      --tsconfig FILE            For path aliases. Default: the nearest to the reducer.
  -h, --help
  -v, --version

Exit status: 0 if all match, 1 on a difference, 2 on unusable input.`

const OPTIONS = {
  reducer: { type: 'string', short: 'r' },
  update: { type: 'boolean', short: 'u' },
  migrate: { type: 'string' },
  generated: { type: 'boolean' },
  ignore: { type: 'string', multiple: true },
  json: { type: 'boolean' },
  codecs: { type: 'string' },
  tsconfig: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

function misuse(cause: string): never {
  fail(`${cause} See \`retrace --help\`.`)
}

function parse() {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true })
  } catch (error) {
    misuse(`${messageOf(error).split(/\.\s/)[0]}.`)
  }
}

async function main(): Promise<number> {
  const { values, positionals } = parse()
  const [command, ...patterns] = positionals
  if (values.help || command === 'help') return (print(HELP), 0)
  if (values.version) return (print(createRequire(import.meta.url)('redux-retrace/package.json').version), 0)
  if (command === undefined) return (print(HELP, process.stderr), UNUSABLE)
  if (command !== 'replay' && command !== 'show') misuse(`there is no command ${printValue(command)}.`)
  if (patterns.length === 0) misuse(`${command} needs a file.`)
  const loader = new Loader(values.tsconfig)
  const codecs = async (): Promise<Codecs | undefined> =>
    values.codecs === undefined ? undefined : loader.codecs(values.codecs)

  if (command === 'show') {
    const extra = Object.keys(values).find((name) => name !== 'codecs' && name !== 'tsconfig')
    if (extra) misuse(`show has no option --${extra}.`)
    show(findFiles(patterns), await codecs())
    return 0
  }
  if (!values.reducer) misuse('replay needs a reducer, as in `--reducer src/reducer.ts`.')
  if (values.migrate !== undefined && !values.update) misuse('--migrate changes files, so it needs --update.')
  const ignore = values.ignore ?? []
  const broken = ignore.find((path) => path.split('.').includes(''))
  if (broken !== undefined) misuse(`--ignore takes a path such as "ui.zoom", but got ${printValue(broken)}.`)
  const files = findFiles(patterns)
  // What the app's code logs must not end up in the JSON.
  if (values.json) globalThis.console = new console.Console(process.stderr)
  const reducer = await loader.reducer(values.reducer)
  return replayFiles(files, reducer, {
    ignore,
    codecs: await codecs(),
    generated: values.generated,
    update: values.update ? 'all' : undefined,
    migrate: values.migrate === undefined ? undefined : await loader.migration(values.migrate),
    json: values.json,
  })
}

// Node has this from 20.16 on.
process.getBuiltinModule ??= createRequire(import.meta.url)
// As when the output is piped to `head`.
process.stdout.on('error', () => {})
// A module whose top-level await never ends lets Node exit by itself, and that is no pass.
process.exitCode = UNUSABLE

void main()
  .catch((error: unknown) => {
    const message = messageOf(error)
    print(`retrace: ${message}`, process.stderr)
    if (process.argv.includes('--json'))
      print(JSON.stringify({ ok: false, error: message, files: [] }, null, 2))
    return UNUSABLE
  })
  // The app's modules may have left timers running.
  .then((status) => process.stderr.write('', () => process.stdout.write('', () => process.exit(status))))
