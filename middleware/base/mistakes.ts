// Every mistake that the root entry refuses. A production build names it; the explanations, with the fix, are
// only in development builds, since bundlers drop them with the branch that reads them.
import { fail, show } from './errors'

const EXPECTED: Record<string, string> = {
  count: 'a whole number from 0 up',
  bytes: 'a number of bytes from 0 up',
  ms: 'a number of ms from 0 up',
  paths: "an array of paths, such as ['doc', 'ui.zoom']",
  matcher: 'an action type, an action creator with .match, a predicate, or an array of these',
  itemKey: 'a key or a function',
  policy: "'merge', 'leave' or 'overwrite'",
  codecs: 'an object of codecs by name, such as { Money: { is, encode, decode } }',
  string: 'a string',
  number: 'a number',
  boolean: 'true or false',
  function: 'a function',
  object: 'an object',
}

const CALLBACKS: Record<string, string> = {
  subscribe: 'the argument of `subscribe`',
  save: 'the argument of `save`',
  on: 'the second argument of `on`',
  transaction: 'the second argument of `transaction`',
  redo: "a command's `redo`",
  undo: "a command's `undo`",
}

const EXPLANATIONS = {
  'not options': (given: unknown, where: string) =>
    `${where} takes an object of options, but got ${show(given)}.`,
  'no such option': (name: string, where: string, rules: object) =>
    `${where} has no option ${show(name)}. Use one of: ${Object.keys(rules).join(', ')}.`,
  'wrong option': (name: string, where: string, expected: string, given: unknown) =>
    `the option ${show(name)} of ${where} must be ${EXPECTED[expected] ?? expected}, but is ${show(given)}.`,
  'needs a function': (what: string, given: unknown) =>
    `${CALLBACKS[what] ?? what} must be a function, but is ${show(given)}.`,

  'no middleware': () =>
    'this store has no history middleware. Add it: ' +
    '`middleware: (getDefault) => getDefault().concat(createHistoryMiddleware())`.',
  'middleware not called': () =>
    'createHistoryMiddleware must be called, as in `.concat(createHistoryMiddleware())`.',
  'no withHistory': (type: string) =>
    `${type} did not reach a root reducer that can restore state. Wrap it: ` +
    '`configureStore({ reducer: withHistory(rootReducer) })`, and likewise in `replaceReducer`.',
  'not stored': (key: unknown) =>
    `redux-persist could not be made to store ${show(key)} after a move, since a reducer throws on ` +
    'persist/REHYDRATE or changes that slice again. Put `withHistory` inside `persistReducer`.',
  'not a reducer': (given: unknown) =>
    `withHistory takes a reducer or an object of reducers, but got ${show(given)}.`,
  'not a store': (given: unknown) =>
    `expected a store, or an object with its \`dispatch\`, but got ${show(given)}.`,
  'not an action': (given: unknown) => `a queue holds actions and thunks, but got ${show(given)}.`,

  'no such stack': (name: string, stacks: Map<string, unknown>) =>
    `there is no stack ${show(name)} (there are: ${[...stacks.keys()].join(', ')}). ` +
    `Add it with \`history.addStack(${show(name)}, { track })\`.`,
  'stack exists': (name: string) =>
    `there is already a stack ${show(name)}. Get it with \`getHistory(store, ${show(name)})\`.`,
  'stack removed': (name: string) =>
    `the stack ${show(name)} has been removed. Use the handle that \`addStack\` returns.`,
  'not a name': (given: unknown) => `a stack's name must be a string, but is ${show(given)}.`,
  'main in stacks': () => 'the options of the stack "main" go at the top level, not in `stacks`.',
  'main removed': () => 'the stack "main" cannot be removed. Empty it with `clearHistory()`.',
  'path tracked twice': (path: string, first: string, second: string) =>
    `the stacks ${show(first)} and ${show(second)} both track ${path ? show(path) : 'the whole state'}. ` +
    'Give each a `track` of its own.',

  'no such step': (id: unknown, stack: string) =>
    `the stack ${show(stack)} has no step with the id ${show(id)}. See \`history.tree()\` for those that it has.`,
  'no such position': (position: number, stack: string, length: number) =>
    `the stack ${show(stack)} has no position ${position}. Use one from 0 to ${length}.`,
  'no single destination': () =>
    'goTo takes exactly one of `position`, `id` and `time`, as in `goTo({ position: 0 })`.',
  'move in a transaction': (type: string) =>
    `${type} cannot be dispatched inside a transaction. Throw to roll it back, or use a checkpoint.`,
  'no step named': () =>
    'takeBack needs the `id` of a step, as in `takeBack({ id: history.steps().at(-1).id })`.',
  'not repaired': (given: unknown) =>
    `\`repair\` must return the whole state, mended or as it is, or false, but gave ${show(given)}.`,
  'not a renaming': (type: string) =>
    `meta.history.rekey of ${type} must be [from, to]: a string that is not empty, and a string or a number.`,
  'no label': (given: unknown) =>
    `a transaction needs a label, as in \`transaction('Rename', fn)\`, but got ${show(given)}.`,
  'already closed': (noun: string, verb: string) =>
    `cannot ${verb} a ${noun} that is closed. Open a new one with \`history.${noun}()\`.`,
  'no such event': (type: unknown, types: string[]) =>
    `there is no event ${show(type)}. Use one of: ${types.join(', ')}.`,
}

type Explanations = typeof EXPLANATIONS

export function refuse<Mistake extends keyof Explanations>(
  mistake: Mistake,
  ...details: Parameters<Explanations[Mistake]>
): never {
  let message = details.length > 0 ? `${mistake}: ${show(details[0])}` : mistake
  try {
    if (process.env.NODE_ENV !== 'production')
      message = (EXPLANATIONS[mistake] as (...all: unknown[]) => string)(...details)
  } catch {
    // No bundler has filled in NODE_ENV, and this is not Node.
  }
  fail(message)
}
