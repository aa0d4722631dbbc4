// The oldest engines, as docs/setup.md states them, and what MDN's compatibility data says that they lack.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const { api, javascript } = createRequire(import.meta.url)('@mdn/browser-compat-data')

/** Versions by engine. */
export type Floor = Record<string, string>

function statedFloor(column: number): Floor {
  const page = readFileSync('docs/setup.md', 'utf8')
  const versionOf = (name: string) =>
    new RegExp(`^\\| ${name}.*`, 'm').exec(page)![0].split('|')[column].trim()
  return { chrome: versionOf('Chrome'), firefox: versionOf('Firefox'), safari: versionOf('Safari') }
}

export const LIBRARY = statedFloor(2)
export const PANEL = statedFloor(3)

/** As esbuild writes it: `chrome97`. */
export const targetOf = (floor: Floor): string[] => Object.entries(floor).map((pair) => pair.join(''))

const isNewer = (version: string, than: string) => version.localeCompare(than, 'en', { numeric: true }) > 0

/** The engines of the floor that lack a feature, given as a path such as `['Array', 'at']`. */
export function lacking(floor: Floor, [owner, member]: string[]): string[] {
  const whole = javascript.builtins[owner] ?? api[owner]
  const feature = member ? (whole?.[`${member}_static`] ?? whole?.[member]) : whole
  if (!feature?.__compat) return []
  const has = (engine: string) =>
    [feature.__compat.support[engine]]
      .flat()
      .filter((support) => !support.flags && !support.prefix && !support.alternative_name)
      .some(({ version_added: since }) => since && !isNewer(since.replace('≤', ''), floor[engine]))
  return Object.keys(floor).filter((engine) => !has(engine))
}

const lackedIn = (owners: object, floor: Floor): string[][] =>
  Object.entries(owners)
    .flatMap(([owner, members]) => [
      [owner],
      ...Object.keys(members).map((name) => [owner, name.replace('_static', '')]),
    ])
    .filter((path) => lacking(floor, path).length > 0)

/** The language's built-ins that some engine of the floor lacks. */
export const newerBuiltins = (floor: Floor): string[][] => lackedIn(javascript.builtins, floor)

/** Likewise the browser's, less the members of a class that is lacking as a whole. */
export const newerApis = (floor: Floor): string[][] =>
  lackedIn(api, floor).filter(([owner, member]) => !member || lacking(floor, [owner]).length === 0)
