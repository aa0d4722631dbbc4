// All that the panel and a page say to each other, as JSON text over a link.
//
// The panel pulls. It says hello until a store answers; it then asks for the rows in view and the tree nodes that
// are open. A store says `changed` once, and not again before it has been asked something. Neither side trusts the
// other: each message is checked against its schema here, which also bounds its size.
import * as v from 'valibot'

/** Goes up when a panel and a page could misread each other. `hello` and `store` never change shape. */
export const VERSION = 2

export const MAX_MESSAGE = 4_000_000
/** Files and copied values travel in parts of this many characters. */
export const PART = 500_000
export const MAX_PARTS = 1000
/** The most parts of a trace that a page hands over as it goes. */
export const MAX_PARTING = 100
export const MAX_TEXT = 500
export const MAX_ROWS = 300
export const MAX_NODES = 1500
export const MAX_LANES = 8
export const MAX_LISTED = 100
export const MAX_FOUND = 200
/** What a store may forbid the panel. */
export const FEATURES = ['pause', 'export', 'import', 'jump', 'skip', 'dispatch', 'test'] as const
export type Feature = (typeof FEATURES)[number]

const text = v.pipe(v.string(), v.maxLength(MAX_TEXT))
const longText = v.pipe(v.string(), v.maxLength(PART))
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0))
const amount = v.pipe(v.number(), v.finite())
const flag = v.optional(v.boolean())
const list = <Item extends v.GenericSchema>(item: Item, most = MAX_LISTED) =>
  v.pipe(v.array(item), v.maxLength(most))

/** A property or a key of a `Map`; a place in an array or `Set`; or the place of an entry with any other key. */
const segment = v.union([text, amount, v.object({ at: count })])
const path = list(segment, 200)

/**
 * A step, or an entry of the trace. 0 is the start. `part` is one of the actions in a step. `run` is the id of the
 * first in a run of one type. A folded run has the id of its last.
 */
const rowId = v.object({ id: count, part: v.optional(count), run: v.optional(count) })
const source = { view: v.picklist(['record', 'trace']), stack: text }
const listing = {
  ...source,
  /** Plain text, or `/a regular expression/`, and what to leave out, each after a minus. */
  filter: text,
  /** Whether the filter looks inside actions too. */
  payloads: flag,
  /** Action types to leave out of the trace, and whether its runs of one type are folded. */
  hidden: v.optional(list(text, 2 * MAX_LISTED)),
  fold: flag,
  /** Only the rows that changed the value here. */
  changing: v.optional(path),
  /** The steps and runs that are open to show their actions. */
  opened: list(count, 1000),
}
const subject = {
  ...source,
  /** By default the row that the app is at. */
  row: v.optional(rowId),
  /** A row to compare with, in place of the one before. */
  base: v.optional(count),
  tab: v.picklist(['diff', 'action', 'state', 'queries', 'caller']),
  /** The nodes that the user has opened or closed, by id. */
  toggled: list(v.tuple([longText, v.boolean()]), 5000),
  pins: list(path),
  sorted: flag,
  /** What a search found, to show in place of the whole state. */
  found: v.optional(list(path, MAX_FOUND)),
}
/** Without `confirmed`, a move that would run commands only names them. */
const move = { stack: text, confirmed: flag }

const lane = v.pipe(count, v.maxValue(MAX_LANES - 1))
/** A row's own lane, and those that come in from above, go on below and fork off. Lane 0 is the line. */
const graph = v.object({
  lane,
  above: list(lane),
  below: list(lane),
  forks: list(lane),
  /** The part of the line here that lies ahead of the current step. */
  redo: v.optional(v.picklist(['below', 'all'])),
})
const failure = v.optional(v.object({ kind: v.picklist(['rejected', 'threw']), text }))
const row = v.object({
  ...rowId.entries,
  label: text,
  time: v.optional(amount),
  duration: v.optional(amount),
  /** Where it lies from the row that the app is at. */
  place: v.picklist(['past', 'current', 'ahead', 'branch']),
  /** The endpoint and argument of a request. */
  detail: v.optional(text),
  failure,
  /** Why an action made no step. */
  note: v.optional(text),
  parts: v.optional(count),
  commands: v.optional(count),
  checkpoints: v.optional(count),
  saved: flag,
  skipped: flag,
  graph: v.optional(graph),
})

const value = v.object({
  kind: v.picklist(['string', 'number', 'keyword', 'object', 'special', 'error', 'redacted']),
  text,
})
const node = v.object({
  id: longText,
  depth: v.pipe(count, v.maxValue(250)),
  name: text,
  path: v.optional(path),
  /** Missing if it has no children. */
  open: flag,
  pinned: flag,
  change: v.optional(v.picklist(['added', 'removed', 'changed', 'moved'])),
  before: v.optional(value),
  value: v.optional(value),
  about: v.optional(text),
  /** Where the value is that a circular one leads back to. */
  link: v.optional(path),
  /** One changed part of a long string, with what surrounds it. */
  splice: v.optional(v.object({ lead: text, removed: text, inserted: text, tail: text })),
})

