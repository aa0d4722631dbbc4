// A stack keeps only its part of the state, and an app's sanitizer expects the whole.
import type { PlainAction } from '../base'
import { mapStack, type SavedStack } from '../files'
import { bookkeepingIn, claimsOf, Lens, type Core, type Stack } from '../history'
import { actionsOf } from '../record'
import type { Veil } from '../trace'

/** Not the stack's own lens, which remembers what it has seen. */
export const lensLike = (core: Core, { settings }: Stack): Lens =>
  new Lens(claimsOf(settings, core.settings, bookkeepingIn(core.driver.state)), settings)

export function veiledStack(core: Core, { state, action }: Veil, saved: SavedStack): SavedStack {
  if (!state && !action) return saved
  const stack = core.stacks.get(saved.name)
  const lens = stack && lensLike(core, stack)
  return mapStack(saved, {
    state(part) {
      if (!state) return part
      return lens ? lens.pick(state(lens.put(core.driver.state, part), 0)) : state(part, 0)
    },
    content: (step) => ({
      ...step,
      actions: actionsOf(step).map((each) => action?.(each as PlainAction, step.id) ?? each),
      // Followed values are loose pieces of the state, which no sanitizer would know.
      extras: state ? undefined : step.extras,
    }),
  })
}
