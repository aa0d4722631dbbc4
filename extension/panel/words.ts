export const count = (n: number, noun: string): string =>
  `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`

const pad = (n: number, digits = 2): string => String(n).padStart(digits, '0')

export function clockTime(time: number): string {
  const date = new Date(time)
  if (Number.isNaN(date.getTime())) return ''
  return `${pad(date.getHours())}:${pad(date.getMinutes())}:${pad(date.getSeconds())}.${pad(date.getMilliseconds(), 3)}`
}

export const duration = (ms: number): string => `${ms < 100 ? ms.toFixed(1) : Math.round(ms)} ms`

export const rowName = (id: number): string => (id === 0 ? 'the start' : `#${id}`)
