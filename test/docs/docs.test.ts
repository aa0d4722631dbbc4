import { runInNewContext } from 'node:vm'
import { buildSync } from 'esbuild'
import { globSync } from 'tinyglobby'
import { expect, it } from 'vitest'
import { brokenLinksOf, samplesOf } from './markdown'
import { typeErrors } from './type-errors'

const pages = globSync(['README.md', 'docs/**/*.md', 'examples/**/*.md'], { ignore: ['**/node_modules'] })
const faulty = 'test/docs/fixtures/faulty.md'

it('type-checks every sample in the docs', () => {
  const samples = pages.flatMap(samplesOf)
  expect(typeErrors(samples)).toEqual([])
  expect(samples.map(({ file }) => file)).toContain('README.md')
})

it("runs the README's sample, which prints what it says and needs nothing of Node", () => {
  const [{ code }] = samplesOf('README.md')
  const { outputFiles } = buildSync({
    stdin: { contents: code, loader: 'ts', resolveDir: '.' },
    bundle: true,
    write: false,
  })
  const printed = []
  runInNewContext(outputFiles[0].text, {
    console: { ...console, log: (value) => printed.push(JSON.stringify(value)) },
  })
  expect(printed).toEqual([/\/\/ (.*)\n$/.exec(code)[1]])
})

it('finds the target of every relative link and image in the docs', () => {
  expect(pages.flatMap(brokenLinksOf)).toEqual([])
})

it('names the page and line of a sample that does not compile', () => {
  expect(typeErrors(samplesOf(faulty))).toEqual([
    `${faulty}:5: Type 'string' is not assignable to type 'number'.`,
    `${faulty}:11: Cannot find name 'fine'.`,
  ])
})

it('names the page and line of a broken link', () => {
  expect(brokenLinksOf(faulty)).toEqual([
    `${faulty}:14: broken link missing.png`,
    `${faulty}:15: broken link faulty.md#no-such-heading`,
  ])
})
