import { useLayoutEffect, useRef, useState, type ReactNode } from 'react'
import { PART } from '../../middleware/devtools/protocol'
import { Button } from './Button'
import { dispatchTyped, exportFile, send } from './commands'
import { actions } from './state'
import { usePanel, usePanelDispatch } from './store'

export function Dialogs() {
  const dispatch = usePanelDispatch()
  const dialog = usePanel((state) => state.dialog)
  const typed = usePanel((state) => state.typed)
  const [reducer, setReducer] = useState('./reducer')

  switch (dialog?.kind) {
    case 'confirm':
      return (
        <Modal title={dialog.title} verb={dialog.verb} run={() => dispatch(send(dialog.call))}>
          <p>{dialog.text}</p>
          {dialog.items && (
            <ul tabIndex={0}>
              {dialog.items.map((item, index) => (
                <li key={index}>{item}</li>
              ))}
            </ul>
          )}
        </Modal>
      )
    case 'dispatch':
      return (
        <Modal title="Dispatch an action" verb="Dispatch" run={() => dispatch(dispatchTyped())}>
          <label>
            The action, as JSON or JSON5
            <textarea
              rows={Math.min(10, Math.max(4, typed.split('\n').length))}
              spellCheck={false}
              maxLength={PART}
              value={typed}
              onChange={({ target }) => dispatch(actions.set({ typed: target.value }))}
            />
          </label>
          {typed.includes('"‹') && (
            <p className="aside">Each “‹…›” is sent as the value that it stands for.</p>
          )}
        </Modal>
      )
    case 'test':
      return (
        <Modal title="Save as test" verb="Save" run={() => dispatch(exportFile('trace', reducer.trim()))}>
          <p>Saves the trace, and a Vitest file that replays it. Keep the two in one folder.</p>
          <label>
            The root reducer’s module from there, with <code>#name</code> for another export
            <input
              required
              spellCheck={false}
              value={reducer}
              onChange={({ target }) => setReducer(target.value)}
            />
          </label>
        </Modal>
      )
  }
}

interface ModalProps {
  title: string
  verb: string
  /** If it fails, the dialog stays and says why. */
  run(): Promise<boolean>
  children: ReactNode
}

function Modal({ title, verb, run, children }: ModalProps) {
  const dispatch = usePanelDispatch()
  const error = usePanel(({ notice }) => notice?.isError && notice.text)
  const dialog = useRef<HTMLDialogElement>(null)
  const [isRunning, setRunning] = useState(false)
  useLayoutEffect(() => {
    dispatch(actions.set({ notice: undefined }))
    if (!dialog.current!.open) dialog.current!.showModal()
  }, [dispatch])
  // Closing it this way gives the focus back.
  const close = () => dialog.current?.close()

  async function submit() {
    if (isRunning) return
    setRunning(true)
    if (await run()) close()
    setRunning(false)
  }

  return (
    <dialog
      ref={dialog}
      aria-label={title}
      onClose={() => dispatch(actions.set({ dialog: undefined, ...(error && { notice: undefined }) }))}
      onKeyDown={(event) => {
        if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) void submit()
        // DevTools would take Escape to open its drawer.
        if (event.key === 'Escape') event.stopPropagation()
      }}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault()
          void submit()
        }}
      >
        <h2>{title}</h2>
        {children}
        {error && <p role="alert">{error}</p>}
        <div className="choices">
          <Button label="Cancel" onClick={close} />
          <Button type="submit" className="primary" label={verb} />
        </div>
      </form>
    </dialog>
  )
}
