// Finds the browsers that `npm start` and the tests use.
import { execFileSync } from 'node:child_process'
import { readFileSync, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join } from 'node:path'
import {
  Browser,
  detectBrowserPlatform,
  getInstalledBrowsers,
  install,
  resolveBuildId,
} from '@puppeteer/browsers'

const { env } = process
const cacheDir = env.PUPPETEER_CACHE_DIR ?? join(homedir(), '.cache', 'puppeteer')
const isRoot = process.getuid?.() === 0

/** Chromium does not start as root with its sandbox on. */
export const sandboxArgs = isRoot ? ['--no-sandbox'] : []

const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() === true
const within = (folders: (string | undefined)[], names: string[]) =>
  names.flatMap((name) => folders.flatMap((folder) => (folder ? [join(folder, name)] : [])))

/** Looks at `variable`, then for `commands` on the PATH, then for `apps` where macOS and Windows keep them. */
function find(variable: string, commands: string[], apps: string[]): string | undefined {
  const chosen = env[variable]
  if (chosen) {
    if (isFile(chosen)) return chosen
    throw new Error(`${variable} is "${chosen}", which is no file. Point it at the browser, or unset it.`)
  }
  const bins = [...(env.PATH ?? '').split(delimiter), '/usr/bin', '/snap/bin']
  const appFolders = [
    '/opt',
    '/Applications',
    join(homedir(), 'Applications'),
    env.PROGRAMFILES,
    env['PROGRAMFILES(X86)'],
    env.LOCALAPPDATA,
  ]
  return [...within(bins, commands), ...within(appFolders, apps)].find(isFile)
}

export function findFirefox(): string | undefined {
  return find(
    'FIREFOX_PATH',
    ['firefox', 'firefox-esr'],
    ['firefox/firefox', 'Firefox.app/Contents/MacOS/firefox', 'Mozilla Firefox/firefox.exe'],
  )
}

export async function findChromium(): Promise<string | undefined> {
  const installed = find(
    'CHROME_PATH',
    ['chromium', 'google-chrome', 'google-chrome-stable', 'chromium-browser', 'chrome'],
    [
      'google/chrome/chrome',
      'Google Chrome.app/Contents/MacOS/Google Chrome',
      'Chromium.app/Contents/MacOS/Chromium',
      'Google/Chrome/Application/chrome.exe',
      'Chromium/Application/chrome.exe',
    ],
  )
  if (installed) return installed
  const downloads = await getInstalledBrowsers({ cacheDir })
  return downloads
    .filter(({ browser, executablePath }) => browser === Browser.CHROME && isFile(executablePath))
    .sort((a, b) => parseInt(b.buildId) - parseInt(a.buildId))[0]?.executablePath
}

/** Finds Chromium or else installs it. It throws rather than let browser tests go unrun. */
export async function ensureChromium(): Promise<string> {
  const found = await findChromium()
  if (found) return found
  try {
    return isRoot && isDebian() ? installFromDebian() : await download()
  } catch (cause) {
    throw new Error(
      'Found no Chrome or Chromium and could not install one. Install it, or set CHROME_PATH.',
      {
        cause,
      },
    )
  }
}

// Ubuntu has apt too, but its "chromium" only points to a snap, which containers cannot run.
const isDebian = () =>
  isFile('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'))

function installFromDebian(): string {
  console.log("Found no Chrome or Chromium: installing Debian's package.")
  const options = { stdio: 'inherit', env: { ...env, DEBIAN_FRONTEND: 'noninteractive' } } as const
  execFileSync('apt-get', ['update', '-qq'], options)
  execFileSync(
    'apt-get',
    ['install', '-qq', '--no-install-recommends', 'chromium', 'fonts-liberation'],
    options,
  )
  return '/usr/bin/chromium'
}

async function download(): Promise<string> {
  console.log(`Found no Chrome or Chromium: downloading Chrome for Testing to ${cacheDir}.`)
  const buildId = await resolveBuildId(Browser.CHROME, detectBrowserPlatform()!, 'stable')
  const chrome = await install({
    browser: Browser.CHROME,
    buildId,
    cacheDir,
    downloadProgressCallback: 'default',
  })
  return chrome.executablePath
}
