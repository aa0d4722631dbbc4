// What every entry needs: errors, checks of options, paths and matchers.
export { fail, isObject, isPromise, show } from './errors'
export { matches, type Callback, type Matcher, type PlainAction } from './matchers'
export { refuse } from './mistakes'
export {
  callback,
  checkOptions,
  count,
  duration,
  expectFunction,
  matcher,
  object,
  paths,
  text,
  type Rule,
} from './options'
export { startsWith, toKeys, type Keys, type Path } from './paths'
