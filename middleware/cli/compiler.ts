// Turns one of the app's modules into code that jiti can run.
import type { TsConfigJson } from 'get-tsconfig'
import type { Jiti, JSXOptions, TransformOptions } from 'jiti'
import type TypeScript from 'typescript'

/** `jiti` resolves packages from the app's folder. */
export function createCompiler(jiti: Jiti, config: TsConfigJson): (given: TransformOptions) => string {
  const has = (name: string): boolean => !!jiti.esmResolve(name, { try: true })
  const jsx = jsxOf(config, has('react/jsx-runtime'))
  return (given) => {
    // jiti's Babel knows one sort of decorator and class field, and not all namespaces. The app's TypeScript does.
    const isHard = given.ts && /\b(class|namespace)\s+[\w${]/.test(given.source) && has('typescript')
    const ts = isHard ? (jiti('typescript') as Partial<typeof TypeScript>) : undefined
    const source = ts?.transpileModule ? transpile(ts as typeof TypeScript, given, config) : given.source
    return jiti.transform({ ...given, source, jsx })
  }
}

function jsxOf({ compilerOptions = {} }: TsConfigJson, hasReact: boolean): JSXOptions {
  const { jsx, jsxImportSource, jsxFactory, jsxFragmentFactory } = compilerOptions
  // Next.js leaves JSX as it is in tsconfig.json, and compiles it for the automatic runtime.
  return jsx?.startsWith('react-jsx') || (jsx === 'preserve' && !jsxFactory && hasReact)
    ? { runtime: 'automatic', importSource: jsxImportSource }
    : { runtime: 'classic', pragma: jsxFactory, pragmaFrag: jsxFragmentFactory }
}

function transpile(ts: typeof TypeScript, given: TransformOptions, config: TsConfigJson): string {
  const { experimentalDecorators, useDefineForClassFields, target = 'esnext' } = config.compilerOptions ?? {}
  const { outputText, diagnostics = [] } = ts.transpileModule(given.source, {
    fileName: given.filename,
    reportDiagnostics: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve ?? ts.ModuleKind.ESNext,
      jsx: ts.JsxEmit.Preserve,
      experimentalDecorators,
      useDefineForClassFields: useDefineForClassFields ?? !/^es([356]|201\d|202[01])$/i.test(target),
    },
  })
  // TypeScript makes the best of a mistake, where Babel reports it.
  return diagnostics.some(({ file }) => file) ? given.source : outputText
}
