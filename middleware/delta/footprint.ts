import type { Delta } from './types'

/** The places that some deltas touch, where a list is one place. A delta that meets none of them can be applied before or after them. */
export class Footprint {
  private whole = false
  /** Entries came or went here, so the positions of the others shifted. */
  private reshaped = false
  private children: Map<unknown, Footprint> | undefined

  add(delta: Delta): void {
    if (delta.kind === 'chain') for (const part of delta.deltas) this.add(part)
    else if (delta.kind === 'coded') this.add(delta.delta)
    else if (delta.kind === 'key') this.child(delta.key).add(delta.delta)
    else if (delta.kind === 'entries') {
      this.reshaped = true
      for (const [key] of [...delta.removed, ...delta.inserted]) this.child(key).whole = true
    } else this.whole = true
  }

  meets(delta: Delta): boolean {
    if (this.whole) return true
    if (delta.kind === 'coded') return this.meets(delta.delta)
    if (delta.kind === 'key') return this.children?.get(delta.key)?.meets(delta.delta) ?? false
    if (delta.kind === 'chain') return delta.deltas.some((part) => this.meets(part))
    if (delta.kind !== 'entries' || this.reshaped) return true
    return [...delta.removed, ...delta.inserted].some(([key]) => this.children?.has(key))
  }

  private child(key: unknown): Footprint {
    this.children ??= new Map()
    let child = this.children.get(key)
    if (!child) this.children.set(key, (child = new Footprint()))
    return child
  }
}
