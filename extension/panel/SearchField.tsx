import type { ComponentProps } from 'react'
import { MAX_TEXT } from '../../middleware/devtools/protocol'
import { Icon, type IconName } from './Button'

export const SearchField = ({ icon, ...rest }: ComponentProps<'input'> & { icon: IconName }) => (
  <label className="filter">
    <Icon name={icon} />
    <input type="search" spellCheck={false} maxLength={MAX_TEXT} {...rest} />
  </label>
)
