import React from 'react'
import { Provider, useSelector } from 'react-redux'
import { useHistory, useHistoryStatus, useSteps } from 'redux-retrace/react'

const h = React.createElement
export const renders = { dirty: 0 }

function Undo({ stack }) {
  const { undo, position } = useHistory(stack)
  const text = useSelector((state) => state[stack])
  return h('button', { onClick: undo }, `${text}: ${position} of ${useSteps(stack).length}, `)
}

function Dirty({ stack }) {
  renders.dirty++
  return useHistoryStatus((status) => ({ dirty: status.dirty }), stack).dirty ? 'dirty' : 'clean'
}

/** Dispatches between the render of the hooks and their subscription. */
function Early({ onMount = () => {} }) {
  React.useEffect(() => void onMount(), [onMount])
  return null
}

export const editor = (store, { stack = 'main', onMount } = {}) =>
  h(Provider, { store }, h(Early, { onMount }), h(Undo, { stack }), h(Dirty, { stack }))
