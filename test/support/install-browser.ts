import { ensureChromium } from '../../scripts/browsers'

// Runs before the browser tests, so that an install does not count against a test's time.
export async function setup() {
  await ensureChromium()
}
