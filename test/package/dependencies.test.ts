import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'

it('brings no package with an install script into an app', () => {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'))
  const installed = Object.keys(packages).filter((name) => name && !packages[name].dev)
  expect(installed).toContain('node_modules/jiti')
  expect(installed.filter((name) => packages[name].hasInstallScript)).toEqual([])
})
