import { checkOptions, isObject, MAIN, redo, undo } from '../base'
import { getCore } from '../history'
import type { HasDispatch } from '../store'
import { listen } from './listen'

export interface ShortcutOptions {
  /** Only keys pressed inside this count: for an app that shares its page. Default: the window. */
  target?: EventTarget
}

type Move = typeof undo | typeof redo

/**
 * Binds the platform's undo and redo keys. They go to the stack named by the nearest `data-history-stack`
 * around the focus, else to `main`. A text field keeps its native undo unless it is inside such an element.
 * Returns the function that unbinds them.
 */
export function bindShortcuts(store: HasDispatch, options: ShortcutOptions = {}): () => void {
  checkOptions(
    options,
    { target: [(value) => isObject(value) && 'addEventListener' in value, 'an element'] },
    'bindShortcuts',
  )
  const { api } = getCore(store).driver
  const { target = window } = options

  function route(event: Event, move: Move | undefined) {
    if (!move || event.defaultPrevented) return
    // The composed path, unlike `closest`, leads out of shadow roots.
    const path = event.composedPath() as Partial<HTMLElement>[]
    const stack = path.map((node) => node.dataset?.historyStack).find((name) => name !== undefined)
    if (stack === undefined && hasNativeUndo(path[0])) return
    event.preventDefault()
    api.dispatch(move({ stack: stack || MAIN }))
  }

  const stops = [
    listen(target, 'keydown', (event) => route(event, moveForKeys(event))),
    listen(target, 'beforeinput', (event) => route(event, menuMoves[event.inputType])),
  ]
  return () => stops.forEach((stop) => stop())
}

const menuMoves: Partial<Record<string, Move>> = { historyUndo: undo, historyRedo: redo }

function moveForKeys(event: KeyboardEvent): Move | undefined {
  const apple = /Mac|iPhone|iPad/.test(navigator.platform + navigator.userAgent)
  const modified = apple ? event.metaKey && !event.ctrlKey : event.ctrlKey && !event.metaKey
  // Windows reports AltGr as Ctrl+Alt. 229 marks a key that the IME took, such as a composition's first.
  if (!modified || event.altKey || event.getModifierState('AltGraph')) return
  if (event.isComposing || event.keyCode === 229) return

  const letter = latinLetter(event)
  if (letter === 'z') return event.shiftKey ? redo : undo
  if (letter === 'y' && !apple && !event.shiftKey) return redo
}

/** Latin layouts move Z about, so the letter counts. Other scripts have no Z, so the key's place does. */
function latinLetter({ key, code }: KeyboardEvent): string {
  const otherScript = /^(?!\p{Script=Latin})[\p{L}\p{M}]/u.test(key)
  return (otherScript ? code.replace('Key', '') : key).toLowerCase()
}

function hasNativeUndo(element: Partial<HTMLInputElement>): boolean {
  const field =
    element.localName === 'textarea' || (element.localName === 'input' && textTypes.test(element.type!))
  return field ? !element.readOnly : element.isContentEditable === true
}

const textTypes = /^(text|search|url|tel|email|password|number)$/
