// What the extension's other parts know of the hook. Its scripts are local.ts and allowed.ts.
export { isLocal } from './origins'
export { SLOTS, WANTED, type Call, type Config, type Reducer, type Slot, type StoreSlot } from './slots'
