export type { Codec, Codecs } from '../files/values'
export { exportHistory, type ExportOptions } from './export'
export { importHistory } from './import'
export { persistHistory, type HistoryStorage, type Persistence, type PersistOptions } from './persist'
