// The machine is imitated here, as a real one cannot be made to lack its browser.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { install } from '@puppeteer/browsers'
import { afterEach, expect, it, vi } from 'vitest'

const disk = vi.hoisted(() => ({ files: [] as string[], system: '' }))
vi.mock('node:fs', () => ({
  statSync: (path) => ({ isFile: () => disk.files.includes(path) }),
  readFileSync: () => `ID=${disk.system}\n`,
}))
vi.mock('node:child_process', () => ({ execFileSync: vi.fn() }))
vi.mock('@puppeteer/browsers', () => ({
  Browser: { CHROME: 'chrome' },
  detectBrowserPlatform: () => 'linux',
  getInstalledBrowsers: async () => [],
  resolveBuildId: async () => '1',
  install: vi.fn(async () => ({ executablePath: 'downloaded' })),
}))

async function chromiumOn({ files = [] as string[], system = 'debian', root = false, CHROME_PATH = '' }) {
  Object.assign(disk, { files: [...files, '/etc/os-release'], system })
  vi.stubGlobal('process', {
    ...process,
    env: { CHROME_PATH, PATH: '/tools' },
    getuid: () => (root ? 0 : 1000),
  })
  vi.resetModules()
  const { ensureChromium } = await import('../../scripts/browsers')
  vi.unstubAllGlobals()
  return ensureChromium()
}

vi.spyOn(console, 'log').mockImplementation(() => {})
afterEach(() => vi.clearAllMocks())

it('prefers CHROME_PATH, then the PATH, then the usual places', async () => {
  const files = ['/mine', join('/tools/google-chrome'), join('/opt/google/chrome/chrome')]
  expect(await chromiumOn({ files, CHROME_PATH: '/mine' })).toBe(files[0])
  expect(await chromiumOn({ files })).toBe(files[1])
  expect(await chromiumOn({ files: files.slice(2) })).toBe(files[2])
})

it('refuses a CHROME_PATH that leads nowhere', async () => {
  await expect(chromiumOn({ CHROME_PATH: '/typo' })).rejects.toThrow(
    'CHROME_PATH is "/typo", which is no file',
  )
})

it("installs Debian's package as root", async () => {
  expect(await chromiumOn({ root: true })).toBe('/usr/bin/chromium')
  expect(execFileSync).toHaveBeenLastCalledWith(
    'apt-get',
    expect.arrayContaining(['install', 'chromium']),
    expect.anything(),
  )
})

it('downloads one for other users and on other systems', async () => {
  expect(await chromiumOn({})).toBe('downloaded')
  expect(await chromiumOn({ root: true, system: 'ubuntu' })).toBe('downloaded')
  expect(execFileSync).not.toHaveBeenCalled()
})

it('fails, and says what to do, when it cannot get one', async () => {
  vi.mocked(install).mockRejectedValueOnce(new Error('offline'))
  await expect(chromiumOn({})).rejects.toThrow('Install it, or set CHROME_PATH')
})
