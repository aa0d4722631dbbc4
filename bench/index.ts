import { spawnSync } from 'node:child_process'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { instructions } from './instructions'
import { HEAP_LIMIT_MB, TIME_LIMIT_S } from './runner'
import { editing, hardShapes, meeting, peers, scaling, type Settings } from './sections'
import { bundleSizes } from './size'

const script = (file: string) => (): void => {
  console.log()
  if (spawnSync(process.execPath, ['--import', 'tsx', file], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1
}
const sections: Record<string, (settings: Settings) => void | Promise<void>> = {
  replay: script('bench/replay.ts'),
  persist: script('bench/persist.ts'),
  peers,
  frames: editing,
  meeting,
  shapes: hardShapes,
  scaling,
  size: bundleSizes,
  devtools: script('bench/devtools.ts'),
  hook: script('bench/devtools-hook.ts'),
  instructions,
}

const USAGE = `npm run bench -- [SECTION...] [options]

Sections (default: all): ${Object.keys(sections).join(', ')}
  --rounds N      take the median of N runs (default 5)
  --filter TEXT   only the workloads, shapes and measures whose name includes TEXT
  --data FOLDER   also type the keystroke logs (*.json.gz) in FOLDER
  --chart FILE    where to draw the chart (default .cache/bench/memory.svg)`

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '5' },
    filter: { type: 'string', default: '' },
    data: { type: 'string' },
    chart: { type: 'string', default: '.cache/bench/memory.svg' },
    help: { type: 'boolean' },
  },
})
const rounds = Number(values.rounds)
if (values.help || !(rounds >= 1) || !positionals.every((name) => Object.hasOwn(sections, name))) {
  console.log(USAGE)
  process.exit(values.help ? 0 : 2)
}
if (values.data) process.env.RETRACE_DATA = values.data

console.log(
  `Node ${process.version} on ${cpus().length} × ${cpus()[0].model}. Medians of ${rounds} runs, ` +
    `each in its own process with ${TIME_LIMIT_S} s and ${HEAP_LIMIT_MB} MB.`,
)
for (const name of positionals.length > 0 ? positionals : Object.keys(sections))
  await sections[name]({ ...values, rounds })
