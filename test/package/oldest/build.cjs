// Bundles the app with no loader and no alias, once for each mode, and prints the files of ours that each took.
const { writeFileSync } = require('node:fs')
const { basename } = require('node:path')
const webpack = require('webpack')

const modes = ['production', 'development']
const configs = modes.map((mode) => ({
  mode,
  entry: './app.js',
  output: { path: __dirname, filename: `${mode}.js` },
  devtool: false,
  performance: false,
  optimization: { minimize: false, concatenateModules: false },
}))

webpack(configs, (error, { stats }) => {
  const taken = stats.map(({ compilation: { errors, warnings, chunks } }, index) => {
    for (const problem of [...errors, ...warnings]) console.error(problem.message)
    const mode = modes[index]
    writeFileSync(
      `${mode}.html`,
      `<!doctype html><meta charset="utf-8"><main></main><script src="${mode}.js"></script>`,
    )
    const files = chunks.flatMap((chunk) => chunk.getModules()).map(({ resource = '' }) => resource)
    const ours = files.filter((file) => /redux-retrace.dist/.test(file))
    return [mode, ours.map((file) => basename(file))]
  })
  console.log(JSON.stringify(Object.fromEntries(taken)))
})
