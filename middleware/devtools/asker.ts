import type { Stack } from '../history'
import type { Draft } from './draft'
import type { Host } from './host'
import type { Lister } from './listing'
import type { Listing } from './protocol'
import type { Search } from './search'
import type { View } from './view'

/** What a call knows of the session that makes it. */
export interface Asker {
  readonly host: Host
  /** Its store belongs to no app, and makes way for one that holds a file. */
  readonly isViewer: boolean
  readonly lister: Lister
  /** The search that is under way, and the action that was last given out to be edited. */
  search: Search | undefined
  draft: Draft | undefined
  /** A text that the panel is fetching, and the parts of a file that it is sending. */
  outgoing: string
  incoming: string[]
  /** Whether the page hands its trace over as it goes. */
  keep(on: boolean): void
  moveTo(host: Host): void
  stackOf(source: Pick<Listing, 'stack'>): Stack | undefined
  viewOf(source: Pick<Listing, 'view' | 'stack'>): View
}
