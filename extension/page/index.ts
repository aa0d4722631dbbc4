// The page script. The hook sends for it when the page has its first store.
import { serveSlots } from './serve'

serveSlots()
