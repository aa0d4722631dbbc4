import type { HistoryEvent } from 'redux-retrace'

/** Shows where a move changed the board: a card, or a column whose cards came, went or changed places. */
export function highlight({ paths }: HistoryEvent<'move'>): void {
  // By the next frame, React has drawn the new state.
  requestAnimationFrame(() => {
    for (const path of paths) {
      const element = document.querySelector(`[data-path="${path.slice(0, 3).join('.')}"]`)
      element?.scrollIntoView({ block: 'nearest' })
      element?.animate({ backgroundColor: 'var(--flash)', offset: 0 }, 900)
    }
  })
}
