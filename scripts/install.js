// Installs the dependencies if any is missing or differs from the lock file, so that `npm start` and
// `npm test` work straight after a clone or a pull. It is JavaScript because nothing is installed yet.
import { execSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined)

// npm writes its own copy of the lock file last, so an install that was cut short has none.
const installed = read('node_modules/.package-lock.json')?.packages ?? {}
const lacking = Object.entries(read('package-lock.json').packages).some(
  ([path, { version, optional, peer }]) =>
    path && !optional && !peer && !(existsSync(path) && installed[path]?.version === version),
)

if (lacking) {
  console.log('Installing dependencies...')
  // The only package that is nothing but a peer is Next.js, whose 340 MB no test needs.
  // No dependency needs its install script, and ours would build everything.
  const flags = '--include=dev --omit=peer --ignore-scripts --no-save --no-audit --no-fund --loglevel=error'
  execSync(`npm install ${flags}`, { stdio: 'inherit' })
}
