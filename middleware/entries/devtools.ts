export { connectDevtools, type DevtoolsOptions } from '../devtools'
