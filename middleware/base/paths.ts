/** `'a.b'`, or `['a', 'b.c']` where a key has a dot in it. */
export type Path = string | readonly (string | number)[]

export type Keys = readonly (string | number)[]

export const toKeys = (path: Path): Keys => (typeof path === 'string' ? path.split('.') : [...path])

/** Keys in which `null` stands for any key or item. */
export type Pattern = readonly (string | number | null)[]

/** In a path written as a string, `*` is any key. In an array it is a key like any other. */
export function toPattern(path: Path): Pattern {
  if (typeof path !== 'string') return [...path]
  const keys = path.split('.').map((key) => (key === '*' ? null : key))
  // A path covers all that is below it anyway.
  while (keys.at(-1) === null) keys.pop()
  return keys
}

export const startsWith = (path: readonly unknown[], start: Pattern): boolean =>
  start.length <= path.length &&
  start.every((key, index) => key === null || String(key) === String(path[index]))
