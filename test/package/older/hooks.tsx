import { StrictMode } from 'react'
import { Provider } from 'react-redux'
import { act, create, type ReactTestRenderer } from 'react-test-renderer'
import { useHistory, useHistoryStatus, useSteps } from 'redux-retrace/react'
import { store, typed } from './store.js'

function Undo() {
  const { undo, position } = useHistory()
  const dirty = useHistoryStatus((status) => status.dirty)
  return <button onClick={undo}>{`${position} of ${useSteps().length}, ${dirty ? 'dirty' : 'clean'}`}</button>
}

const app = (
  <StrictMode>
    <Provider store={store}>
      <Undo />
    </Provider>
  </StrictMode>
)

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })
let view: ReactTestRenderer
const button = () => view.root.findByType('button').props
act(() => void (view = create(app)))
act(() => void store.dispatch(typed('a')))
console.log(button().children)
act(() => button().onClick({ type: 'click' }))
console.log(button().children)
