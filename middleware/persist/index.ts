export { exportHistory, writeHistory, type ExportOptions } from './export'
export { importHistory, load } from './import'
export { persistHistory, type HistoryStorage, type Persistence, type PersistOptions } from './persist'
