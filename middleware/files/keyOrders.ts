// The order of each set of keys in a file, which would be lost if an editor sorted it.
import { MANY } from '../delta'

/** The text around a value's parts. */
export interface Frame {
  open: string
  /** What comes before each part. */
  lead(index: number): string
  close: string
  /** For a plain object. Which frame it gets depends on the rest of the file. */
  order?: KeyOrder
  /** A codec's value exists only once its data is read, so cannot be in it. */
  isCoded?: boolean
}

/** One order of some keys, shared by the objects that have it. */
export class KeyOrder {
  /** The round in which it was last used, and how it is written in that. */
  round = 0
  frame: Frame
  readonly set: string
  private readonly asFields: Frame

  constructor(
    readonly keys: string[],
    readonly text: string,
  ) {
    this.set = JSON.stringify([...keys].sort())
    const leads = keys.map(
      (key, at) => `${at ? ',' : ''}${JSON.stringify(key[0] === '$' ? `$${key}` : key)}:`,
    )
    this.frame = this.asFields = { open: '{', lead: (at) => leads[at], close: '}', order: this }
  }

  setListed(isListed: boolean): void {
    if (isListed) this.frame = this.asFields
    else if (this.frame === this.asFields) {
      const lead = (at: number): string => `${at ? '],' : ''}[${JSON.stringify(this.keys[at])},`
      this.frame = { open: '{"$object":[', lead, close: ']]}', order: this }
    }
  }
}

/** A round is the writing of one file. */
export class KeyOrders {
  private round = 1
  private byText = new Map<string, KeyOrder>()
  private wide: { keys: string[]; order: KeyOrder } | undefined
  private earlier = this.byText
  private listed = new Map<string, string>()

  nextRound(): void {
    this.round++
    this.earlier = this.byText
    this.byText = new Map()
    this.listed = new Map()
  }

  find(keys: string[]): KeyOrder {
    // Versions of a wide object share their list of keys.
    if (this.wide?.keys === keys) return this.wide.order
    const text = JSON.stringify(keys)
    const order = this.byText.get(text) ?? this.earlier.get(text) ?? new KeyOrder(keys, text)
    if (keys.length > MANY) this.wide = { keys, order }
    return order
  }

  /** Lists an order, unless another order of the same keys is listed. Gives the frame for its objects. */
  use(order: KeyOrder): Frame {
    if (order.round === this.round) return order.frame
    const { keys, set, text } = order
    order.round = this.round
    this.byText.set(text, order)
    if (keys.length > 1) {
      if (!this.listed.has(set)) this.listed.set(set, text)
      order.setListed(this.listed.get(set) === text)
    }
    return order.frame
  }

  /** Each listed order as JSON. */
  lines(): string[] {
    return [...this.listed.values()]
  }
}
