import { beforeEach, describe, expect, it } from 'vitest'
import { chord, openBeforeEach, pretendToBe } from './page'

const tab = openBeforeEach('fixtures/dom.html', 'dom.html')
const run = (script, ...args) => tab.page.evaluate(script, ...args)
const texts = () => run(() => `${store.getState().main} ${store.getState().side}`)
const setBody = (html) => run((html) => document.body.setHTMLUnsafe(html), html)

const bits = { Alt: 1, Ctrl: 2, Cmd: 4, Shift: 8 }

/** A real key event as any layout would make it: `keys` ends in the character, `code` is the key's place. */
async function press(keys, code = `Key${keys.at(-1).toUpperCase()}`, more = {}) {
  const names = keys.split('+')
  const event = {
    key: names.pop(),
    code,
    modifiers: names.reduce((sum, name) => sum + bits[name], 0),
    ...more,
  }
  await tab.session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', ...event })
  await tab.session.send('Input.dispatchKeyEvent', { ...event, type: 'keyUp', commands: [] })
}

/** Runs an editing command as the browser's menu does, with no key that we know. */
const editMenu = (command) => press('Unidentified', '', { commands: [command] })

/** Which way the keys moved `main`. */
async function effectOf(...keys) {
  await run(() => void store.dispatch(goTo({ position: 2 })))
  await press(...keys)
  return { a: 'undo', ab: 'nothing', abc: 'redo' }[await run(() => store.getState().main)]
}

async function expectEffects(table) {
  const actual = []
  for (const [, ...keys] of table) actual.push([await effectOf(...keys), ...keys])
  expect(actual).toEqual(table)
}

beforeEach(async () => {
  await run(() => {
    for (const letter of 'abc') add(letter)
    for (const letter of 'xyz') add(letter, 'side')
    window.unbind = bindShortcuts(store)
  })
})

describe('keys', () => {
  it('are Ctrl+Z, Ctrl+Y and Shift+Ctrl+Z on Windows and Linux', () =>
    expectEffects([
      ['undo', 'Ctrl+z'],
      ['undo', 'Ctrl+Z'], // Caps Lock
      ['redo', 'Ctrl+y'],
      ['redo', 'Shift+Ctrl+Z'],
      ['nothing', 'z'],
      ['nothing', 'Cmd+z'],
      ['nothing', 'Cmd+Ctrl+z'],
      ['nothing', 'Shift+Ctrl+Y'],
    ]))

  it.each(['MacIntel', 'iPad'])('are Cmd+Z and Shift+Cmd+Z on %s', async (platform) => {
    await pretendToBe(tab.page, platform)
    await expectEffects([
      ['undo', 'Cmd+z'],
      ['redo', 'Shift+Cmd+z'],
      ['nothing', 'Cmd+y'],
      ['nothing', 'Ctrl+z'],
      ['nothing', 'Ctrl+y'],
    ])
  })

  it.each(
    Object.entries({
      German: [
        ['undo', 'Ctrl+z', 'KeyY'],
        ['redo', 'Ctrl+y', 'KeyZ'],
      ],
      French: [
        ['undo', 'Ctrl+z', 'KeyW'],
        ['nothing', 'Ctrl+w', 'KeyZ'],
      ],
      Bépo: [
        ['undo', 'Ctrl+z', 'BracketLeft'],
        ['nothing', 'Ctrl+à', 'KeyZ'],
      ],
      Dvorak: [
        ['undo', 'Ctrl+z', 'Slash'],
        ['nothing', 'Ctrl+;', 'KeyZ'],
      ],
      Russian: [
        ['undo', 'Ctrl+я', 'KeyZ'],
        ['redo', 'Shift+Ctrl+Я', 'KeyZ'],
        ['redo', 'Ctrl+н', 'KeyY'],
        ['nothing', 'Ctrl+ч', 'KeyX'],
      ],
    }),
  )('are right on a %s layout', (_, table) => expectEffects(table))

  it('do nothing with AltGr, which types ż in Polish', async () => {
    await expectEffects([['nothing', 'Ctrl+Alt+z']])
    // The DevTools protocol has no bit for the key itself.
    await run(() =>
      document.body.dispatchEvent(
        new KeyboardEvent('keydown', { key: 'z', ctrlKey: true, modifierAltGraph: true, bubbles: true }),
      ),
    )
    expect(await texts()).toBe('ab xyz')
  })

  it('do nothing during IME composition', async () => {
    await setBody('<input data-history-stack="main">')
    await tab.page.focus('input')
    await expectEffects([['nothing', 'Ctrl+z', 'KeyZ', { windowsVirtualKeyCode: 229 }]])
    await tab.session.send('Input.imeSetComposition', { text: 'に', selectionStart: 1, selectionEnd: 1 })
    expect(await effectOf('Ctrl+z')).toBe('nothing')
    await tab.session.send('Input.insertText', { text: '日' })
    expect(await effectOf('Ctrl+z')).toBe('undo')
  })

  it('do nothing when another handler took the event, even one added later', async () => {
    await run(() => document.addEventListener('keydown', (event) => event.preventDefault(), { once: true }))
    expect([await effectOf('Ctrl+z'), await effectOf('Ctrl+z')]).toEqual(['nothing', 'undo'])
  })

  it('move once when bound twice, and not at all when unbound', async () => {
    await run(() => void (window.unbindSecond = bindShortcuts(store)))
    expect(await effectOf('Ctrl+z')).toBe('undo')
    await run(() => (unbind(), unbindSecond()))
    expect(await effectOf('Ctrl+z')).toBe('nothing')
  })
})

