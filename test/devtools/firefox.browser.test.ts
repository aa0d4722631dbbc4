import { afterAll, beforeAll, describe } from 'vitest'
import manifest from '../../manifest.json'
import { launchFirefox, skipFirefox } from '../support/firefox'
import { drive, buildOnce, visit } from './driver'
import { itFindsStores } from './finds'
import { itHolds, type Rig } from './holds'

describe.skipIf(skipFirefox)('in Firefox’s DevTools, the panel', () => {
  const built = buildOnce()
  let firefox: Awaited<ReturnType<typeof launchFirefox>>
  let rig: Rig
  beforeAll(async () => {
    firefox = await launchFirefox({ extensions: [built.extension] })
    await visit(firefox.page, built.url)
    const { panel } = await firefox.openPanel()
    const stopBackground = () => firefox.stopBackground(manifest.browser_specific_settings.gecko.id)
    rig = {
      url: built.url,
      page: firefox.page,
      panel: drive(panel),
      stopBackground,
      setTheme: firefox.setTheme,
    }
  })
  afterAll(() => firefox?.close())

  itFindsStores(() => rig)
  itHolds(() => rig)
})
