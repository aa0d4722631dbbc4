// Draws bytes kept a step: a row for each workload, a bar for each system, on a logarithmic scale.
import { size } from './format'

const COLOURS = ['#6741d9', '#868e96', '#adb5bd', '#74a9cf', '#a6cfb4']
const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [760, 170, 110, 76, 13, 14]
const [LOWEST, HIGHEST] = [1, 6]

const xOf = (bytes: number): number =>
  LEFT + ((Math.log10(Math.max(bytes, 11)) - LOWEST) / (HIGHEST - LOWEST)) * (WIDTH - LEFT - RIGHT)
const text = (x: number, y: number, content: string, more = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y}" ${more}>${content.replace(/[<&]/g, (character) => `&#${character.charCodeAt(0)};`)}</text>`

/** A value is a number of bytes, or why there is none. */
export function chart(systems: string[], rows: { name: string; values: (number | string)[] }[]): string {
  const rowHeight = systems.length * BAR + GAP
  const bottom = TOP + rows.length * rowHeight - GAP / 2
  const parts = [
    text(
      16,
      26,
      'Memory kept a step, with no limit (less is better; logarithmic)',
      'font-size="15" font-weight="600"',
    ),
  ]
  systems.forEach((name, index) => {
    parts.push(
      `<rect x="${16 + index * 135}" y="41" width="11" height="11" rx="2" fill="${COLOURS[index]}"/>`,
      text(32 + index * 135, 51, name),
    )
  })
  for (let power = LOWEST; power <= HIGHEST; power++) {
    const x = xOf(10 ** power)
    parts.push(
      `<path d="M${x.toFixed(1)} ${TOP - 6}V${bottom}" stroke="#e9ecef"/>`,
      text(x, bottom + 16, size(10 ** power), 'text-anchor="middle" fill="#5c636a"'),
    )
  }
  rows.forEach(({ name, values }, row) => {
    const top = TOP + row * rowHeight
    parts.push(text(LEFT - 10, top + (systems.length * BAR) / 2 + 3, name, 'text-anchor="end"'))
    values.forEach((value, index) => {
      const y = top + index * BAR
      const end = typeof value === 'number' ? xOf(value) : LEFT
      parts.push(
        `<rect x="${LEFT}" y="${y}" width="${(end - LEFT).toFixed(1)}" height="${BAR - 2}" fill="${COLOURS[index]}"/>`,
      )
      const label = typeof value === 'number' ? size(value) : `${systems[index]}: ${value}`
      parts.push(
        text(end + 4, y + 9, label, `font-size="10" ${index === 0 ? 'font-weight="700"' : 'fill="#5c636a"'}`),
      )
    })
  })
  const height = bottom + 30
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="system-ui, sans-serif" font-size="12" fill="#212529">\n` +
    `<rect width="${WIDTH}" height="${height}" rx="8" fill="#fff"/>\n${parts.join('\n')}\n</svg>\n`
  )
}
