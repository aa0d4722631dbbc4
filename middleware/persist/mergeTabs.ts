// The merge of two tabs' states. It is that of a move, but neither side is a step that may give way.
import {
  buildKeyed,
  buildList,
  closed,
  diff,
  get,
  isList,
  itemsOf,
  keyOf,
  keysOf,
  kindOf,
  MAX_DEPTH,
  merge,
  NONE,
  opened,
  type DeltaOptions,
} from '../delta'

type Trio = [base: unknown, ours: unknown, theirs: unknown]

/**
 * Where both changed one value, ours stands, even against its removal. What both add at one place comes in the order
 * that `isOursFirst` says. Tabs must agree on that, or each would take the other's order for a move.
 */
export function mergeTabs(
  trio: Trio,
  isOursFirst: boolean,
  options: DeltaOptions,
): { state: unknown; conflicts: unknown[][] } {
  const [base, ours, theirs] = trio
  const conflicts: unknown[][] = []
  const state = merge(base, ours, theirs, options, conflicts)
  if (conflicts.length === 0)
    return { state: isOursFirst ? merge(base, theirs, ours, options) : state, conflicts }
  const keys = new Set(
    conflicts.flatMap((path) => [String(path.at(-1)), String(keyOf(valueAt(ours, path, options), options))]),
  )
  const rescued = withoutEdited(trio, keys, options)
  return { state: rescued === base ? state : merge(rescued, ours, theirs, options), conflicts }
}

function valueAt(state: unknown, path: unknown[], { codecs }: DeltaOptions): unknown {
  return path.reduce((value, key) => {
    const data = opened(value, codecs) as object
    return isList(kindOf(data)) ? itemsOf(data)[key as number] : kindOf(data) && get(data, key)
  }, state)
}

/**
 * The base without the objects under `keys` that they removed and we edited, and without the ids of those that they
 * took out of a list. To a merge from that base, we have added them.
 */
function withoutEdited(trio: Trio, keys: Set<string>, options: DeltaOptions): unknown {
  const { codecs } = options
  const rescued = new Set<string>()
  const nameOf = (item: unknown): unknown => keyOf(item, options) ?? item

  function visit(trio: Trio, depth: number): unknown {
    const [base, ours, theirs] = trio.map((value) => opened(value, codecs)) as object[]
    const kind = kindOf(base)
    if (base === theirs || !kind || kind !== kindOf(ours) || kind !== kindOf(theirs) || depth > MAX_DEPTH)
      return trio[0]
    const byName = (container: object): object =>
      isList(kind) ? new Map(itemsOf(container).map((item) => [nameOf(item), item])) : container
    const [here, there] = [byName(ours), byName(theirs)]
    const names = isList(kind) ? itemsOf(base).map(nameOf) : keysOf(base)
    const old = isList(kind) ? itemsOf(base) : names.map((name) => get(base, name))
    const values = old.map((value, at) => {
      const [name, mine, other] = [names[at], get(here, names[at]), get(there, names[at])]
      if (name === value && isList(kind))
        return other === NONE && !kindOf(value) && rescued.has(String(name)) ? NONE : value
      const isRemoved = kindOf(opened(mine, codecs)) && !kindOf(opened(other, codecs))
      if (!isRemoved || !keys.has(String(name)) || !diff(value, mine, options))
        return visit([value, mine, other], depth + 1)
      rescued.add(String(name))
      return other
    })
    if (values.every((value, at) => Object.is(value, old[at]))) return trio[0]
    const isLeft = (_: unknown, at: number): boolean => values[at] !== NONE
    const left = values.filter(isLeft)
    let at = 0
    return closed(
      trio[0],
      isList(kind) ? buildList(base, left) : buildKeyed(base, names.filter(isLeft), () => left[at++]),
      codecs,
    )
  }

  // A list of ids may come before its table, so the first walk only finds what there is to rescue.
  const found = visit(trio, 0)
  return rescued.size > 0 ? visit(trio, 0) : found
}
