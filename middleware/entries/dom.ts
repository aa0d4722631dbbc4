export {
  bindGesture,
  bindShortcuts,
  guardUnsaved,
  type GestureOptions,
  type GuardOptions,
  type ShortcutOptions,
} from '../dom'
