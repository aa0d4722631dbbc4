import { printable } from '../files'

export const DIFFERENT = 1
export const UNUSABLE = 2

const PROGRESS_INTERVAL = 100

export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(`${text.split('\n').map(printable).join('\n')}\n`)
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`

/** One line that rewrites itself, on a terminal only. */
export function progress(name: string): { show(done: number, total: number): void; clear(): void } {
  const { stderr } = process
  let due = 0
  const rewrite = (text: string): void => void (stderr.isTTY && stderr.write(`\r\x1b[K${text}`))
  return {
    show(done, total) {
      if (!stderr.isTTY || performance.now() < due) return
      due = performance.now() + PROGRESS_INTERVAL
      rewrite(`${done}/${total} ${printable(name)}`.slice(0, (stderr.columns || 80) - 1))
    },
    clear: () => rewrite(''),
  }
}
