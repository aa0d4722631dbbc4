import { mkdirSync, writeFileSync } from 'node:fs'

/**
 * webpack 4, Jest 27 and TypeScript's `node10` resolution do not read `exports`. They take `redux-retrace/react`
 * for a folder, so each entry gets one, with a package.json that leads into dist/.
 */
export function writeEntryFolders(names: string[]): void {
  for (const name of names) {
    const fields = {
      main: `../dist/${name}.cjs`,
      module: `../dist/es2018/${name}.js`,
      types: `../dist/${name}.d.cts`,
    }
    mkdirSync(name, { recursive: true })
    writeFileSync(`${name}/package.json`, `${JSON.stringify(fields, null, 2)}\n`)
  }
}
