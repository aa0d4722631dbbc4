export { connectDevtools } from './connect'
export { acquireHost, Host, type DevtoolsOptions } from './host'
export { localTransport, viewerTransport } from './local'
