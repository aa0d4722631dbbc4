// The three-way merge on its own. What it means for users is in unrecorded.test.ts.
import { expect, it } from 'vitest'
import { merge } from '../../middleware/delta'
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
