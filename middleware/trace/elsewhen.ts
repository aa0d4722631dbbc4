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

let circumstances = EXTREMES[0]
let draws = 0
let ticks = 0
// Both move on, or a loop that waits for another value would never end.
const random = (): number => (circumstances.luck + draws++ * circumstances.stride) % 1
const now = (): number => circumstances.time + ticks++
const SHIFTED: ProxyHandler<DateConstructor> = {
  construct: (Real, given, Class) => Reflect.construct(Real, given.length > 0 ? given : [now()], Class),
  apply: (Real) => String(new Real(now())),
}

/** A replay may call this for every entry, so it makes no functions and defines no properties. */
export function elsewhen<Result>(given: Circumstances, run: () => Result): Result {
  const { Date: Real, performance = {} as Performance } = globalThis
  const real = { random: Math.random, now: Real.now, elapsed: performance.now }
  const ownsClock = Object.hasOwn(performance, 'now')
  circumstances = given
  draws = ticks = 0
  try {
    Reflect.set(Math, 'random', random)
    Reflect.set(Real, 'now', now)
    Reflect.set(globalThis, 'Date', new Proxy(Real, SHIFTED))
    Reflect.set(performance, 'now', now)
    return run()
  } finally {
    Reflect.set(Math, 'random', real.random)
    Reflect.set(Real, 'now', real.now)
    Reflect.set(globalThis, 'Date', Real)
    if (ownsClock) Reflect.set(performance, 'now', real.elapsed)
    else Reflect.deleteProperty(performance, 'now')
  }
}

/** For a reducer that holds on to the real `Date.now`. It gives up on a clock that a test has stopped. */
export function awaitNextMillisecond(): void {
  for (let tries = 0, start = Date.now(); tries < 100_000 && Date.now() === start; tries++);
}
