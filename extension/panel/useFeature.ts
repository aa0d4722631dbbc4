import type { Feature } from '../../middleware/devtools/protocol'
import { usePanel } from './store'

/** Whether the store allows it. The page refuses it too. */
export const useFeature = (feature: Feature): boolean =>
  usePanel((state) => !state.summary?.off?.includes(feature))
