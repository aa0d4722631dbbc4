// This folder is the imaginary app that samples in the docs import from.
import { combineReducers, createSlice, type PayloadAction } from '@reduxjs/toolkit'

export interface Shape {
  id: string
  x: number
  y: number
  color: string
}

export const docSlice = createSlice({
  name: 'doc',
  initialState: { title: '', text: '', shapes: [] as Shape[] },
  reducers: {
    renamed(state, action: PayloadAction<string>) {
      state.title = action.payload
    },
    typed(state, action: PayloadAction<string>) {
      state.text += action.payload
    },
    shapeAdded(state, action: PayloadAction<Shape>) {
      state.shapes.push(action.payload)
    },
  },
})

export const uiSlice = createSlice({
  name: 'ui',
  initialState: { selection: [] as string[], zoom: 1 },
  reducers: {
    selected(state, action: PayloadAction<string[]>) {
      state.selection = action.payload
    },
    zoomed(state, action: PayloadAction<number>) {
      state.zoom = action.payload
    },
  },
})

export const { renamed, typed, shapeAdded } = docSlice.actions
export const { selected, zoomed } = uiSlice.actions
export const doc = docSlice.reducer
export const ui = uiSlice.reducer
export const reducer = combineReducers({ doc, ui })
