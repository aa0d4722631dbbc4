// Mistakes that a program survives, of which a development build speaks once. No production build has this file.
import { isObject, show, warn, type Keys, type Matcher } from '../base'
import { codecName, get, keysOf, kindOf, NONE, opened } from '../delta'
import { getCore, type Core, type Stack } from '../history'

/** How many values are remembered after each action, to see whether the next one changes any in place. */
const SAMPLE = 300

const TWICE =
  'this store has the history middleware twice. Keep one; for a second record, use its `stacks` option.'

const IMMUTABLE =
  'the state has Immutable.js collections, which an undo cannot look into. Add ' +
  "`codecs: immutableCodecs()`, from 'redux-retrace/immutable', to the options of createHistoryMiddleware."

export function watchForMistakes(core: Core): void {
  const { driver } = core
  const checked = new WeakSet<Stack>()
  const said = new Set<string>()
  const say = (message: string): void => void (said.has(message) || (said.add(message), warn(message)))
  const checkOptions = (): void => {
    for (const stack of core.stacks.values()) {
      if (!checked.has(stack)) mistakenPaths(stack, opened(driver.state, core.codecs)).forEach(say)
      checked.add(stack)
      mistakenMatchers(stack).forEach(say)
    }
  }
  const sample = (): Sample[] => sampleOf(Array.from(core.stacks.values(), ({ journal }) => journal.present))
  let samples: Sample[] | undefined = sample()
  let actions = 0

  if (getCore(driver.api) !== core) say(TWICE)
  if (lacksCodecs(core)) say(IMMUTABLE)
  checkOptions()
  core.watchers.add(checkOptions)
  driver.taps.add(({ action }) => {
    if (driver.isLinkedTwice) say(TWICE)
    // Ever more seldom, since a state seldom changes its library.
    if (Number.isInteger(Math.log2(++actions)) && lacksCodecs(core)) say(IMMUTABLE)
    for (const { name, record, settings } of core.stacks.values()) {
      if (record.burst?.key === null && settings.merge?.by)
        say(
          `\`merge.by\` of the stack ${show(name)} gave null, which merges like any key. For an action that stands alone, return undefined.`,
        )
    }
    if (!samples?.some(isMutated)) return void (samples &&= sample())
    samples = undefined
    say(
      `the state was changed in place, by the reducer of ${show(action?.type)} or just before it. Such a change ` +
        'makes no step and cannot be undone. Return new objects, or use createSlice.',
    )
  })
}

function mistakenPaths({ name, settings }: Stack, state: unknown): string[] {
  const { track, exclude, follow, text = [] } = settings
  const stars = track.filter((keys) => keys.includes('*'))
  const missing = (verb: string, paths: readonly (readonly unknown[])[]): string[] =>
    paths.flatMap(([key]) =>
      !isKey(key) || (kindOf(state) && get(state as object, key) !== NONE)
        ? []
        : `the stack ${show(name)} ${verb} ${show(key)}, but the state has no such key. Check the spelling; if the slice arrives later, all is well.`,
    )
  return [
    ...stars.map(
      (keys) =>
        `the stack ${show(name)} tracks ${show(keys.join('.'))}, but in \`track\` a * is an ordinary key. Track what holds those items, and \`exclude\` the rest.`,
    ),
    ...missing('tracks', track),
    ...missing('excludes', exclude),
    ...missing('follows', follow),
    ...missing('has `text` in', text),
  ]
}

const isKey = (key: unknown): key is Keys[number] =>
  (typeof key === 'string' && key !== '*') || typeof key === 'number'

function mistakenMatchers({ name, settings }: Stack): string[] {
  const typesIn = (matcher: Matcher | undefined): unknown[] =>
    Array.isArray(matcher) ? matcher.flatMap(typesIn) : [matcher]
  return (['ignore', 'resetOn'] as const).flatMap((option) =>
    typesIn(settings[option]).flatMap((type) =>
      typeof type === 'string' && type.includes('*')
        ? `\`${option}\` of the stack ${show(name)} has ${show(type)}, but a string matches only that exact type. ` +
          `Use a predicate: \`(action) => action.type.startsWith(${show(type.split('*')[0])})\`.`
        : [],
    ),
  )
}

const BRANDS = ['@@__IMMUTABLE_ITERABLE__@@', '@@__IMMUTABLE_RECORD__@@']

function lacksCodecs({ driver, stacks, codecs }: Core): boolean {
  const values = Array.from(stacks.values(), ({ journal }) => journal.present)
  const isBare = (value: unknown): boolean =>
    isObject(value) && BRANDS.some((brand) => brand in value) && !codecName(value, codecs)
  try {
    for (let at = 0; at < values.length && values.length < SAMPLE; at++) {
      const value = values[at] as object
      if (kindOf(value))
        for (const key of keysOf(value).slice(0, SAMPLE / 10)) values.push(fieldOf(value, key as string))
    }
    return [driver.state, ...values].some(isBare)
  } catch {
    return false
  }
}

interface Sample {
  container: object
  size: number
  fields: [key: string, value: unknown][]
}

const sizeOf = (container: object): number =>
  Array.isArray(container)
    ? container.length
    : container instanceof Map || container instanceof Set
      ? container.size
      : Object.keys(container).length

// Without calling a getter, whose value may well change.
const fieldOf = (container: object, key: string): unknown =>
  Object.getOwnPropertyDescriptor(container, key)?.value

/** The first values, breadth first. What is frozen is passed over. */
function sampleOf(roots: unknown[]): Sample[] {
  const samples: Sample[] = []
  const todo = [...roots]
  for (let at = 0; at < todo.length && at < SAMPLE; at++) {
    const container = todo[at]
    try {
      if (!isObject(container) || !kindOf(container) || Object.isFrozen(container)) continue
      const keys = Array.isArray(container) ? Object.keys(container.slice(0, SAMPLE)) : Object.keys(container)
      const fields = keys
        .slice(0, Math.max(0, SAMPLE - todo.length))
        .map((key): Sample['fields'][number] => [key, fieldOf(container, key)])
      samples.push({ container, size: sizeOf(container), fields })
      for (const [, value] of fields) todo.push(value)
    } catch {
      // It cannot be read.
    }
  }
  return samples
}

function isMutated({ container, size, fields }: Sample): boolean {
  try {
    const isGetter = (key: string): boolean => !!Object.getOwnPropertyDescriptor(container, key)?.get
    return (
      sizeOf(container) !== size ||
      fields.some(([key, value]) => !Object.is(fieldOf(container, key), value) && !isGetter(key))
    )
  } catch {
    return false
  }
}
