// React 16 has no named exports that Node can see, so the hooks import it whole.
import React from 'react'

type UseSource = <Value>(
  subscribe: (notify: () => void) => () => void,
  read: () => Value,
  readOnServer: () => Value,
) => Value

/** For React 16 and 17, where a render is never interrupted. React's own shim would install React in every app. */
const useSubscription: UseSource = (subscribe, read, readOnServer) => {
  const [updates, update] = React.useReducer((count: number) => count + 1, 0)
  const value = updates === 0 && typeof window === 'undefined' ? readOnServer() : read()

  React.useEffect(() => {
    function check() {
      try {
        if (!Object.is(read(), value)) update()
      } catch {
        // The selector may be about to get new props. If not, it throws again, in the render.
        update()
      }
    }
    check()
    return subscribe(check)
  })
  return value
}

export const useSource: UseSource = React.useSyncExternalStore ?? useSubscription
