// Prints what the core adds to an app's production bundle. `npm run size` builds first.
import { bundleSize, CORE } from './bundleSize.ts'

console.log(`${bundleSize(CORE, 'redux-retrace')} bytes minified and gzipped: ${CORE}`)
