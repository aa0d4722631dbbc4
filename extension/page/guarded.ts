/** No fault of ours may reach the app. */
export const guarded =
  <Args extends unknown[], Result>(call: (...args: Args) => Result) =>
  (...args: Args): Result | undefined => {
    try {
      return call(...args)
    } catch (error) {
      console.warn('The Retrace extension failed. The app is not affected.', error)
    }
  }
