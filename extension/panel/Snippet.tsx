import { Button } from './Button'
import { copy } from './commands'
import { usePanelDispatch } from './store'

export function Snippet({ code }: { code: string }) {
  const dispatch = usePanelDispatch()
  return (
    <div className="snippet">
      <pre>{code}</pre>
      <Button
        icon="copy"
        label="Copy the snippet"
        onClick={({ currentTarget }) => dispatch(copy(code, currentTarget))}
      />
    </div>
  )
}
