import { nanoid, type Action } from '@reduxjs/toolkit'
import * as board from './reducer'
import { conflicts, history, policies, store, useAppSelector } from './store'

/** Stands in for a socket's message. An unrecorded change is no step, and stays when you undo yours. */
const receive = (action: Action) => history.unrecorded(() => store.dispatch(action))

const endings = ['by Friday', 'with the team', 'if there is time']

const edits: Record<string, (card: board.Card) => Action> = {
  'Moves it on': ({ id }) => {
    const index = board.columns.indexOf(board.columnOf(store.getState(), id)!)
    return board.moved({ id, to: board.columns[(index + 1) % board.columns.length] })
  },
  'Adds words': ({ id, title }) =>
    board.retitled({ id, title: `${title} ${endings.find((words) => !title.includes(words)) ?? 'again'}` }),
  'Rewrites it': ({ id, title }) =>
    board.retitled({ id, title: title === 'Ask around first' ? 'Wait until May' : 'Ask around first' }),
  'Flips its star': ({ id, starred }) => board.starred({ id, starred: !starred }),
  'Deletes it': (card) => board.deleted(card),
}

const addCard = () => board.added({ id: nanoid(6), title: 'Order coffee', starred: true, to: 'todo' })

export function Colleague() {
  const card = useAppSelector((state) => board.findCard(state, state.selection))
  return (
    <aside>
      <h2>Simulated colleague</h2>
      <p>Change a card, have your colleague change it too, then undo.</p>
      <fieldset>
        <legend>{card ? `“${card.title}”` : 'Select a card'}</legend>
        {Object.entries(edits).map(([name, edit]) => (
          // Not `disabled`, which would drop the focus after "Deletes it".
          <button key={name} aria-disabled={!card} onClick={() => card && receive(edit(card))}>
            {name}
          </button>
        ))}
        <button onClick={() => receive(addCard())}>Adds a card</button>
      </fieldset>

      <h2>In a conflict</h2>
      <nav aria-label="Conflicts">
        {policies.map((policy) => (
          <a key={policy} href={`?conflicts=${policy}`} aria-current={policy === conflicts}>
            {policy}
          </a>
        ))}
      </nav>
      <p>{explanations[conflicts]} Choosing another starts a new board.</p>

      <h2>Keys on a card</h2>
      <p>← and → move it, Enter selects it, and Delete deletes it.</p>
    </aside>
  )
}

const explanations = {
  merge: 'Undo takes back what it can of that step.',
  leave: 'Undo takes back none of that step.',
  overwrite: 'Your undo wins, but what they deleted stays deleted.',
}
