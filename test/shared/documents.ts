// Eight kinds of document for two people to work in. Each gives random changes that suit any of its states, and
// reads a state as facts, such as `at a: doing`. Reading it fails if an item is there twice, or an id dangles.
import { createEntityAdapter } from '@reduxjs/toolkit'

class Facts extends Map {
  add(item, fields = {}) {
    if (this.has(`has ${item}`)) throw new Error(`${item} is there twice`)
    this.set(`has ${item}`, true)
    for (const [field, value] of Object.entries(fields)) this.set(`${field} ${item}`, value)
    return this
  }
}

function expectSame(ids, table) {
  const [listed, filed] = [ids.map(String).sort(), Object.keys(table).sort()].map(String)
  if (listed !== filed) throw new Error(`the ids are ${listed}, but the table has ${filed}`)
}

const card = (id) => ({ id, title: 'new', note: 'new' })
const without = (list, id) => list.filter((item) => (item.id ?? item) !== id)
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]))

/** What one change needs, drawn beforehand so that it does the same each time it is run. */
const drawn = ({ pick, below }, ids, fresh) => ({
  id: pick(ids),
  at: below(5),
  changes: { [pick(['title', 'note'])]: `v${fresh}` },
})

const adapted = (adapter, options?) => ({
  options,
  start: adapter.addMany(adapter.getInitialState(), [...'abcd'].map(card)),
  read({ ids, entities }) {
    expectSame(ids, entities)
    if (options && ids.some((id, at) => at > 0 && compare(entities[ids[at - 1]], entities[id]) > 0))
      throw new Error(`${ids} is not sorted`)
    return ids.reduce((facts, id) => facts.add(id, entities[id]), new Facts())
  },
  change(random, state, fresh) {
    const { id, changes } = drawn(random, state.ids, fresh)
    const title = `${random.below(10)}${fresh}`
    return random.pick([
      (state) => adapter.addOne(state, { ...card(`n${fresh}`), title }),
      (state) => adapter.removeOne(state, id),
      (state) => adapter.updateOne(state, { id, changes }),
      (state) => adapter.updateOne(state, { id, changes: { title } }),
    ])
  },
})

const compare = (a, b) => a.title.localeCompare(b.title)
const sorted = createEntityAdapter({ sortComparer: compare })

const COLUMNS = ['todo', 'doing', 'done']

const list = {
  start: [...'abcde'].map(card),
  read: (cards) => cards.reduce((facts, one) => facts.add(one.id, one), new Facts()),
  change(random, state, fresh) {
    const { id, at, changes } = drawn(
      random,
      state.map(({ id }) => id),
      fresh,
    )
    return random.pick([
      (cards) => cards.toSpliced(at, 0, card(`n${fresh}`)),
      (cards) => without(cards, id),
      (cards) => cards.map((one) => (one.id === id ? { ...one, ...changes } : one)),
      (cards) => without(cards, id).toSpliced(at, 0, ...cards.filter((one) => one.id === id)),
    ])
  },
}

const board = {
  start: COLUMNS.map((id, at) => ({ id, cards: [`a${at}`, `b${at}`].map(card) })),
  read(columns) {
    const facts = new Facts()
    for (const { id, cards } of columns) for (const one of cards) facts.add(one.id, { ...one, at: id })
    return facts
  },
  change(random, state, fresh) {
    const all = (columns) => columns.flatMap(({ cards }) => cards)
    const { id, at, changes } = drawn(
      random,
      all(state).map(({ id }) => id),
      fresh,
    )
    const to = random.pick(COLUMNS)
    const each = (columns, change) =>
      columns.map((column) => ({ ...column, cards: change(column.cards, column.id) }))
    const put = (columns, added) =>
      each(columns, (cards, name) =>
        name === to
          ? without(cards, id && added[0]?.id).toSpliced(at, 0, ...added)
          : without(cards, added[0]?.id),
      )
    const move = (columns) =>
      put(
        columns,
        all(columns).filter((one) => one.id === id),
      )
    return random.pick([
      (columns) => put(columns, [card(`n${fresh}`)]),
      (columns) => each(columns, (cards) => without(cards, id)),
      (columns) =>
        each(columns, (cards) => cards.map((one) => (one.id === id ? { ...one, ...changes } : one))),
      move,
      move,
    ])
  },
}

const numbered = {
  start: {
    cards: Object.fromEntries([1, 2, 3, 4, 5].map((id) => [id, card(id)])),
    lists: { todo: [1, 2], doing: [3, 4], done: [5] },
  },
  read({ cards, lists }) {
    expectSame(Object.values(lists).flat(), cards)
    const facts = new Facts()
    for (const at of COLUMNS) for (const id of lists[at]) facts.add(id, { ...cards[id], at })
    return facts
  },
  change(random, state, fresh) {
    const { id, at, changes } = drawn(random, Object.values(state.lists).flat(), fresh)
    const to = random.pick(COLUMNS)
    const put = (lists, id) =>
      mapValues(lists, (ids, name) =>
        name === to ? without(ids, id).toSpliced(at, 0, id) : without(ids, id),
      )
    const ifThere = (change) => (state) => (state.cards[id] ? { ...state, ...change(state) } : state)
    const move = ifThere(({ lists }) => ({ lists: put(lists, id) }))
    return random.pick([
      ({ cards, lists }) => ({
        cards: { ...cards, [5 + fresh]: card(5 + fresh) },
        lists: put(lists, 5 + fresh),
      }),
      ifThere(({ cards, lists }) => ({
        cards: Object.fromEntries(Object.entries(cards).filter(([key]) => key !== `${id}`)),
        lists: mapValues(lists, (ids) => without(ids, id)),
      })),
      ifThere(({ cards }) => ({ cards: { ...cards, [id]: { ...cards[id], ...changes } } })),
      move,
      move,
    ])
  },
}

