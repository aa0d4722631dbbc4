import { handleOf } from '../api'
import { checkOptions, fail, MAIN, show, text } from '../base'
import { getCore, type Core, type Stack } from '../history'
import type { Scope } from '../journal'
import type { HasDispatch } from '../store'
import { commit, openScope, rollBack, squash } from '../work'
import { listen } from './listen'

export interface GestureOptions {
  /** Names the step. Default: the label of its first action. */
  label?: string
  /** Default: `main`. */
  stack?: string
}

interface Gesture {
  press(event: PointerEvent, label: string | undefined): void
}

// One for each stack, shared by all bound elements: two fingers on two of them must not nest two checkpoints.
const underWay = new WeakMap<Stack, Gesture>()
const capture = { capture: true }

/**
 * Makes all that happens from a pointer down on `element` to the last pointer up one step. `pointercancel` or
 * Escape takes it back. Returns the function that unbinds it; a gesture under way still runs to its end.
 */
export function bindGesture(store: HasDispatch, element: Element, options: GestureOptions = {}): () => void {
  checkOptions(options, { label: text, stack: text }, 'bindGesture')
  if (!element?.ownerDocument)
    fail(`bindGesture needs an element, but got ${show(element)}. Is it mounted yet?`)
  const { label, stack: name = MAIN } = options
  const core = getCore(store)
  core.stack(name) // an unknown stack should throw now, not at the first press

  function press(event: PointerEvent): void {
    const stack = core.stack(name)
    if (!underWay.has(stack))
      underWay.set(stack, startGesture(core, stack, element.ownerDocument.defaultView!))
    underWay.get(stack)!.press(event, label)
  }
  return listen(element, 'pointerdown', press, capture)
}

function startGesture(core: Core, stack: Stack, view: Window): Gesture {
  const history = handleOf(core, stack)
  /** The kind of each pointer that is down, by its id. */
  const pointers = new Map<number, string>()
  let checkpoint = openScope(stack, 'checkpoint')
  let label: string | undefined
  let hasChanges = false
  let takenBack = false

  function restart(close: (stack: Stack, scope: Scope) => unknown): void {
    hasChanges = false
    close(stack, checkpoint)
    checkpoint = openScope(stack, 'checkpoint')
  }

  // The app knows nothing of this and may drag on, so from here each of its changes is taken back as well.
  function takeBack(): void {
    takenBack = true
    restart(rollBack)
  }

  function finish(): void {
    stops.splice(0).forEach((stop) => stop())
    underWay.delete(stack)
    if (takenBack) void rollBack(stack, checkpoint)
    else squash(stack, checkpoint, label)
  }

  function release(event: PointerEvent): void {
    if (!pointers.delete(event.pointerId)) return
    if (event.type === 'pointercancel') takeBack()
    if (pointers.size > 0) return
    // The app's handlers for the release belong to the step. A click, as on an undo button, does not.
    const lastEvent = !event.isTrusted ? 'pointerup' : event.pointerType === 'touch' ? 'touchend' : 'mouseup'
    const timer = setTimeout(finish) // for when the app stops or suppresses that event
    stops.push(listen(view, lastEvent, finish), listen(view, 'click', finish, capture), () =>
      clearTimeout(timer),
    )
  }

  // A native menu or an alert can swallow the release. It shows when that pointer is next seen.
  function finishIfStale(event: PointerEvent): void {
    const stale =
      event.type === 'pointerdown'
        ? pointers.size === 0 || (event.isPrimary && [...pointers.values()].includes(event.pointerType))
        : event.isTrusted && event.buttons === 0 && pointers.has(event.pointerId)
    if (stale) finish()
  }

  function onKey(event: KeyboardEvent): void {
    if (pointers.size === 0) finish()
    else if (event.key === 'Escape') {
      event.preventDefault() // or it would also close the dialog that the element is in
      takeBack()
    }
  }

  // On the window and capturing, to hear of a release anywhere, whatever the app stops or removes.
  const stops = [
    listen(view, 'pointerup', release, capture),
    listen(view, 'pointercancel', release, capture),
    listen(view, 'pointerdown', finishIfStale, capture),
    listen(view, 'pointermove', finishIfStale, capture),
    listen(view, 'keydown', onKey, capture),
    history.on('step', () => (takenBack ? takeBack() : (hasChanges = true))),
    // A move must not be squashed into the step: it is refused once the gesture has changed something.
    history.on('beforeMove', ({ cancel }) => hasChanges && cancel()),
    history.on('move', () => restart(commit)),
  ]

  return {
    press({ pointerId, pointerType }, pressedLabel) {
      pointers.set(pointerId, pointerType)
      // Of nested elements the innermost hears the first pointer last, and so names the step.
      if (pointers.size === 1) label = pressedLabel ?? label
    },
  }
}
