export { useHistory, type HistoryControls } from './useHistory'
export { useHistoryStatus, useSteps } from './useStack'
