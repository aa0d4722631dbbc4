/** Whether an origin is on the developer's own machine, where the hook needs no turning on. */
export const isLocal = (origin: string): boolean =>
  /^https?:\/\/((.+\.)?localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/.test(origin)