const summary = v.object({
  /** None if the store has no history. */
  stacks: list(text, 1000),
  off: v.optional(list(v.picklist(FEATURES))),
  record: v.object({
    stack: text,
    position: count,
    length: count,
    dirty: v.boolean(),
    busy: v.boolean(),
    canRevert: v.boolean(),
    /** Outermost first. The panel closes only its `own`. */
    checkpoints: list(v.object({ at: v.optional(count), own: v.boolean() })),
    queues: list(count),
    transactions: list(v.object({ label: text, actions: count })),
    waitingMoves: count,
  }),
  trace: v.object({
    position: count,
    length: count,
    current: count,
    paused: v.boolean(),
    callers: v.boolean(),
    /** Whether the state has a cache of RTK Query. */
    queries: flag,
    /** When the page was loaded. */
    loaded: v.optional(amount),
    /** The file that is open. With no app to run it, one that holds only actions lacks states. */
    file: v.optional(v.object({ name: text, lacksStates: v.boolean() })),
    /** Present while the app shows the past: how many of its actions wait. */
    held: v.optional(count),
    whatIf: v.optional(
      v.object({
        skipped: count,
        differs: v.optional(v.object({ id: count, label: text, path, error: v.optional(text) })),
      }),
    ),
  }),
})

const done = v.object({})
const moved = v.object({ commands: v.optional(list(text)) })
const parts = v.object({ parts: v.pipe(count, v.maxValue(MAX_PARTS)) })
const call = <Input extends v.ObjectEntries, Output extends v.GenericSchema>(
  input: Input,
  output: Output,
) => ({
  input: v.object(input),
  output,
})

/** What a panel can ask of a store. */
export const CALLS = {
  rows: call(
    { ...listing, from: v.union([count, v.literal('end')]), count: v.pipe(count, v.maxValue(MAX_ROWS)) },
    v.object({
      summary,
      total: v.pipe(count, v.maxValue(1e8)),
      from: count,
      /** How many rows the limit has taken from the top. */
      dropped: count,
      lanes: v.pipe(count, v.maxValue(MAX_LANES)),
      rows: list(row, MAX_ROWS),
      problem: v.optional(text),
      /** Payloads are searched in slices. Until that is done: the share of the rows that has been. */
      searched: v.optional(amount),
      /** What the scrubber moves along, if not every row. `between`: the app is past `position`, at a hidden row. */
      stops: v.optional(v.object({ position: count, length: count, between: flag })),
    }),
  ),
  /** Where a row is in a listing; by default the row that the app is at. */
  find: call({ ...listing, row: v.optional(rowId) }, v.object({ index: v.optional(count) })),
  tree: call(
    subject,
    v.object({
      title: text,
      time: v.optional(amount),
      failure,
      note: v.optional(text),
      nodes: list(node, MAX_NODES),
    }),
  ),
  /** The row at one of a listing's `stops`. */
  stop: call({ ...listing, position: count }, v.object({ id: count })),
  /** Starts a search of a row's state, and does its first slice. Without `text`, does the next. '' ends it. */
  search: call(
    { ...source, row: subject.row, text: v.optional(text) },
    v.object({ found: list(path, MAX_FOUND), done: v.boolean() }),
  ),
  /** The ids of the nodes on the way to a value of State or Action, and last its own. */
  locate: call({ ...subject, path }, v.object({ nodes: list(longText, 1000) })),
  /** Prints a frame of a call stack in the page's console, which links it to its source. */
  log: call({ frame: text }, done),

  /** A real move on the record. */
  move: call(
    {
      ...move,
      to: v.union([
        v.picklist(['undo', 'redo', 'saved']),
        v.object({ id: count }),
        v.object({ position: count }),
      ]),
    },
    moved,
  ),
  markSaved: call({ stack: text }, done),
  clear: call({ stack: text }, done),
  checkpoint: call({ ...move, verb: v.picklist(['open', 'commit', 'cancel']) }, moved),
  /** An action of the trace, as a text to edit and `dispatch`. */
  draft: call({ id: count }, v.object({ json: longText })),
  dispatch: call({ json: longText }, done),

  /** Shows the app as it was after an entry of the trace, and holds its new actions until `resume`. */
  show: call({ to: v.union([v.object({ id: count }), v.object({ position: count })]) }, done),
  resume: call({}, done),
  configure: call({ paused: flag, callers: flag }, done),
  /** Returns to the present, and starts the trace from there. */
  clearTrace: call({}, done),
  /** Asks for the trace to be handed over when the page goes. */
  keep: call({ on: v.boolean() }, done),
  /** Skips an entry or takes it in again; runs the whole trace through the present reducer; or ends both. */
  whatIf: call({ change: v.union([v.object({ skip: count }), v.picklist(['rerun', 'end'])]) }, done),

  /** These two make a text, to be fetched with `read`. */
  copy: call({ ...subject, node: longText, asPath: flag }, parts),
  export: call({ what: v.picklist(['trace', 'history']) }, parts),
  read: call({ part: count }, v.object({ text: longText })),
  /** Sends a part of a file, a character for each byte, for `import` to open. */
  write: call({ part: v.pipe(count, v.maxValue(MAX_PARTS)), text: longText }, done),
  import: call({ name: text, confirmed: flag }, v.object({ view: source.view, replaces: v.optional(count) })),
  closeFile: call({}, done),
}

