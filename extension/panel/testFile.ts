/** A Vitest file that replays a trace beside it. `reducer` is `MODULE` or `MODULE#export`, as for the command. */
export function testFileFor(traceFile: string, reducer: string): string {
  const [, path, name] = /^(.+?)(?:#([A-Za-z_$][\w$]*))?$/s.exec(reducer) ?? [undefined, './reducer']
  const from = JSON.stringify(path)
  const found = [
    `import * as exported from ${from}`,
    '',
    'const byName: Record<string, unknown> = exported',
    'const reducer = byName.default ?? byName.reducer ?? byName.rootReducer',
    'if (!reducer) throw new Error("The module has no default export, `reducer` or `rootReducer`. Import the root reducer above.")',
  ]
  return [
    '/// <reference types="node" />',
    'import { join } from "node:path"',
    'import { matchers } from "redux-retrace/testing"',
    'import { expect, it } from "vitest"',
    ...(name ? [`import { ${name === 'reducer' ? name : `${name} as reducer`} } from ${from}`] : found),
    '',
    'expect.extend(matchers)',
    '',
    `it(${JSON.stringify(`replays ${traceFile}`)}, () => {`,
    `  expect(reducer).toReplay(join(import.meta.dirname, ${JSON.stringify(traceFile)}))`,
    '})',
    '',
  ].join('\n')
}
