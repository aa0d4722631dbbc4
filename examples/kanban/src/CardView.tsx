import type { Action } from '@reduxjs/toolkit'
import { useEffect, useRef, type KeyboardEvent } from 'react'
import { IconButton } from '../../IconButton'
import { columns, deleted, moved, retitled, selected, starred, type Card, type Column } from './reducer'
import { store, useAppSelector } from './store'

export function CardView({ card, column, index }: { card: Card; column: Column; index: number }) {
  const { id, title } = card
  const isSelected = useAppSelector((state) => state.selection === id)
  const element = useRef<HTMLLIElement>(null)
  const [left, right] = [-1, 1].map((offset): Column | undefined => columns[columns.indexOf(column) + offset])

  function change(action: Action) {
    store.dispatch(selected(id))
    store.dispatch(action)
  }
  const move = (to: Column | undefined) => to && change(moved({ id, to }))

  // In another column a card is a new element, so it picks up the focus that the old one dropped.
  useEffect(() => {
    if (isSelected && document.activeElement === document.body) element.current!.focus()
  }, [isSelected])

  function onKeyDown({ key, target, altKey, metaKey }: KeyboardEvent) {
    if (target instanceof HTMLTextAreaElement || altKey || metaKey) return
    if (key === 'Enter') store.dispatch(selected(id))
    if (key === 'ArrowLeft') move(left)
    if (key === 'ArrowRight') move(right)
    if (key === 'Delete') change(deleted(card))
  }

  return (
    <li
      ref={element}
      data-card={id}
      data-path={`columns.${column}.${index}`}
      aria-label={title}
      aria-current={isSelected}
      tabIndex={0}
      onPointerDown={() => store.dispatch(selected(id))}
      onKeyDown={onKeyDown}
    >
      <textarea
        aria-label="Title"
        spellCheck={false}
        value={title}
        onChange={(event) => change(retitled({ id, title: event.target.value }))}
      />
      {/* Only this row drags, so that the mouse can select in the title. */}
      <div
        draggable
        onDragStart={({ dataTransfer }) => {
          dataTransfer.setData('card', id)
          dataTransfer.setDragImage(element.current!, 100, 60)
        }}
      >
        <IconButton
          icon="star"
          label="Star"
          aria-pressed={card.starred}
          onClick={() => change(starred({ id, starred: !card.starred }))}
        />
        <IconButton icon="left" label="Move left" disabled={!left} onClick={() => move(left)} />
        <IconButton icon="right" label="Move right" disabled={!right} onClick={() => move(right)} />
        <IconButton icon="delete" label="Delete" onClick={() => change(deleted(card))} />
      </div>
    </li>
  )
}
