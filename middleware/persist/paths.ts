// Which part of the state a saved stack covers.
import type { Pattern } from '../base'
import type { SavedStack } from '../files'
import { bookkeepingIn, claimsOf, Lens, type Claim, type Core, type Stack } from '../history'

export type Paths = Pick<SavedStack, 'track' | 'exclude' | 'follow' | 'options'>

/** `exclude` also lists what other stacks and libraries have taken out. */
export function pathsOf(core: Core, { settings }: Stack): Paths {
  const all = core.settings
  const claims = claimsOf(settings, all, bookkeepingIn(core.driver.state))
  // Of two claims on one path, the later stands.
  const standing = [...new Map(claims.map((claim) => [JSON.stringify(claim[0].map(String)), claim])).values()]
  const where = (isOwn: boolean): Pattern[] =>
    standing.filter(([, claim]) => (claim === 'own') === isOwn).map(([keys]) => keys)
  return { track: where(true), exclude: where(false), follow: settings.follow, options: settings }
}

export function lensOf({ track, exclude, options }: Paths): Lens {
  const claim = (paths: Pattern[], claim: Claim): [Pattern, Claim][] => paths.map((keys) => [keys, claim])
  return new Lens([...claim(track, 'own'), ...claim(exclude, 'none')], options)
}

/** A stack's tracked state. */
export type Part = Paths & { state: unknown }

const depthOf = ({ track }: Paths): number => Math.min(...track.map((keys) => keys.length), 1e9)

/** The shortest paths go first, so that a stack inside another finds its place. */
export const outerFirst = <Item extends Paths>(parts: Item[]): Item[] =>
  [...parts].sort((a, b) => depthOf(a) - depthOf(b))

export const putAll = (parts: Part[], state: unknown): unknown =>
  outerFirst(parts).reduce((whole, part) => lensOf(part).put(whole, part.state), state)

export function samePaths(a: Pattern[], b: Pattern[]): boolean {
  const text = (paths: Pattern[]): string => String(paths.map((keys) => JSON.stringify(keys)).sort())
  return text(a) === text(b)
}
