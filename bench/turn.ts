// A worker's end of taking turns. It blocks while it waits, so that none of its work happens off the clock.
import { readSync, writeSync } from 'node:fs'

export const END_OF_TURN = 'next'

export function endTurn(): void {
  writeSync(1, `${END_OF_TURN}\n`)
  readSync(0, Buffer.alloc(1))
}
