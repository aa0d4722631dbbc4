import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'
import { sourceAlias } from '../scripts/source-alias.ts'
import { notesServer } from './notes/server.ts'

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export default defineConfig({
  root: here('.'),
  appType: 'mpa',
  plugins: [notesServer()],
  // An app of your own installs the package and needs no alias.
  resolve: { alias: sourceAlias },
  build: {
    rolldownOptions: {
      input: ['index.html', 'whiteboard/index.html', 'kanban/index.html', 'notes/index.html'].map(here),
    },
  },
})
