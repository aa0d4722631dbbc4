// Reports as GitHub Actions shows them beside the file's lines.
import { printable } from '../files'
import type { Report } from './checkFile'
import { pathFrom } from './disk'

const escape = (text: string, signs: RegExp): string => text.replace(signs, encodeURIComponent)

export const placeOf = ({ file, line }: Report): string => (line === undefined ? file : `${file}:${line}`)

/** Lines to print, of which there are none elsewhere. */
export function annotations({ file, line, message, warnings = [] }: Report): string {
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE = '.' } = process.env
  if (GITHUB_ACTIONS !== 'true') return ''
  const place = `file=${escape(printable(pathFrom(GITHUB_WORKSPACE, file)), /[%:,]/g)}${line ? `,line=${line}` : ''}`
  const command = (name: string, text: string): string =>
    `::${name} ${place},title=retrace::${escape(text.split('\n').map(printable).join('\n'), /[%\n]/g)}\n`
  return (
    (message ? command('error', message) : '') + warnings.map((text) => command('warning', text)).join('')
  )
}
