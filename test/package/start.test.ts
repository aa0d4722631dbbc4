import { spawn } from 'node:child_process'
import { resolve } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { until } from '../support/until'

it('serves the examples, and with no display says how to load the extension', async () => {
  const env = {
    ...process.env,
    PORT: '0',
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    SSH_CONNECTION: 'yes',
    BROWSER: '',
  }
  const start = spawn(process.execPath, ['--import', 'tsx', 'scripts/start.ts'], { env })
  onTestFinished(() => void start.kill())
  let output = ''
  for (const stream of [start.stdout, start.stderr]) stream.on('data', (text) => (output += text))
  await until(() => output.includes('Retrace tab') || start.exitCode, 'the instructions')

  expect(output).toContain('there is no display')
  expect(output).toContain(resolve('dist/extension'))
  const [url] = /http:\/\/localhost:\d+\//.exec(output)!
  for (const page of ['', 'whiteboard/', 'kanban/', 'notes/'])
    expect((await fetch(url + page)).status).toBe(200)
})
