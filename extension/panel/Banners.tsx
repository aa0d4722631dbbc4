// Lines that say what is out of the ordinary, each with its way out.
import type { ReactNode } from 'react'
import { formatPath, type Summary } from '../../middleware/devtools/protocol'
import { Button } from './Button'
import { closeFile, reveal, send } from './commands'
import { selectEarlier } from './selectors'
import { actions } from './state'
import { usePanel, usePanelDispatch } from './store'
import { clockTime, count, rowName } from './words'

const Banner = ({ kind, children, buttons }: { kind: string; children: ReactNode; buttons?: ReactNode }) => (
  <div className="banner" data-kind={kind}>
    <span>{children}</span>
    {buttons}
  </div>
)

export function Banners({ summary: { trace } }: { summary: Summary }) {
  const dispatch = usePanelDispatch()
  const view = usePanel((state) => state.view)
  const isViewer = usePanel((state) => state.chosen?.viewer)
  const changing = usePanel((state) => state.changing)
  const { whatIf, file, held } = trace
  const differs = whatIf?.differs

  async function resume() {
    dispatch(actions.set({ playing: false }))
    await dispatch(send({ name: 'resume', input: {} }))
  }

  return (
    <div aria-live="polite">
      {file && (
        <Banner kind="file" buttons={<Button label="Close the file" onClick={() => dispatch(closeFile())} />}>
          {isViewer ? 'Reading' : 'The trace is that of'} <b>{file.name}</b>
          {isViewer && ', without the app'}.{' '}
          {file.lacksStates && 'It holds only actions: import it into the app to see their states.'}
        </Banner>
      )}
      {held !== undefined && !isViewer && (
        <Banner kind="past" buttons={<Button label="Resume" className="primary" onClick={resume} />}>
          <b>The app is showing the past</b>, {trace.current > 0 ? 'after' : 'at'} {rowName(trace.current)}.{' '}
          {held > 0 ? `${count(held, 'new action')} held.` : 'New actions will be held.'}
        </Banner>
      )}
      {view === 'trace' && !file && <NewLoad loaded={trace.loaded} />}
      {view === 'trace' && trace.paused && <Banner kind="paused">Tracing is paused.</Banner>}
      {view === 'trace' && whatIf && (
        <Banner
          kind="what-if"
          buttons={
            <>
              {differs && <Button label="Show" onClick={() => dispatch(reveal({ id: differs.id }))} />}
              <Button
                label="End"
                onClick={() => dispatch(send({ name: 'whatIf', input: { change: 'end' } }))}
              />
            </>
          }
        >
          <b>What if</b>{' '}
          {whatIf.skipped > 0 ? `${count(whatIf.skipped, 'action')} had been skipped` : 'it ran again'}:{' '}
          {!differs ? (
            'every state is the same.'
          ) : differs.error === undefined ? (
            <>
              <code>{formatPath(differs.path) || 'the state'}</code> first differs at #{differs.id}{' '}
              {differs.label}.
            </>
          ) : (
            `the reducer throws at #${differs.id} ${differs.label}: ${differs.error}`
          )}
        </Banner>
      )}
      {changing && (
        <Banner
          kind="changing"
          buttons={
            <Button label="Show all" onClick={() => dispatch(actions.filtered({ changing: undefined }))} />
          }
        >
          Only what changed <code>{formatPath(changing) || 'the state'}</code>
        </Banner>
      )}
    </div>
  )
}

/** Says that rows went with the page, unless they are still listed. */
function NewLoad({ loaded }: { loaded?: number }) {
  const dispatch = usePanelDispatch()
  const keeps = usePanel((state) => state.keeps)
  const lost = usePanel(({ ended, declinesKeeping }) => (declinesKeeping && !keeps ? 0 : ended?.rows))
  const isListed = usePanel((state) => !!state.ended && selectEarlier(state).includes(state.ended.loaded))
  if (!lost || isListed || loaded === undefined) return null
  const dismiss = () => dispatch(actions.set({ ended: undefined, declinesKeeping: true }))
  return (
    <Banner
      kind="load"
      buttons={
        <>
          {!keeps && <Button label="Keep rows from now on" onClick={() => dispatch(actions.keepToggled())} />}
          <Button icon="close" label="Dismiss" onClick={dismiss} />
        </>
      }
    >
      <b>New page load</b> at {clockTime(loaded).slice(0, -4)}. {count(lost, 'earlier row')}{' '}
      {keeps ? 'could not be kept' : 'went with the page'}.
    </Banner>
  )
}

/** What is open on the stack: checkpoints, queues and transactions. */
export function OpenWork({ stack, checkpoints, queues, transactions, waitingMoves }: Summary['record']) {
  const dispatch = usePanelDispatch()
  const close = (verb: 'commit' | 'cancel') => () =>
    dispatch(send({ name: 'checkpoint', input: { stack, verb } }))
  if (checkpoints.length + queues.length + transactions.length + waitingMoves === 0) return null
  return (
    <div className="open-work" role="group" aria-label="Open on the stack" tabIndex={0}>
      {checkpoints.map(({ at, own }, index) => (
        <Banner
          key={index}
          kind="checkpoint"
          buttons={
            own &&
            index === checkpoints.length - 1 && (
              <>
                <Button label="Commit" onClick={close('commit')} />
                <Button label="Cancel" onClick={close('cancel')} />
              </>
            )
          }
        >
          <b>Checkpoint</b> opened {!own && 'by the app '}at{' '}
          {at === undefined ? 'a dropped step' : rowName(at)}
        </Banner>
      ))}
      {queues.map((length, index) => (
        <Banner key={index} kind="queue">
          <b>Queue</b> holds {count(length, 'action')}
        </Banner>
      ))}
      {transactions.map(({ label, actions }, index) => (
        <Banner key={index} kind="transaction">
          <b>Transaction</b> {label} is pending with {count(actions, 'action')}
        </Banner>
      ))}
      {waitingMoves > 0 && <Banner kind="waiting">{count(waitingMoves, 'move')} waiting</Banner>}
    </div>
  )
}
