import { execFile } from 'node:child_process'
import { createHash } from 'node:crypto'
import { mkdir, mkdtemp, readFile, rm, symlink, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { strFromU8, unzipSync } from 'fflate'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { buildExtension, zipExtension } from '../../scripts/build-extension'

let folder: string
let zips: Awaited<ReturnType<typeof zipExtension>>
beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'retrace-zips-'))
  await buildExtension(join(folder, 'extension'))
  zips = await zipExtension(join(folder, 'extension'))
})
afterAll(() => rm(folder, { recursive: true, force: true }))

describe('the built extension', () => {
  it.each(['chrome', 'firefox'])(
    'has a zip for %s with all that its manifest names, and asks for only the permissions of the hook',
    async (browser) => {
      const files = unzipSync(await readFile(zips[browser]))
      const text = strFromU8(files['manifest.json'])
      const manifest = JSON.parse(text)
      expect(Object.keys(files)).toEqual(
        expect.arrayContaining([
          ...text.match(/[\w-]+\.(js|html|png)/g)!,
          'panel.html',
          'page.js',
          'hook-allowed.js',
          'licenses.txt',
        ]),
      )
      expect(Object.keys(manifest.background)).toEqual([browser === 'chrome' ? 'service_worker' : 'scripts'])
      expect(Object.entries(manifest).filter(([key]) => /permissions|accessible/.test(key))).toEqual([
        ['permissions', ['scripting']],
        ['host_permissions', ['*://*/*']],
      ])
      expect(manifest.content_security_policy.extension_pages).toMatch(
        /^default-src 'none'; script-src 'self';/,
      )
      for (const [size, name] of Object.entries<string>(manifest.icons))
        expect(Buffer.from(files[name]).readUInt32BE(16)).toBe(Number(size))
      for (const name of Object.keys(files).filter((name) => name.endsWith('.js')))
        expect(
          strFromU8(files[name]).match(
            /\beval\(|new Function\(|\bfetch\(|XMLHttpRequest|WebSocket|sendBeacon/,
          )?.[0],
        ).toBeUndefined()
    },
  )

  it('has a page without a store load at most 3 KB', async () => {
    const files = unzipSync(await readFile(zips.chrome))
    for (const hook of ['hook-local.js', 'hook-allowed.js'])
      expect(files['content.js'].length + files[hook].length).toBeLessThanOrEqual(3000)
  })

  it('has a source archive from which the same files are built', async () => {
    const source = join(folder, 'source')
    for (const [name, bytes] of Object.entries(unzipSync(await readFile(zips.source)))) {
      await mkdir(dirname(join(source, name)), { recursive: true })
      await writeFile(join(source, name), bytes)
    }
    await symlink(
      fileURLToPath(new URL('../../node_modules', import.meta.url)),
      join(source, 'node_modules'),
      'junction',
    )
    await promisify(execFile)(process.execPath, ['--import', 'tsx', 'scripts/build-extension.ts'], {
      cwd: source,
    })
    const texts = async (zip: string) =>
      Object.entries(unzipSync(await readFile(zip))).map(([name, bytes]) => [
        name,
        createHash('sha1').update(bytes).digest('hex'),
      ])
    expect(await texts(join(source, 'dist/retrace-firefox.zip'))).toEqual(await texts(zips.firefox))
  })

  it('gives web-ext lint no error', async () => {
    const webExt = fileURLToPath(new URL('../../node_modules/web-ext/bin/web-ext.js', import.meta.url))
    const args = [webExt, 'lint', '--source-dir', join(folder, 'extension'), '--output', 'json']
    const { stdout } = await promisify(execFile)(process.execPath, args, {
      env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
    })
    expect(JSON.parse(stdout).errors).toEqual([])
  })
})
