import { existsSync, readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'

const fence = /^[ \t]*(`{3,})(\w*).*\n([\s\S]*?)^[ \t]*\1`*[ \t]*\r?$/gm
const link = /\]\(([^)\s]+)[^)]*\)|\b(?:src|srcset|href)="([^"]+)"|^\[[^\]^]+\]: +(\S+)/gm

const lineAt = (text: string, index: number) => text.slice(0, index).split('\n').length
const read = (file: string) => readFileSync(file, 'utf8').replaceAll('\r\n', '\n')
const blank = (text: string) => text.replace(/./g, '')
const proseOf = (file: string) => read(file).replace(fence, blank)

/** The TypeScript samples of a page. `line` is that of the sample's first line of code. */
export function samplesOf(file: string) {
  const text = read(file)
  return [...text.matchAll(fence)]
    .filter(([, , language]) => ['ts', 'tsx', 'typescript'].includes(language))
    .map((match) => ({ file, line: lineAt(text, match.index) + 1, jsx: match[2] === 'tsx', code: match[3] }))
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(file: string) {
  const slugs = [...proseOf(file).matchAll(/^#+ +(.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/\]\(.*?\)|[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  )
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length
    return earlier ? `${slug}-${earlier}` : slug
  })
}

/** A page's relative links and images that lead to no file, or to no heading in it. */
export function brokenLinksOf(file: string) {
  const prose = proseOf(file).replace(/`.*?`/g, '')
  return [...prose.matchAll(link)].flatMap((match) => {
    const target = match[1] ?? match[2] ?? match[3]
    if (/^\w+:/.test(target)) return []
    const [path, anchor] = decodeURI(target).split('#')
    const to = path ? resolve(dirname(file), path) : file
    const found = existsSync(to) && (!anchor || !to.endsWith('.md') || anchorsOf(to).includes(anchor))
    return found ? [] : [`${file}:${lineAt(prose, match.index)}: broken link ${target}`]
  })
}
