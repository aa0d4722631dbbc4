// The compiler knows which built-in each name means, where a search of the build cannot tell a Set's `union`
// from a schema's. The build's syntax is checked with the tarball.
import { relative } from 'node:path'
import { globSync } from 'tinyglobby'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { lacking, LIBRARY, newerApis, newerBuiltins, PANEL, type Floor } from './floor'

const OPTIONAL = [
  'Symbol.dispose', // has a stand-in
  'AbortSignal.timeout', // without it, tabs save with no lock and merge later
  'DecompressionStream', // only for a storage that returns gzip
]
const SAMPLE = 'test/package/fixtures/too-new.ts'

const library = globSync('middleware/**/*.ts', { ignore: ['middleware/cli'] })
const panel = globSync('extension/{panel,overlay}/**/*.{ts,tsx}')
const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.')
const program = ts.createProgram([...library, ...panel, SAMPLE], { ...options, types: [] })
const checker = program.getTypeChecker()

const isBuiltin = (symbol?: ts.Symbol) =>
  symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()))

/** MDN files a member under the class that brings it, so all of the object's classes are candidates. */
function classesOf(type: ts.Type): string[] {
  if (type.isUnionOrIntersection()) return type.types.flatMap(classesOf)
  if (checker.isTupleType(type)) return ['Array']
  const apparent = checker.getApparentType(type)
  const plain = (apparent as ts.TypeReference).target ?? apparent
  const bases = plain.isClassOrInterface() ? checker.getBaseTypes(plain) : []
  return [plain.symbol?.name.replace(/^Readonly|Constructor$/, '') ?? '', ...bases.flatMap(classesOf)]
}

function featuresAt(node: ts.Identifier): string[][] {
  if (!isBuiltin(checker.getSymbolAtLocation(node))) return []
  const { parent, text } = node
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== node) return [[text]]
  const owners = classesOf(checker.getTypeAtLocation(parent.expression))
  return [...new Set([...owners, parent.expression.getText()])].map((owner) => [owner, text])
}

function tooNew(files: string[], floor: Floor): string[] {
  // Types are slow to find, so only these names are looked up.
  const suspects = new Set([...newerBuiltins(floor), ...newerApis(floor)].map((path) => path.at(-1)))
  const found: string[] = []
  function visit(node: ts.Node) {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return
    const features = ts.isIdentifier(node) && suspects.has(node.text) ? featuresAt(node) : []
    for (const feature of features) {
      const [name, engines] = [feature.join('.'), lacking(floor, feature)]
      const file = relative('.', node.getSourceFile().fileName)
      if (engines.length > 0 && !OPTIONAL.includes(name))
        found.push(`${file}: ${name} (${engines.join(', ')})`)
    }
    node.forEachChild(visit)
  }
  for (const file of files) visit(program.getSourceFile(file)!)
  return found
}

it('uses no built-in that the oldest browsers lack', () => expect(tooNew(library, LIBRARY)).toEqual([]))

it("uses none in the panel that the panel's oldest browsers lack", () =>
  expect(tooNew(panel, PANEL)).toEqual([]))

it('names a method, a static method, a global and a part of the DOM that are too new', () => {
  const floor = { chrome: '97', firefox: '104', safari: '15.4' }
  expect(tooNew([SAMPLE], floor).map((line) => line.split(': ')[1])).toEqual([
    'Array.toSorted (chrome, firefox, safari)',
    'AbortSignal.any (chrome, firefox, safari)',
    'structuredClone (chrome)',
    'ShadowRoot.adoptedStyleSheets (safari)',
  ])
})
