// A page has one title, so all guards share this state. Apart, they would mark each other's marks for ever.
const wanted = new Map<object, string>()
let observer: MutationObserver | undefined
let last: { element: HTMLTitleElement; mark: string; text: string } | undefined

/** Keeps `mark` in front of the title, whatever the app sets it to, until `owner` passes an empty one. */
export function markTitle(owner: object, mark: string): void {
  if (mark) wanted.set(owner, mark)
  else wanted.delete(owner)
  update()
}

function update(): void {
  const [mark] = wanted.values()
  // Looked up each time, since a framework may put a new <title> in front of the old one.
  let element = document.querySelector<HTMLTitleElement>('title:not(svg *)')
  if (last && last.mark === mark && last.element === element && last.text === element.text) return

  unmark()
  if (!mark) return observer?.disconnect()
  element ??= document.head.appendChild(document.createElement('title'))
  element.text = mark + element.text
  last = { element, mark, text: element.text }
  observer ??= new MutationObserver(update)
  observer.observe(document.head, { childList: true, characterData: true, subtree: true })
}

function unmark(): void {
  if (!last) return
  const { element, mark, text } = last
  last = undefined
  // The app may have built its new title from the marked one.
  if (element.text.startsWith(mark)) element.text = element.text.slice(mark.length)
  else if (text !== mark) element.text = element.text.replace(text, () => text.slice(mark.length))
}
