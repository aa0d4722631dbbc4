import { version } from '../../package.json'

/** The extension brings a copy of this library, which works on the app's objects only if the two are the same. */
export const VERSION: string = version