const toPage = v.variant('type', [
  v.object({ type: v.literal('hello') }),
  v.object({
    type: v.literal('call'),
    store: text,
    id: count,
    name: v.picklist(Object.keys(CALLS) as (keyof typeof CALLS)[]),
    input: v.unknown(),
  }),
])

const toPanel = v.variant('type', [
  /** `frame` is the path of the iframe that the store is in, if it is in one. */
  v.object({
    type: v.literal('store'),
    store: text,
    version: amount,
    name: text,
    origin: text,
    frame: v.optional(text),
  }),
  v.object({ type: v.literal('changed'), store: text }),
  v.object({
    type: v.literal('parting'),
    store: text,
    part: v.pipe(count, v.maxValue(MAX_PARTING)),
    isLast: v.boolean(),
    text: longText,
  }),
  v.object({ type: v.literal('gone'), store: text }),
  v.object({ type: v.literal('reply'), store: text, id: count, output: v.unknown() }),
  v.object({ type: v.literal('failure'), store: text, id: count, message: text }),
])

/** What crosses a page's window, between its stores and the content script. A link is one panel's. */
export type Envelope =
  { retrace: 'page' | 'panel'; link: string; text: string } | { retrace: 'close'; link: string }

export function isEnvelope(data: unknown): data is Envelope {
  const { retrace, link, text } = Object(data) as Record<string, unknown>
  if (typeof link !== 'string') return false
  return retrace === 'close' || ((retrace === 'page' || retrace === 'panel') && typeof text === 'string')
}

/** The panel's way to the frames that may have stores. It has one link to each. */
export type Transport = (listener: LinkListener) => () => void
export interface LinkListener {
  /** Returns what is to be done with the link's messages, and when it closes. */
  (send: (text: string) => void): { receive(text: unknown): void; close(): void }
}

export type CallName = keyof typeof CALLS
export type Input<Name extends CallName> = v.InferOutput<(typeof CALLS)[Name]['input']>
export type Output<Name extends CallName> = v.InferOutput<(typeof CALLS)[Name]['output']>
export type ToPage = v.InferOutput<typeof toPage>
export type ToPanel = v.InferOutput<typeof toPanel>
export type Segment = v.InferOutput<typeof segment>
export type ValuePath = Segment[]
export type RowId = v.InferOutput<typeof rowId>
export type Row = v.InferOutput<typeof row>
export type Value = v.InferOutput<typeof value>
export type TreeNode = v.InferOutput<typeof node>
export type Summary = v.InferOutput<typeof summary>
export type Listing = Omit<Input<'find'>, 'row'>
export type Subject = Input<'tree'>

/** The value if it fits the schema. */
export function fit<Schema extends v.GenericSchema>(schema: Schema, value: unknown) {
  const result = v.safeParse(schema, value, { abortEarly: true })
  return result.success ? (result.output as v.InferOutput<Schema>) : undefined
}

function read<Schema extends v.GenericSchema>(schema: Schema, text: unknown) {
  if (typeof text !== 'string' || text.length > MAX_MESSAGE) return undefined
  try {
    return fit(schema, JSON.parse(text))
  } catch {
    return undefined
  }
}

export const readToPage = (text: unknown): ToPage | undefined => read(toPage, text)
export const readToPanel = (text: unknown): ToPanel | undefined => read(toPanel, text)
export const readTypes = (json: unknown): string[] | undefined => read(list(text), json)
/** The first line of what a page hands over. `hidden` are the types of which the app wants no row. */
export const partingRows = v.object({ loaded: amount, rows: list(row, 1e8), hidden: list(text) })
export const readPaths = (text: unknown): ValuePath[] | undefined => read(list(path), text)

export const clip = (text: string, most = MAX_TEXT): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text

/** A path as it is shown: `doc.shapes.7.x`. */
export function formatPath(path: ValuePath): string {
  const parts = path.map((key) => {
    if (typeof key === 'object') return `[#${key.at}]`
    return /^[\p{L}\p{N}_$-]+$/u.test(String(key)) ? `.${key}` : `[${JSON.stringify(key)}]`
  })
  return parts.join('').replace(/^\./, '')
}
