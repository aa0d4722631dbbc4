export type { Codec, Codecs } from '../files'
export {
  exportHistory,
  importHistory,
  persistHistory,
  type ExportOptions,
  type HistoryStorage,
  type Persistence,
  type PersistOptions,
} from '../persist'
