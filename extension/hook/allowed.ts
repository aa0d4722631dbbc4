// For the origins that the developer has turned on.
import { install } from './install'

install()