describe('the focus', () => {
  it('leads to the nearest stack', async () => {
    await setBody(`<button id="outside">.</button>
      <div data-history-stack="side"><button id="side">.</button><p data-history-stack><button id="inner">.</button></p></div>`)
    const after = async (id) => (await tab.page.focus(id), await press('Ctrl+z'), texts())
    expect([await after('#side'), await after('#inner'), await after('#outside')]).toEqual([
      'abc xy',
      'ab xy',
      'a xy',
    ])
  })

  it('is followed through shadow roots, both ways', async () => {
    const shadow = (html) => `<div><template shadowrootmode="open">${html}</template></div>`
    await setBody(`<div data-history-stack="side">${shadow(shadow('<input id="deep">'))}</div>
      ${shadow('<p data-history-stack="side"><button id="within">.</button></p><input id="plain">')}`)
    const after = async (id) => (await tab.page.focus(`>>> ${id}`), await press('Ctrl+z'), texts())
    expect([await after('#deep'), await after('#within'), await after('#plain')]).toEqual([
      'abc xy',
      'abc x',
      'abc x',
    ])
  })

  it('must be inside the target, if there is one', async () => {
    await setBody('<button id="outside">.</button><main><button id="inside">.</button></main>')
    await run(() => void (unbind(), bindShortcuts(store, { target: $('main') })))
    const after = async (id) => (await tab.page.focus(id), effectOf('Ctrl+z'))
    expect([await after('#outside'), await after('#inside')]).toEqual(['nothing', 'undo'])
  })

  it('in an unknown stack gets an error, and moves no other', async () => {
    await setBody('<button data-history-stack="gone">.</button>')
    await tab.page.focus('button')
    expect(await effectOf('Ctrl+z')).toBe('nothing')
    expect(tab.complaints.splice(0)).toEqual([expect.stringContaining('no stack "gone"')])
  })
})

describe('a text field', () => {
  const fields = [
    '<input id="field">',
    '<textarea id="field"></textarea>',
    '<p id="field" contenteditable></p>',
  ]
  const content = () => run(() => $('#field').value ?? $('#field').textContent)

  it.each(fields)('keeps its native undo: %s', async (html) => {
    await setBody(html)
    await tab.page.type('#field', 'q')
    await press('Ctrl+z', 'KeyZ', { commands: ['undo'] })
    expect([await content(), await texts()]).toEqual(['', 'abc xyz'])
    await editMenu('redo')
    expect([await content(), await texts()]).toEqual(['q', 'abc xyz'])
  })

  it.each(fields)('uses ours inside a stack, for the Edit menu too: %s', async (html) => {
    await setBody(`<div data-history-stack="side">${html}</div>`)
    await tab.page.type('#field', 'q')
    await chord(tab.page, 'Control+z')
    expect([await content(), await texts()]).toEqual(['q', 'abc xy'])
    await editMenu('undo')
    expect([await content(), await texts()]).toEqual(['q', 'abc x'])
    // The menu offers Redo only while the browser has something of its own to redo.
    await run(() => document.execCommand('undo'))
    await editMenu('redo')
    expect([await content(), await texts()]).toEqual(['', 'abc xy'])
  })

  it('is not a checkbox, a slider or a read-only field', async () => {
    for (const html of ['<input type="checkbox">', '<input type="range">', '<input readonly>']) {
      await setBody(html)
      await tab.page.focus('input')
      expect([html, await effectOf('Ctrl+z')]).toEqual([html, 'undo'])
    }
  })
})

it('throws at once for a wrong set-up', async () => {
  await expect(run(() => bindShortcuts({ dispatch() {} }))).rejects.toThrow('no history middleware')
  await expect(run(() => bindShortcuts(store, { root: window }))).rejects.toThrow('no option "root"')
  await expect(run(() => bindShortcuts(store, { target: null }))).rejects.toThrow('must be an element')
})
