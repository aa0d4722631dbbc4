// Updates traces in a temporary folder, as the command and `toReplay` do, but without a process for each.
import { replay } from 'redux-retrace/trace'
import { checkFile } from '../../middleware/testing'
import { project } from './project'

export function updating() {
  const { path, read, write } = project()
  return function update(file, reducer, options = {}) {
    write({ 'a.trace.json': file })
    const checked = checkFile(path('a.trace.json'), reducer, { update: 'all', ...options })
    const report = checked.write?.() ?? checked.report
    const text = read('a.trace.json')
    const { generated, ignore, codecs } = options
    return { ...report, text, state: replay(text, reducer, { generated, ignore, codecs }).state }
  }
}

/** As the first release wrote it, which knew nothing of a trace's start or of what its moves crossed. */
export const asReleased = (file) =>
  file
    .replace(/^ {2}"(fromInitial|lacks)": .*\n/gm, '')
    .replace(/^ {2}"stacks": [^]*?(?=^ {2}"keyOrders")/m, '')

export const changedLines = (before, after) =>
  after.split('\n').filter((line) => !before.split('\n').includes(line))

/** A list of notes whose field is called `field`. */
export const notes =
  (field = 'text', initial = []) =>
  (state = { notes: initial, zoom: 1 }, { type, id, value }) => {
    const withNotes = (notes) => ({ ...state, notes })
    if (type === 'add') return withNotes([...state.notes, { id, [field]: value }])
    if (type === 'edit')
      return withNotes(state.notes.map((note) => (note.id === id ? { ...note, [field]: value } : note)))
    if (type === 'remove') return withNotes(state.notes.filter((note) => note.id !== id))
    return type === 'zoom' ? { ...state, zoom: value } : state
  }
export const add = (id, value = 'new') => ({ type: 'add', id, value })
export const edit = (id, value) => ({ type: 'edit', id, value })
export const remove = (id) => ({ type: 'remove', id })
export const zoom = (value) => ({ type: 'zoom', value })

export const migrate = (state) => ({
  ...state,
  notes: state.notes.map(({ text, ...note }) => ({ ...note, title: text })),
})
