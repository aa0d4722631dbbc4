// Runs one job in a process of its own, and prints its figures as JSON.
import { frames } from './frames'
import { editUndoRedo, measure } from './measure'
import { meetings } from './meeting'
import { scalings } from './scaling'
import { shapes } from './shapes'
import { endTurn } from './turn'
import { mainWorkloads } from './workloads'

export type Job =
  | { kind: 'workload'; name: string; system: string; limit: number | null }
  | { kind: 'shape'; name: string; system: string; size: number }
  | { kind: 'steps'; name: string; size: number; steps: number }
  | { kind: 'scaling'; name: string }

async function run(job: Job): Promise<object> {
  if (job.kind === 'scaling')
    return { ratio: await { ...scalings, ...frames, ...meetings }[job.name].measure() }
  if (job.kind === 'shape') return measure(job.system, () => shapes[job.name].create(job.size), Infinity)
  if (job.kind === 'steps') return editUndoRedo(shapes[job.name].create(job.size), job.steps)
  const { create } = mainWorkloads(process.env.RETRACE_DATA).find(({ name }) => name === job.name)!
  return measure(job.system, create, job.limit ?? Infinity)
}

endTurn()
void run(JSON.parse(process.argv[2])).then((figures) => console.log(JSON.stringify(figures)))
