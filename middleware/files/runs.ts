// A keystroke leaves most of a long list or string as it was. So these are written in runs, and a new version takes
// over the runs at the ends that it shares with a recent one.

const RECENT = 4

export class Runs<Run extends { length: number }> {
  private recent: Run[][] = []

  constructor(private readonly size: number) {}

  /** `isAt` tells whether a run has the content at a place. `make` may end a run a little later than asked. */
  split(
    length: number,
    isAt: (run: Run, at: number) => boolean,
    make: (from: number, to: number) => Run,
  ): Run[] {
    const endsOf = (like: Run[]) => {
      let [first, last, from, to] = [0, like.length, 0, length]
      const fits = (run: Run, at: number): boolean => run.length <= to - from && isAt(run, at)
      while (first < last && fits(like[first], from)) from += like[first++].length
      while (first < last && fits(like[last - 1], to - like[last - 1].length)) to -= like[--last].length
      // Typing between two runs would otherwise add a tiny one each time.
      if (first > 0 && to > from && to - from < this.size / 2) from -= like[--first].length
      return { like, first, last, from, to }
    }
    const { like, first, last, from, to } = [[], ...this.recent]
      .map(endsOf)
      .reduce((best, ends) => (ends.to - ends.from < best.to - best.from ? ends : best))
    let runs = like.slice(0, first)
    for (let at = from; at < to; at += runs.at(-1)!.length)
      runs.push(make(at, to - at < 1.5 * this.size ? to : at + this.size))
    runs = runs.concat(like.slice(last))
    this.recent = [runs, ...this.recent.filter((other) => other !== like)].slice(0, RECENT)
    return runs
  }
}

const CHUNK = 16_384

export const isLongText = (value: unknown): value is string =>
  typeof value === 'string' && value.length > 4 * CHUNK

/** Gives the JSON of long strings. Comparing text is far quicker than escaping it. */
export class LongTexts {
  private readonly runs = new Runs<{ length: number; text: string; escaped: string }>(CHUNK)

  quote(whole: string): string {
    const runs = this.runs.split(
      whole.length,
      ({ text }, at) => whole.slice(at, at + text.length) === text,
      (from, to) => {
        // The halves of a surrogate pair are escaped if they are apart, which is correct but harder to read.
        const isInPair = to - from === CHUNK && whole.codePointAt(to - 1)! > 0xffff
        const json = JSON.stringify(whole.slice(from, isInPair ? to + 1 : to))
        // In V8 a slice keeps its whole parent alive, so the text is read back from its JSON.
        const text: string = JSON.parse(json)
        return { length: text.length, text, escaped: json.slice(1, -1) }
      },
    )
    return `${runs.reduce((json, { escaped }) => json + escaped, '"')}"`
  }
}
