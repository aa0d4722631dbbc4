import { useEffect, useState } from 'react'
import { takeBack } from 'redux-retrace'
import { IconButton } from '../../IconButton'
import { deleted, selected, type Card } from './reducer'
import { conflicts, history, store } from './store'

interface Notice {
  text: string
  deletion?: { step: number; card: Card }
}

const conflictTexts = {
  merge: 'Your colleague changed that card too, so that step did what it still could.',
  leave: 'Your colleague changed that card too, so that step was left.',
  overwrite: 'Your colleague changed that card too.',
}

/** It has no timer, so there is time to make other changes before you take the deletion back. */
export function Toast() {
  const [notice, setNotice] = useState<Notice>()

  useEffect(() => {
    const stops = [
      history.on('step', ({ step: { id, actions } }) => {
        const card = actions.find(deleted.match)?.payload
        if (card) setNotice({ text: `Deleted “${card.title}”`, deletion: { step: id, card } })
        else setNotice((shown) => (shown?.deletion ? shown : undefined))
      }),
      // The offer stands until an ordinary undo reaches the deletion.
      history.on('move', ({ undone }) =>
        setNotice((shown) =>
          shown?.deletion && undone.every(({ id }) => id !== shown.deletion?.step) ? shown : undefined,
        ),
      ),
      history.on('conflict', () => setNotice({ text: conflictTexts[conflicts] })),
    ]
    return () => stops.forEach((stop) => stop())
  }, [])

  // Unlike `undo`, this reverses just that step, as a new one. What you did after it stays.
  function restore({ step, card }: NonNullable<Notice['deletion']>) {
    setNotice(undefined)
    store.dispatch(takeBack({ id: step }))
    store.dispatch(selected(card.id))
  }

  const deletion = notice?.deletion
  return (
    <div role="status">
      {notice && (
        <div className="toast" key={deletion?.step}>
          <span>{notice.text}</span>
          {/* The focus was in the card, and would be lost with it. */}
          {deletion && (
            <button autoFocus onClick={() => restore(deletion)}>
              Restore
            </button>
          )}
          <IconButton icon="close" label="Dismiss" onClick={() => setNotice(undefined)} />
        </div>
      )}
    </div>
  )
}
