export { immutableCodecs } from '../immutable'
