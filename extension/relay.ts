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

export type FromPanel = 'probe' | { frame: number; text: string }
export type FromBackground = { frame: number } & (
  { event: 'open' | 'close' } | { event: 'text'; text: unknown }
)
