import browser from 'webextension-polyfill'

/** Calls `show` with the name of DevTools' theme, now and whenever it changes. */
export function followTheme(show: (name: string) => void): void {
  const { panels } = browser.devtools
  if (panels.onThemeChanged) {
    // Firefox
    panels.onThemeChanged.addListener(show)
    return show(panels.themeName)
  }
  // Chromium's `setThemeChangeHandler` fails silently and for good if the panel loads over an error page, and
  // now and then at start-up. A frame inherits its host's scheme instead (before Chromium 129, the system's).
  const dark = matchMedia('(prefers-color-scheme: dark)')
  const update = (): void => show(dark.matches ? 'dark' : 'light')
  dark.addEventListener('change', update)
  update()
}
