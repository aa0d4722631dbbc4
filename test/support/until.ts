import { setTimeout } from 'node:timers/promises'

type Truthy<T> = Exclude<T, false | 0 | '' | null | undefined>

/** Polls until `test` gives a truthy value, and returns it. `what` names the wait in the error. */
export async function until<T>(
  test: () => T | Promise<T>,
  what = String(test),
  ms = 30_000,
): Promise<Truthy<T>> {
  const end = Date.now() + ms
  for (;;) {
    const value = await test()
    if (value) return value as Truthy<T>
    if (Date.now() > end) throw new Error(`Timed out after ${ms} ms waiting for: ${what}`)
    await setTimeout(50)
  }
}
