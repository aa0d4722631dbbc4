import { nanoid } from '@reduxjs/toolkit'
import type { DragEvent } from 'react'
import { IconButton } from '../../IconButton'
import { CardView } from './CardView'
import { added, columns, headings, moved, selected, type Column } from './reducer'
import { store, useAppSelector } from './store'

export function Board() {
  return (
    // This sends the undo keys to the history, also from inside a title.
    <main data-history-stack="main">
      {columns.map((column) => (
        <ColumnView key={column} column={column} />
      ))}
    </main>
  )
}

function ColumnView({ column }: { column: Column }) {
  const cards = useAppSelector((state) => state.columns[column])

  function add() {
    const id = nanoid(6)
    store.dispatch(added({ id, title: 'New card', starred: false, to: column }))
    store.dispatch(selected(id))
  }

  function drop({ dataTransfer }: DragEvent) {
    store.dispatch(moved({ id: dataTransfer.getData('card'), to: column }))
  }

  return (
    <section
      data-path={`columns.${column}`}
      onDragOver={(event) => event.dataTransfer.types.includes('card') && event.preventDefault()}
      onDrop={drop}
    >
      <div className="heading">
        <h2>{headings[column]}</h2>
        <IconButton icon="add" label={`Add a card to ${headings[column]}`} onClick={add} />
      </div>
      <ul>
        {cards.map((card, index) => (
          <CardView key={card.id} card={card} column={column} index={index} />
        ))}
      </ul>
    </section>
  )
}
