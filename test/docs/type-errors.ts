import { resolve } from 'node:path'
import ts from 'typescript'
import type { samplesOf } from './markdown'

/** Checks each sample as a module of its own that lies in app/, so that `./store` is the stub there. */
export function typeErrors(samples: ReturnType<typeof samplesOf>) {
  const folder = resolve('test/docs/app').replaceAll('\\', '/')
  const modules = new Map(
    samples.map((sample, i) => [`${folder}/sample-${i}.${sample.jsx ? 'tsx' : 'ts'}`, sample]),
  )
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
  const options = {
    ...ts.parseJsonConfigFileContent(config, ts.sys, resolve()).options,
    moduleDetection: ts.ModuleDetectionKind.Force,
    types: ['node', 'vite/client'],
  }
  const host = ts.createCompilerHost(options)
  host.readFile = (name) => modules.get(name)?.code ?? ts.sys.readFile(name)
  const program = ts.createProgram([...modules.keys()], options, host)

  // Stubs are checked too: a broken one would turn what samples import into `any`.
  return program
    .getSourceFiles()
    .filter((source) => source.fileName.startsWith(folder))
    .flatMap((source) =>
      [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((error) => {
        const { file, line } = modules.get(source.fileName) ?? { file: source.fileName, line: 1 }
        const offset = source.getLineAndCharacterOfPosition(error.start ?? 0).line
        return `${file}:${line + offset}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`
      }),
    )
}
