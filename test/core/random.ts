import { seeded } from '../../bench/random'

/** The seeds of the property tests. SEEDS=5000 runs more of them. */
export const seeds = (count) =>
  Array.from({ length: Math.max(count, Number(process.env.SEEDS ?? 0)) }, (_, index) => index + 1)

const OBJECT_KEY = { a: 1 }

export function createRandom(seed) {
  const below = seeded(seed)
  const pick = (list) => list[below(list.length)]
  const many = (most, make) => Array.from({ length: below(most + 1) }, make)
  const shuffle = (list) => {
    const rest = [...list]
    return list.map(() => rest.splice(below(rest.length), 1)[0])
  }
  const text = (length) => Array.from({ length }, () => pick([...'ab cde😀'])).join('')
  const key = () => pick(['a', 'b', 'c', 'd', 'id', '1', '7', '__proto__', 'constructor'])

  function value(depth = 3) {
    switch (below(depth > 0 ? 9 : 3)) {
      case 0:
        return pick([null, undefined, NaN, 0, -0, true, '', 'x', Infinity])
      case 1:
        return below(4)
      case 2:
        return text(pick([2, 2, 80, 900]))
      case 3:
      case 4:
        return Object.fromEntries(many(4, () => [key(), value(depth - 1)]))
      case 5:
        return many(5, () => value(depth - 1))
      case 6:
        return many(5, () => ({ id: below(8), a: value(depth - 2) }))
      case 7:
        return new Map(many(4, () => [pick([1, '1', 'k', NaN, null, OBJECT_KEY]), value(depth - 1)]))
      default:
        return new Set(many(4, () => value(depth - 1)))
    }
  }

  function changeList(list, make, change) {
    const copy = list.slice()
    const at = below(copy.length)
    const how = below(8)
    if (how === 0) return shuffle(list)
    if (how === 1) copy.splice(below(copy.length), 0, ...copy.splice(at, 1))
    else if (how === 2) copy.splice(at, below(3), ...many(2, make))
    else if (how === 3 || !copy.length) copy.push(make())
    else copy[at] = change(copy[at])
    return below(4) ? copy : changeList(copy, make, change)
  }

  /** A copy with a small change somewhere, sharing all else. */
  function change(old) {
    const changeEntries = (entries) =>
      changeList(
        entries,
        () => [key(), value(2)],
        ([name, inner]) => [name, change(inner)],
      )
    if (below(12) === 0) return value()
    if (typeof old === 'string' && old.length > 10) {
      const at = below(old.length)
      const edited = old.slice(0, at) + text(below(20)) + old.slice(at + below(20))
      return below(2) ? edited : change(edited)
    }
    if (old instanceof Map) return new Map(changeEntries([...old]))
    if (old instanceof Set) return new Set(changeList([...old], () => value(1), change))
    if (Array.isArray(old)) {
      const list = changeList(old, () => value(2), change)
      if (below(10) === 0) delete list[below(list.length)]
      return list
    }
    return old && typeof old === 'object' ? Object.fromEntries(changeEntries(Object.entries(old))) : value()
  }

  return { below, pick, many, shuffle, value, change }
}
