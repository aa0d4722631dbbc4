// `text` and `doc` are meant to be tracked, `ui` not.
export const initial = { text: '', doc: {} as unknown, ui: { zoom: 1 } }

export function reducer(state = initial, action) {
  switch (action.type) {
    case 'type':
      return { ...state, text: state.text + action.payload }
    case 'put':
      return { ...state, doc: action.payload }
    case 'zoom':
      return { ...state, ui: { zoom: action.payload } }
    case 'fail':
      throw new Error('the reducer failed')
    default:
      return state
  }
}
