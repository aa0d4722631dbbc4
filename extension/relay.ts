// What the extension's own parts say to each other. The protocol's messages pass through as text.

/** The name of a panel's port to the background. The token is new for each port. */
export interface PanelName {
  tabId: number
  token: string
}

/** Sent to every frame of the tab. One that has no port for this token opens one, named by it. */
export interface Probe {
  token: string
}

/** Single messages to the background. A frame sends the first; the panel the others, and gets the sites that are on. */
export type Request = 'page script' | 'sites' | { site: string; on: boolean } | { reload: number }

/** As the browser gives it, and so no page can make it up. */
export interface FrameInfo {
  /** Missing where the hook is always there, or cannot be. */
  site?: string
  isTop: boolean
}

export type FromPanel = 'probe' | { frame: number; text: string }
export type FromBackground = { frame: number } & (
  ({ event: 'open' } & FrameInfo) | { event: 'close' } | { event: 'text'; text: unknown }
)
