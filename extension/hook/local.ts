// For the developer's own machine. The manifest's globs let a few other addresses through.
import { install } from './install'
import { isLocal } from './origins'

if (isLocal(origin)) install()