const node = (id, ...children) => ({ ...card(id), children })
const nodesIn = (top) => [top, ...top.children.flatMap(nodesIn)]
const mapTree = (top, change) =>
  change({ ...top, children: top.children.map((child) => mapTree(child, change)) })

const tree = {
  start: node('root', node('a', node('b'), node('c', node('d'))), node('e', node('f'))),
  read(root) {
    const facts = new Facts()
    for (const parent of nodesIn(root))
      for (const { id, title, note } of parent.children) facts.add(id, { title, note, at: parent.id })
    return facts
  },
  change(random, state, fresh) {
    const ids = nodesIn(state).map(({ id }) => id)
    const { id, at, changes } = drawn(random, ids.slice(1), fresh)
    const to = random.pick(ids)
    const cut = (root) => mapTree(root, (one) => ({ ...one, children: without(one.children, id) }))
    const put = (root, child) =>
      mapTree(root, (one) =>
        one.id === to ? { ...one, children: one.children.toSpliced(at, 0, child) } : one,
      )
    const move = (root) => {
      const moved = nodesIn(root).find((one) => one.id === id)
      return moved && nodesIn(cut(root)).some((one) => one.id === to) ? put(cut(root), moved) : root
    }
    const edit = (root) => mapTree(root, (one) => (one.id === id ? { ...one, ...changes } : one))
    const add = (root) => put(root, node(`n${fresh}`))
    return random.pick([add, add, cut, edit, move, move])
  },
}

const toggles = {
  start: Object.fromEntries([...'abcdef'].map((key) => [key, false])),
  read: (state) => Object.entries(state).reduce((facts, [key, on]) => facts.add(key, { on }), new Facts()),
  change(random, state) {
    const key = random.pick(Object.keys(state))
    return (now) => ({ ...now, [key]: !state[key] })
  },
}

/** Rows and columns are named in their first cell. The rest start blank. */
const grid = {
  start: [
    ['', 'A', 'B', 'C'],
    ['p', '', '', ''],
    ['q', '', '', ''],
  ],
  read([head, ...rows]) {
    const facts = new Facts()
    for (const row of rows) {
      if (row.length !== head.length) throw new Error(`the row ${row} is not as long as ${head}`)
      facts.add(row[0], Object.fromEntries(head.slice(1).map((column, at) => [column, row[at + 1]])))
    }
    return facts
  },
  change(random, [head, ...rows], fresh) {
    const [name, column, at] = [
      random.pick(rows)?.[0],
      1 + random.below(head.length - 1),
      1 + random.below(4),
    ]
    const setTo = (value) => (state) => state.map((row) => (row[0] === name ? row.with(column, value) : row))
    return random.pick([
      setTo(`v${fresh}`),
      setTo(`v${fresh}`),
      setTo(`v${fresh}`),
      setTo(''),
      (state) => state.toSpliced(at, 0, [`n${fresh}`, '', '', '']),
      (state) => state.filter((row) => row[0] !== name),
    ])
  },
}

const wordsOf = (text) => (text ? text.split(' ') : [])
const wordFor = (number) => `${'kmprst'[number % 6]}${number}${'aeiou'[number % 5]}`

const prose = {
  options: { text: ['text'] },
  start: { text: [899, 900, 901, 902, 903, 904, 905].map(wordFor).join(' ') },
  read: ({ text }) =>
    wordsOf(text.trim().replaceAll(/ +/g, ' ')).reduce((facts, word) => {
      if (word !== wordFor(parseInt(word.slice(1)))) throw new Error(`the word ${word} is broken`)
      return facts.add(word)
    }, new Facts()),
  change(random, state, fresh) {
    // The first word stays: two insertions in an empty text have no space to part them.
    const word = random.pick(wordsOf(state.text).slice(1))
    const splice =
      (offset, count, ...added) =>
      ({ text }) => {
        const words = wordsOf(text)
        const at = words.indexOf(word)
        return {
          text:
            at < 0 && count > 0 ? text : words.toSpliced(Math.max(1, at + offset), count, ...added).join(' '),
        }
      }
    return random.pick([
      splice(0, 0, wordFor(fresh)),
      splice(1, 0, wordFor(fresh)),
      splice(0, 1),
      splice(0, 1, wordFor(fresh)),
    ])
  },
}

export const DOCUMENTS = {
  'an adapter': adapted(createEntityAdapter()),
  'a sorted adapter': adapted(sorted, {
    repair: (state) => ({
      ...state,
      ids: state.ids.toSorted((a, b) => compare(state.entities[a], state.entities[b])),
    }),
  }),
  'a list with moves': list,
  'a board of nested cards': board,
  'a board of numeric ids': numbered,
  'a tree': tree,
  toggles,
  'a grid': grid,
  prose,
}
