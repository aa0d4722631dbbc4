import { Snippet } from './Snippet'

const CODE = `import { createHistoryMiddleware, withHistory } from 'redux-retrace'

configureStore({
  reducer: withHistory(rootReducer),
  middleware: (getDefault) => getDefault().concat(createHistoryMiddleware()),
})`

/** Stands in for the Record view of a store without the history middleware. */
export function NoHistory() {
  return (
    <div className="empty" tabIndex={0} role="group" aria-label="How to add undo">
      <div className="message at-once">
        <h2>This store has no undo yet</h2>
        <p>
          Its actions are under Trace. To give a Redux store undo, and see its steps and branches here,
          install <code>redux-retrace</code> and make two changes:
        </p>
        <Snippet code={CODE} />
        <p>
          Then dispatch <code>undo()</code> and <code>redo()</code>.
        </p>
      </div>
    </div>
  )
}
