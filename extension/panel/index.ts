// The panel knows only the protocol. The extension and the overlay each give it a transport and a place.
export { Button } from './Button'
export { isLibrary, parseFrame, type Frame, type Sources } from './frames'
export { Panel } from './Panel'
export { Splitter } from './Splitter'
export { warn } from './state'
export { createPanelStore, type PanelStore } from './store'
export { adoptStyles } from './styles'
