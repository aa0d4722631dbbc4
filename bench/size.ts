// What the core and the peers add to a production bundle, and which parts of the core that is made of.
import { bundleSize, CORE, SET_UP } from '../scripts/bundleSize'
import { print, table } from './format'

const FOR_SPEED = ['commute', 'footprint', 'listing', 'order', 'reshape', 'shortcuts', 'text', 'texts']
const FOR_WORK = [
  'calls',
  'checkpoint',
  'commands',
  'marks',
  'pending',
  'queue',
  'recordWork',
  'transaction',
  'work',
]

export function bundleSizes(): void {
  const without = (modules: string[]): number => bundleSize(CORE, './middleware', modules)
  const sizes = {
    'The core': bundleSize(CORE, 'redux-retrace'),
    'The core without `getHistory`': bundleSize(SET_UP, 'redux-retrace'),
    'The core without the modules that only save time or memory': without(FOR_SPEED),
    'The core without checkpoints, queues, transactions and commands': without(FOR_WORK),
    'The core without either': without([...FOR_SPEED, ...FOR_WORK]),
    travels: bundleSize('createTravels', 'travels'),
    'redux-undo': bundleSize('default, ActionCreators', 'redux-undo'),
  }
  const rows = Object.entries(sizes).map(([name, bytes]) => [name, bytes.toLocaleString('en')])
  print('Size', table(['Bundle', 'Bytes'], rows))
}
