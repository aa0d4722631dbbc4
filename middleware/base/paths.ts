/** `'a.b'`, or `['a', 'b.c']` where a key has a dot in it. */
export type Path = string | readonly (string | number)[]

export type Keys = readonly (string | number)[]

export const toKeys = (path: Path): Keys => (typeof path === 'string' ? path.split('.') : [...path])

export const startsWith = (path: Keys, start: Keys): boolean =>
  start.length <= path.length && start.every((key, index) => String(key) === String(path[index]))
