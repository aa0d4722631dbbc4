export const figure = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 4 })

export function time(ms: number): string {
  if (ms < 1) return `${figure(ms * 1000)} µs`
  return ms < 1000 ? `${figure(ms)} ms` : `${figure(ms / 1000)} s`
}

export function size(bytes: number): string {
  if (bytes < 1000) return `${Math.max(0, Math.round(bytes))} B`
  return bytes < 1e6 ? `${figure(bytes / 1000)} KB` : `${figure(bytes / 1e6)} MB`
}

/** A Markdown table that reads well in a terminal too. Short rows are filled up. */
export function table(head: string[], rows: string[][]): string {
  const widths = head.map((title, column) =>
    Math.max(3, title.length, ...rows.map((row) => row[column]?.length ?? 0)),
  )
  const line = (cells: string[]): string =>
    `| ${widths.map((width, column) => (cells[column] ?? '').padEnd(width)).join(' | ')} |`
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n')
}

export const print = (title: string, content: string): void => console.log(`\n### ${title}\n\n${content}`)

/** A figure beside its upper bound. */
export const against = (value: number, bound: number, format = figure): string =>
  `${format(value)} (${value <= bound ? '≤' : 'MISS, >'} ${format(bound)})`
