// How the work itself grows with size. Unlike time, a count of instructions leaves out caches and page faults.
import { execFile, spawnSync } from 'node:child_process'
import { promisify } from 'node:util'
import { figure, print, table } from './format'
import { buildWorker, progress } from './runner'
import type { Settings } from './sections'
import { shapes } from './shapes'
import type { Job } from './worker'

const VALGRIND = ['--tool=callgrind', '--callgrind-out-file=/dev/null']
// No compiler, and room enough to need no collection: either would start at a different point in each run.
const NODE = ['--jitless', '--predictable', '--min-semi-space-size=512', '--max-semi-space-size=512']

export async function instructions({ filter }: Settings): Promise<void> {
  const title = 'Instructions for an edit, its undo and its redo'
  if (spawnSync('valgrind', ['--version']).error)
    return print(title, 'Skipped: install valgrind to count them.')
  const worker = buildWorker()
  const count = async (job: Job): Promise<number> => {
    const run = promisify(execFile)('valgrind', [
      ...VALGRIND,
      process.execPath,
      ...NODE,
      worker,
      JSON.stringify(job),
    ])
    run.child.stdin!.end()
    return Number(/Collected : (\d+)/.exec((await run).stderr)![1])
  }

  const rows: string[][] = []
  for (const [name, shape] of Object.entries(shapes).filter(([name]) => name.includes(filter))) {
    const counts: number[] = []
    for (const size of [shape.size, shape.size * 10]) {
      progress(`counting: ${name}, ${size}`)
      // The difference leaves out the start-up.
      const [one, three] = await Promise.all(
        [1, 3].map((steps) => count({ kind: 'steps', name, size, steps })),
      )
      counts.push((three - one) / 2)
    }
    rows.push([
      name,
      ...counts.map((each) => `${figure(each / 1e6)} M`),
      `×${(counts[1] / counts[0]).toFixed(1)}`,
    ])
  }
  print(title, table(['Shape', 'At its size', 'At ten times', 'Growth'], rows))
}
