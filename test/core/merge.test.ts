// The three-way merge on its own. What it means for users is in unrecorded.test.ts.
import { expect, it } from 'vitest'
import { commute, diff, merge, patch } from '../../middleware/delta'
import { deepFreeze, exact } from './helpers'
import { createRandom, seeds } from './random'

const letters = (...words) => merge(...words.map((word) => [...word])).join('')

it.each([
  ['both insert', 'ac', 'acx', 'abc', 'abcx'],
  ['both insert the same', 'a', 'ab', 'ab', 'ab'],
  ['both remove', 'abc', 'bc', 'ab', 'b'],
  ['ours removes the neighbour of an insertion', 'abd', 'ad', 'abcd', 'acd'],
  ['ours removes what theirs moves', 'abcd', 'abc', 'dabc', 'abc'],
  ['each moves another item', 'abcde', 'bcdea', 'adbce', 'dbcea'],
  ['both move the same item', 'abcde', 'bcdea', 'bcade', 'bcdea'],
])('merges lists where %s', (_, base, ours, theirs, expected) => {
  expect(letters(base, ours, theirs)).toBe(expected)
})

it('lists each conflict by its path', () => {
  const conflicts = []
  const state = (n, m) => ({ list: [{ id: 1, n }], map: new Map([[7, n]]), m })
  expect(merge(state(0, 0), state(1, 0), state(2, 2), undefined, conflicts)).toEqual(state(1, 2))
  expect(conflicts).toEqual([
    ['list', 0, 'n'],
    ['map', 7],
  ])
})

it('gives the one side that changed, even where the other is a copy, and mutates nothing', () => {
  for (const seed of seeds(300)) {
    const random = createRandom(seed)
    const [base, copy] = [random.value(), createRandom(seed).value()].map(deepFreeze)
    const changed = deepFreeze(random.change(random.change(base)))
    const conflicts = []
    expect(exact(merge(base, copy, changed, undefined, conflicts)), `seed ${seed}`).toBe(exact(changed))
    expect(exact(merge(base, changed, copy, undefined, conflicts)), `seed ${seed}`).toBe(exact(changed))
    expect(conflicts, `seed ${seed}`).toEqual([])
  }
})

it('is what shifting one change past another comes to, wherever that is possible', () => {
  let shifts = 0
  for (const seed of seeds(3000)) {
    const random = createRandom(seed)
    let lastId = 0
    const newItem = () => ({ id: random.pick([`k${++lastId}`, 500 - lastId * random.pick([7, -7])]), n: 0 })
    const change = (items) => {
      const at = random.below(items.length)
      const edited = random.below(3)
        ? items.toSpliced(at, random.below(2), ...random.many(1, newItem))
        : items.map((item, index) => (index === at ? { ...item, n: ++lastId } : item))
      return random.below(3) ? edited : change(edited)
    }
    const shaped = random.pick([
      (items) => items,
      (items) => Object.fromEntries(items.map((item) => [item.id, item])),
    ])
    const start = random.many(8, newItem)
    const [base, ours, theirs] = [start, change(start), change(start)].map(shaped)
    const backwards = seed % 2 === 0
    const [first, second] = backwards
      ? [diff(base, ours), diff(theirs, base)]
      : [diff(ours, base), diff(base, theirs)]
    const swapped = first && second && commute(first, second, backwards, {})
    if (!swapped) continue
    shifts++
    const conflicts = []
    const shifted = patch(ours, [swapped[0]], backwards)
    expect([exact(shifted), conflicts], `seed ${seed}`).toEqual([
      exact(merge(base, ours, theirs, {}, conflicts)),
      [],
    ])
    expect(exact(patch(shifted, [swapped[0]], !backwards)), `seed ${seed}`).toBe(exact(ours))
    expect(exact(patch(shifted, [swapped[1]], backwards)), `seed ${seed}`).toBe(exact(theirs))
  }
  expect(shifts).toBeGreaterThan(500)
})

it('takes a copy of the last item in front for a new item, and not for a move', () => {
  expect(merge([...'ba'], [...'aba'], [...'bc'])).toEqual([...'abc'])
})
