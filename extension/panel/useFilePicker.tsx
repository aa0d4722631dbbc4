import { useRef, type ReactNode } from 'react'
import { importFile } from './commands'
import { usePanelDispatch } from './store'

/** The input to render, and the function that opens it. `alone` reads the file without the app. */
export function useFilePicker(alone: boolean): [ReactNode, () => void] {
  const dispatch = usePanelDispatch()
  const ref = useRef<HTMLInputElement>(null)
  const input = (
    <input
      ref={ref}
      type="file"
      name={alone ? 'read' : 'import'}
      hidden
      onChange={({ target }) => {
        if (target.files?.[0]) void dispatch(importFile(target.files[0], alone))
        target.value = ''
      }}
    />
  )
  return [input, () => ref.current?.click()]
}
