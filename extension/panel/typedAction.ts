import JSON5 from 'json5'

/** Reads JSON5, and gives JSON. It is never run. */
export function toJson(typed: string): string {
  let action: unknown
  try {
    action = JSON5.parse(typed)
  } catch (error) {
    const problem = (error as Error).message.replace(/^JSON5: /, '')
    throw new Error(`This cannot be read: ${problem}. Write plain values, as in { type: 'todos/added' }.`, {
      cause: error,
    })
  }
  return JSON.stringify(action, (_, value: unknown) => {
    if (typeof value !== 'number' || Number.isFinite(value)) return value
    throw new Error(`The panel cannot send ${value}. Use a finite number.`)
  })
}
