import { useLayoutEffect, type RefObject } from 'react'

/** Calls `onResize` whenever the element's size changes, in whichever window it is. */
export function useResize(
  ref: RefObject<HTMLElement | null>,
  onResize: (element: HTMLElement) => void,
): void {
  useLayoutEffect(() => {
    const element = ref.current!
    const observer = new (element.ownerDocument.defaultView ?? window).ResizeObserver(() => onResize(element))
    observer.observe(element)
    return () => observer.disconnect()
  }, [ref, onResize])
}
