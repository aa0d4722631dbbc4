import { configureStore } from '@reduxjs/toolkit'
import { createHistoryMiddleware, withHistory } from 'redux-retrace'
import { reducer } from './reducer'

export const store = configureStore({
  reducer: withHistory(reducer),
  middleware: (getDefault) => getDefault().concat(createHistoryMiddleware({ track: ['doc'] })),
})

export type RootState = ReturnType<typeof store.getState>
export type AppDispatch = typeof store.dispatch
