// What the core and the peers add to a production bundle, and which parts of the core that is made of.
import { bundleOf, bundleSize, CORE, SET_UP } from '../scripts/bundleSize'
import { against, print, table } from './format'

const TARGET = 28_000

/** A file belongs to the first that it matches. */
const PARTS: Record<string, RegExp> = {
  'Diff and patch': /delta\/(diff|patch|align|keys|text|order|reshape|listing|sites|values|types|codecs)\./,
  'Merging with unrecorded changes: identity, text, grids, `rekey`': /delta\/(?!weight)|rekey/,
  'The tree of steps, `maxBytes` and `repair`': /record\/|weight|repair/,
  'The journal, checkpoints, queues, transactions and commands': /journal\/|work\//,
  'Stacks, paths, moves and signals': /history\//,
  'The driver, the handle and checks of options': /./,
}

const bytes = (count: number): string => Math.round(count).toLocaleString('en')

export function bundleSizes(): void {
  const core = bundleSize(CORE, 'redux-retrace')
  print(
    'Size',
    table(
      ['Bundle', 'Bytes'],
      [
        ['The core', against(core, TARGET, bytes)],
        ['The core without `getHistory`', bytes(bundleSize(SET_UP, 'redux-retrace'))],
        ['travels', bytes(bundleSize('createTravels', 'travels'))],
        ['redux-undo', bytes(bundleSize('default, ActionCreators', 'redux-undo'))],
      ],
    ),
  )

  const bundle = bundleOf({ './middleware': CORE })
  const partOf = (file: string): string | undefined =>
    Object.keys(PARTS).find((name) => PARTS[name].test(file))
  const rows = Object.keys(PARTS).map((name) => {
    const minified = bundle.inputs.reduce(
      (sum, file) => sum + (partOf(file) === name ? bundle.bytes(file) : 0),
      0,
    )
    return [name, bytes((core * minified) / bundle.code.length)]
  })
  print('The core, by each part’s share of the minified code', table(['Part', 'Bytes'], rows))
}
