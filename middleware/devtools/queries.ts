// RTK Query's cache, read from the state by its shape.
import type { PlainAction } from '../base'
import { NONE } from '../delta'
import { childAt, childrenOf, describe, valueAt, type Child } from './describe'
import { clip, type TreeNode, type ValuePath } from './protocol'
import { placeIn, valueItem, type Item, type Place } from './tree'

/** A cache is a slice of the root. A root with more keys than this is a table. */
const MAX_SLICES = 500

function entriesOf(value: unknown, most = Infinity): Child[] {
  const children = childrenOf(value)
  return Array.from({ length: Math.min(most, children?.size ?? 0) }, (_, index) => children!.at(index))
}

export const cachesIn = (state: unknown): Child[] =>
  entriesOf(state, MAX_SLICES).filter(
    ({ name, value }) =>
      valueAt(value, ['config', 'reducerPath']) === name && childAt(value, 'queries') !== NONE,
  )

/** For each cache, its queries and its mutations. */
export function queryItems(state: unknown, root: Place): Item[] {
  return cachesIn(state).flatMap(({ name, value: cache }) => {
    const inCache = placeIn(root, state, name, name)
    const tagsOf = tagsIn(childAt(cache, 'provided'))
    return ['queries', 'mutations'].flatMap((kind): Item[] => {
      const table = childAt(cache, kind)
      const entries = childrenOf(table)
      if (!entries?.size) return []
      const place = placeIn(inCache, cache, `${name}.${kind}`, kind)
      const group = valueItem(place, table)
      const at = (index: number): Item => {
        const item = group.inside!.at(index)
        const key = String(item.node.path!.at(-1))
        return kind === 'queries'
          ? queryItem(item, tagsOf(key), valueAt(cache, ['subscriptions', key]), [name, 'subscriptions', key])
          : withStatus(item, {
              name: `${describeText(childAt(item.value, 'endpointName'))} ${clip(key, 100)}`,
            })
      }
      const inside = { ...group.inside!, at }
      return [{ key: place.name, node: { name: place.name }, value: table, inside, opensItself: true }]
    })
  })
}

const describeText = (value: unknown): string =>
  typeof value === 'string' ? clip(value, 100) : describe(value).text

function withStatus(item: Item, more: Partial<TreeNode>): Item {
  const text = describeText(childAt(item.value, 'status'))
  const kind = text === 'rejected' ? 'error' : text === 'pending' ? 'keyword' : 'special'
  return { ...item, node: { ...item.node, value: { kind, text }, ...more } }
}

function queryItem(item: Item, tags: string[], subscribers: unknown, path: ValuePath): Item {
  const count = childrenOf(subscribers)?.size ?? 0
  const about = [
    `${count} subscriber${count === 1 ? '' : 's'}`,
    ...(tags.length > 0 ? [tags.join(', ')] : []),
  ]
  // The list of tags is worked out, so it has no path in the state.
  const tagItem = (name: string, value: unknown): Item => ({
    key: name,
    node: { name, value: describe(value) },
    value,
  })
  const own = [
    {
      ...tagItem('tags', tags),
      inside:
        tags.length > 0
          ? { size: tags.length, at: (index: number) => tagItem(`${index}`, tags[index]) }
          : undefined,
    },
    {
      ...valueItem({ name: 'subscribers', path, ancestors: [] }, count > 0 ? subscribers : {}),
      key: 'subscribers',
    },
  ]
  const inside = {
    size: own.length + (item.inside?.size ?? 0),
    at: (index: number) => own[index] ?? item.inside!.at(index - own.length),
  }
  return { ...withStatus(item, { about: clip(about.join(' · '), 200) }), inside }
}

/** The tags that a query provides. `provided` lists the queries of each tag, since version 2.7 under `tags`. */
function tagsIn(provided: unknown): (query: string) => string[] {
  const tagName = (type: unknown, id: unknown): string =>
    id === NONE || id === undefined || id === '__internal_without_id' ? `${type}` : `${type}:${id}`
  if (childAt(provided, 'keys') !== NONE && childAt(provided, 'tags') !== NONE) {
    return (query) =>
      entriesOf(valueAt(provided, ['keys', query])).map(({ value }) =>
        tagName(childAt(value, 'type'), childAt(value, 'id')),
      )
  }
  const byQuery = new Map<unknown, string[]>()
  for (const type of entriesOf(provided))
    for (const id of entriesOf(type.value))
      for (const { value: query } of entriesOf(id.value)) {
        if (!byQuery.has(query)) byQuery.set(query, [])
        byQuery.get(query)!.push(tagName(type.name, id.name))
      }
  return (query) => byQuery.get(query) ?? []
}

/**
 * RTK Query ends a poll whose turn comes while the state shows its query as pending or gone, as a past one may.
 * These actions make it look at each poll again. They name no subscription, so they change none and reach no reducer.
 */
export function pollingReminders(state: unknown): PlainAction[] {
  return cachesIn(state)
    .filter(({ value }) => valueAt(value, ['config', 'middlewareRegistered']) === true)
    .flatMap(({ name, value: cache }) =>
      entriesOf(childAt(cache, 'queries'))
        // The state hears of subscriptions late, so only those that it knows to have ended are left out.
        .filter(({ key }) => childrenOf(valueAt(cache, ['subscriptions', key]))?.size !== 0)
        .map(({ key }) => ({
          type: `${name}/subscriptions/updateSubscriptionOptions`,
          payload: { queryCacheKey: key, requestId: '', options: {} },
        })),
    )
}
