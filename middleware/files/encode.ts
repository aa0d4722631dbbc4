// Turns values into JSON, each with ids of its own, as a trace holds them. What has no form gets a stand-in.
import { KeyOrders } from './keyOrders'
import type { Sink } from './piece'
import { Pieces } from './pieces'
import type { Codecs } from './values'

export class Encoder implements Sink {
  private readonly orders = new KeyOrders()

  constructor(private readonly codecs: Codecs) {}

  get keyOrders(): string[][] {
    return this.orders.lines().map((line) => JSON.parse(line))
  }

  put(parent: object, key: string, value: unknown): void {
    const pieces = new Pieces(this.codecs, this.orders)
    const line = pieces.reader.lineOf(value)
    pieces.place(line)
    Object.assign(parent, { [key]: JSON.parse(pieces.write(line)) })
  }
}
