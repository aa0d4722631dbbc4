// Stands in for what only a bundler can import: style sheets, pictures, fonts, workers.
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'

const STYLES = /\.(p?css|postcss|s[ac]ss|less|styl(us)?|sss)$/i
const OTHERS =
  /\.(svg|a?png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|m4a|webm|mov|ogg|opus|wav|flac|aac|vtt|pdf|txt|mdx?|html|glsl|glb|gltf|vue|svelte)$/i

/** `query` is what follows the path, such as `?raw`. */
export const isAsset = (path: string, query = ''): boolean =>
  /[?&](raw|url|inline|react|(shared)?worker)\b/.test(query) ||
  STYLES.test(path) ||
  OTHERS.test(path) ||
  /^(virtual:|~icons\/)/.test(path)

/** A class is its own name, a picture is its file's name, and any other export is a function that does nothing. */
export function standIn(file: string, query: string): object {
  if (/[?&]raw\b/.test(query)) return { __esModule: true, default: readFileSync(file, 'utf8') }
  const classes = new Proxy({}, { get: (_, name) => (typeof name === 'string' ? name : undefined) })
  const exportOf = (name: string): unknown => {
    if (STYLES.test(file)) return name === 'default' ? classes : name
    return name === 'default' && !/react|worker/.test(query) ? basename(file) : nothing
  }
  // It has an `__esModule` too. With a `then`, an import would wait for ever.
  return new Proxy(
    {},
    { get: (_, name) => (typeof name === 'string' && name !== 'then' ? exportOf(name) : undefined) },
  )
}

function nothing(): null {
  return null
}
