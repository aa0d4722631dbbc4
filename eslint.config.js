import { readdirSync } from 'node:fs'
import js from '@eslint/js'
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript'
import { importX } from 'eslint-plugin-import-x'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import tseslint from 'typescript-eslint'

const foldersIn = (top) =>
  readdirSync(new URL(top, import.meta.url), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? `${top}/${entry.name}` : [],
  )

/** Each imports only those before it. Any other folder comes after them all. */
const ORDER = 'base delta record journal store history work api files trace persist testing devtools'
  .split(' ')
  .map((name) => `middleware/${name}`)
const folders = [...foldersIn('middleware'), ...foldersIn('extension')]
const rankOf = (folder) =>
  ORDER.includes(folder) ? ORDER.indexOf(folder) : ORDER.length + folder.startsWith('extension')

const zones = folders.flatMap((from) => [
  {
    from,
    target: ['middleware/index.ts', ...folders.filter((folder) => folder !== from)],
    except: ['./index.ts', './protocol.ts'],
    message: 'Enter another folder through its index.ts.',
  },
  ...folders
    .filter((target) => rankOf(target) < rankOf(from))
    .map((target) => ({ from, target, message: 'Imports point one way: see docs/architecture.md.' })),
])

export default defineConfig(
  { ignores: ['**/dist', '.cache'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    // The plugin's other rules are for the React Compiler, which is not used here.
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  {
    files: ['{middleware,extension}/**/*.{ts,tsx}'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
)
