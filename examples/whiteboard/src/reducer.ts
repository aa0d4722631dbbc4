// An ordinary Redux Toolkit reducer: nothing here knows about undo.
import { combineReducers, createEntityAdapter, createSlice, type PayloadAction } from '@reduxjs/toolkit'

export const colours = ['yellow', 'orange', 'pink', 'violet', 'blue', 'green'] as const
export type Colour = (typeof colours)[number]

export interface Shape {
  id: string
  kind: 'note' | 'box' | 'circle'
  text: string
  colour: Colour
  x: number
  y: number
  size: number
  tilt: number
  votes: number
}

export function newShape(fields: Pick<Shape, 'id' | 'kind' | 'text' | 'x' | 'y'> & Partial<Shape>): Shape {
  return { colour: 'yellow', size: 140, tilt: 0, votes: 0, ...fields }
}

const adapter = createEntityAdapter<Shape>()

const shapes = createSlice({
  name: 'shapes',
  initialState: adapter.setAll(adapter.getInitialState(), [
    newShape({ id: 'drag', kind: 'note', text: 'Drag me around', x: 48, y: 96, tilt: -3 }),
    newShape({ id: 'undo', kind: 'box', text: 'Then undo it', x: 250, y: 130, colour: 'blue' }),
    newShape({ id: 'jump', kind: 'circle', text: 'Jump to any step', x: 510, y: 90, colour: 'pink' }),
    newShape({
      id: 'keep',
      kind: 'note',
      text: 'Reload: it is all kept',
      x: 390,
      y: 300,
      colour: 'green',
      tilt: 2,
    }),
  ]),
  reducers: {
    added(state, { payload }: PayloadAction<Shape>) {
      adapter.addOne(state, payload)
    },
    moved(state, { payload: { id, x, y } }: PayloadAction<Pick<Shape, 'id' | 'x' | 'y'>>) {
      adapter.updateOne(state, { id, changes: { x: Math.max(0, x), y: Math.max(0, y) } })
    },
    recoloured(state, { payload: { id, colour } }: PayloadAction<Pick<Shape, 'id' | 'colour'>>) {
      adapter.updateOne(state, { id, changes: { colour } })
    },
    edited(state, { payload: { id, ...changes } }: PayloadAction<Pick<Shape, 'id'> & Partial<Shape>>) {
      adapter.updateOne(state, { id, changes })
    },
    voted(state, { payload: id }: PayloadAction<string>) {
      const shape = state.entities[id]
      if (shape) shape.votes += 1
    },
    deleted(state, { payload: id }: PayloadAction<string>) {
      adapter.removeOne(state, id)
    },
  },
})

export const { added, moved, recoloured, edited, voted, deleted } = shapes.actions

const selection = createSlice({
  name: 'selection',
  initialState: null as string | null,
  reducers: {
    selected: (_, { payload: id }: PayloadAction<string | null>) => id,
  },
  extraReducers: (builder) =>
    builder.addCase(deleted, (selectedId, { payload: id }) => (selectedId === id ? null : selectedId)),
})

export const { selected } = selection.actions

export const reducer = combineReducers({ shapes: shapes.reducer, selection: selection.reducer })
export type State = ReturnType<typeof reducer>

export const selectShapes = adapter.getSelectors((state: State) => state.shapes).selectAll

export function selectSelected({ shapes, selection }: State): Shape | undefined {
  return selection === null ? undefined : shapes.entities[selection]
}
