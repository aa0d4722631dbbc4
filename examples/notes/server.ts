// The notes' server, as a Vite plugin. It keeps them in memory, and wants each title to be different.
import type { IncomingMessage } from 'node:http'
import { json } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import type { Connect, Plugin } from 'vite'
import type { Note } from './src/reducer.ts'

export function notesServer(): Plugin {
  const notes = new Map<string, Note>([
    [
      'welcome',
      {
        title: 'Welcome',
        text: 'Type a sentence, then undo it word by word.\n\nEach note has its own history, which outlasts a reload. Open this page twice, and each takes in what you write in the other.\n\nRename this note to “Ideas”: the server refuses, and the rename rolls back.\n\n',
      },
    ],
    ['ideas', { title: 'Ideas', text: '' }],
  ])

  async function answer(request: IncomingMessage): Promise<[status: number, body: string]> {
    if (request.method === 'GET') return [200, JSON.stringify(Object.fromEntries(notes))]
    if (request.method !== 'PUT') return [405, 'Use GET or PUT.']

    const id = request.url!.slice(1)
    const { title, text } = ((await json(request).catch(() => null)) ?? {}) as Partial<Note>
    await setTimeout(500) // slow enough to see the optimistic title
    if (typeof title !== 'string' || typeof text !== 'string')
      return [400, 'Send JSON with a title and a text.']
    if (!title) return [422, 'A note needs a title.']
    if ([...notes].some(([other, note]) => other !== id && note.title === title))
      return [409, `There is already a note called “${title}”.`]
    notes.set(id, { title, text })
    return [204, '']
  }

  function install({ middlewares }: { middlewares: Connect.Server }) {
    middlewares.use('/api/notes', async (request, response) => {
      const [status, body] = await answer(request)
      response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(body)
    })
  }

  return { name: 'notes-server', configureServer: install, configurePreviewServer: install }
}
