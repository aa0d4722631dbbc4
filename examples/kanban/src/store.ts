import { configureStore, type Action } from '@reduxjs/toolkit'
import { useSelector } from 'react-redux'
import { createHistoryMiddleware, getHistory, takeBack, withHistory } from 'redux-retrace'
import { added, deleted, headings, moved, reducer, retitled, starred, withRules, type State } from './reducer'

// An app settles on one policy. Here the address chooses, so that you can compare them.
export const policies = ['merge', 'leave', 'overwrite'] as const
const asked = new URLSearchParams(location.search).get('conflicts')
export const conflicts = policies.find((policy) => policy === asked) ?? 'merge'

function label(action: Action): string | undefined {
  if (added.match(action)) return 'Add card'
  if (moved.match(action)) return `Move to ${headings[action.payload.to]}`
  if (retitled.match(action)) return 'Typing'
  if (starred.match(action)) return action.payload.starred ? 'Star' : 'Unstar'
  if (deleted.match(action)) return 'Delete card'
  if (takeBack.match(action)) return 'Restore card'
}

export const store = configureStore({
  reducer: withHistory(reducer),
  middleware: (getDefault) =>
    getDefault().concat(
      // A card is known by its `id` in whichever column it is. That takes no option.
      createHistoryMiddleware({
        track: ['columns'],
        follow: ['selection'],
        text: ['columns.*.*.title'], // undo takes back your words, and leaves theirs
        conflicts,
        repair: withRules, // your old state and their new one may break a rule together
        skipEmpty: true, // no undo is spent on a card that they have deleted
        merge: { by: (action) => (retitled.match(action) ? action.payload.id : undefined), idle: 1000 },
        label,
      }),
    ),
})

export const history = getHistory(store)
export const useAppSelector = useSelector.withTypes<State>()
