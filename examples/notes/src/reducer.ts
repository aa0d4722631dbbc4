// A plain Redux reducer: nothing here knows about undo.
export interface Note {
  title: string
  text: string
}

export interface State {
  notes: Record<string, Note>
  carets: Record<string, number>
  errors: Record<string, string>
  open: string
}

export type NoteAction =
  | { type: 'loaded'; id: string; note: Note }
  | { type: 'opened'; id: string }
  | { type: 'caretMoved'; id: string; caret: number }
  | { type: 'typed'; id: string; text: string; caret: number; inputType: string }
  | { type: 'appended'; id: string; text: string }
  | { type: 'renamed'; id: string; title: string }
  | { type: 'answered'; id: string; error: string }

const initialState: State = { notes: {}, carets: {}, errors: {}, open: '' }

export function reducer(state = initialState, action: NoteAction): State {
  const { id } = action
  const note = (changes: Partial<Note>) => ({ ...state.notes, [id]: { ...state.notes[id], ...changes } })
  const caret = (offset: number) => ({ ...state.carets, [id]: offset })

  switch (action.type) {
    case 'loaded':
      return { ...state, notes: note(action.note), carets: caret(action.note.text.length) }
    case 'opened':
      return { ...state, open: id }
    case 'caretMoved':
      return { ...state, carets: caret(action.caret) }
    case 'typed':
      return { ...state, notes: note({ text: action.text }), carets: caret(action.caret) }
    case 'appended':
      return { ...state, notes: note({ text: state.notes[id].text + action.text }) }
    case 'renamed':
      return { ...state, notes: note({ title: action.title }) }
    case 'answered':
      return { ...state, errors: { ...state.errors, [id]: action.error } }
    default:
      return state
  }
}
