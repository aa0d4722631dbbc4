export { bindGesture, type GestureOptions } from './gesture'
export { bindShortcuts, type ShortcutOptions } from './shortcuts'
export { guardUnsaved, type GuardOptions } from './unsaved'
