// An ordinary Redux Toolkit reducer: nothing here knows about undo.
import { createNextState, createSlice, type PayloadAction } from '@reduxjs/toolkit'

export const columns = ['todo', 'doing', 'done'] as const
export type Column = (typeof columns)[number]
export const headings: Record<Column, string> = { todo: 'To do', doing: 'Doing', done: 'Done' }

export interface Card {
  id: string
  title: string
  starred: boolean
}

export interface State {
  columns: Record<Column, Card[]>
  selection: string | null
}

const initialState: State = {
  columns: {
    todo: [
      { id: 'venue', title: 'Book the venue', starred: true },
      { id: 'menu', title: 'Choose a menu', starred: false },
      { id: 'badges', title: 'Print the badges', starred: false },
    ],
    doing: [{ id: 'invite', title: 'Invite the speakers', starred: false }],
    done: [{ id: 'date', title: 'Pick a date', starred: false }],
  },
  selection: 'menu',
}

export const allCards = (state: State): Card[] => columns.flatMap((column) => state.columns[column])

export const findCard = (state: State, id: string | null): Card | undefined =>
  allCards(state).find((card) => card.id === id)

export const columnOf = (state: State, id: string): Column | undefined =>
  columns.find((column) => state.columns[column].some((card) => card.id === id))

/** The board's rules: starred cards come first, and only a card that exists is selected. */
function applyRules(draft: State): void {
  for (const column of columns) draft.columns[column].sort((a, b) => Number(b.starred) - Number(a.starred))
  if (!findCard(draft, draft.selection)) draft.selection = null
}

export const withRules = (state: State): State => createNextState(state, applyRules)

function takeOut(draft: State, id: string): void {
  const column = columnOf(draft, id)
  if (column) draft.columns[column] = draft.columns[column].filter((card) => card.id !== id)
}

const board = createSlice({
  name: 'board',
  initialState,
  reducers: {
    added(draft, { payload: { to, ...card } }: PayloadAction<Card & { to: Column }>) {
      draft.columns[to].push(card)
    },
    moved(draft, { payload: { id, to } }: PayloadAction<{ id: string; to: Column }>) {
      const card = findCard(draft, id)
      if (!card || columnOf(draft, id) === to) return
      takeOut(draft, id)
      draft.columns[to].push(card)
    },
    retitled(draft, { payload: { id, title } }: PayloadAction<Pick<Card, 'id' | 'title'>>) {
      const card = findCard(draft, id)
      if (card) card.title = title
    },
    starred(draft, { payload: { id, starred } }: PayloadAction<Pick<Card, 'id' | 'starred'>>) {
      const card = findCard(draft, id)
      if (card) card.starred = starred
    },
    deleted(draft, { payload: { id } }: PayloadAction<Card>) {
      takeOut(draft, id)
    },
    selected(draft, { payload: id }: PayloadAction<string>) {
      draft.selection = id
    },
  },
  // After each of the actions above.
  extraReducers: (builder) => builder.addMatcher(({ type }) => type.startsWith('board/'), applyRules),
})

export const { added, moved, retitled, starred, deleted, selected } = board.actions
export const { reducer } = board
