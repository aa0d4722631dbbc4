// Runs a function at another time and with other luck, so that whatever depends on either comes out differently.

export interface Circumstances {
  time: number
  /** The first random number. */
  luck: number
  /** How far each is from the one before. */
  stride: number
}

/** Every field of the two dates differs, and one random number is on each side of any threshold. */
export const EXTREMES: Circumstances[] = [
  { time: Date.UTC(1971, 1, 2, 3, 4, 5, 6), luck: 0.000001, stride: 0.6180339887 },
  { time: Date.UTC(2222, 10, 23, 21, 43, 54, 987), luck: 0.999999, stride: 0.3819660113 },
]

export function elsewhen<Result>({ time, luck, stride }: Circumstances, run: () => Result): Result {
  let draws = 0
  let ticks = 0
  // Both move on, or a loop that waits for another value would never end.
  const random = (): number => (luck + draws++ * stride) % 1
  const now = (): number => time + ticks++
  const FakeDate = new Proxy(Date, {
    construct: (Real, given, Class) => Reflect.construct(Real, given.length > 0 ? given : [now()], Class),
    apply: (Real) => String(new Real(now())),
  })
  const undo = [
    replace(Math, 'random', random),
    replace(Date, 'now', now),
    replace(globalThis, 'Date', FakeDate),
    replace(globalThis.performance, 'now', now),
  ]
  try {
    return run()
  } finally {
    for (const putBack of undo) putBack()
  }
}

function replace(owner: object | undefined, key: string, value: unknown): () => void {
  if (!owner) return () => {}
  const own = Object.getOwnPropertyDescriptor(owner, key)
  Reflect.defineProperty(owner, key, { value, configurable: true, writable: true })
  return () => void (own ? Reflect.defineProperty(owner, key, own) : Reflect.deleteProperty(owner, key))
}

/** For a reducer that holds on to the real `Date.now`. It gives up on a clock that a test has stopped. */
export function awaitNextMillisecond(): void {
  for (let tries = 0, start = Date.now(); tries < 100_000 && Date.now() === start; tries++);
}
