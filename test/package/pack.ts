import { exec } from 'node:child_process'
import { cp, readdir, symlink, writeFile } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import { promisify } from 'node:util'

// Under `npm test`, these would tie a nested npm to this project and put builds in test mode.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_config_local_prefix|NODE_ENV|VITEST.*)$/.test(name)),
)

/** Runs a shell command and returns what it printed. A failure throws with all of its output. */
export async function run(command: string, cwd: string) {
  try {
    const { stdout, stderr } = await promisify(exec)(command, { cwd, env: { ...env, NO_COLOR: '1' } })
    return { stdout: stdout.trim(), stderr: stderr.trim() }
  } catch (error) {
    error.message += error.stdout
    throw error
  }
}

/** Runs `npm pack` on a copy of the project, so that dist/ is neither needed nor touched. */
export async function pack(folder: string) {
  const copy = join(folder, 'source')
  const filter = (path: string) => !['node_modules', 'dist', '.git'].includes(basename(path))
  await cp(resolve(), copy, { recursive: true, filter })
  await symlink(resolve('node_modules'), join(copy, 'node_modules'), 'junction')
  await run('npm pack --ignore-scripts=false --pack-destination ..', copy)
  const files = await readdir(folder)
  return join(
    folder,
    files.find((file) => file.endsWith('.tgz'))!,
  )
}

/** Makes a project in `folder` from the files in test/package/`name`, and installs `packages` in it. */
export async function install(folder: string, name: string, packages: string[]) {
  const project = join(folder, name)
  await cp(resolve('test/package', name), project, { recursive: true })
  await writeFile(join(project, 'package.json'), '{ "type": "module" }')
  const list = packages.map((spec) => `"${spec}"`).join(' ')
  await run(`npm install --prefer-offline --no-audit --no-fund --strict-peer-deps ${list}`, project)
  return project
}
