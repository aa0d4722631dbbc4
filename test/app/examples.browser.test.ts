import axe from 'axe-core'
import { beforeEach, describe, expect, it } from 'vitest'
import { chord, openBeforeEach } from './page'

const tab = openBeforeEach('../../examples', '')
const run = (script, ...args) => tab.page.evaluate(script, ...args)
const click = (name, role = 'button') =>
  tab.page.locator(`::-p-aria([name="${name}"][role="${role}"])`).click()
const texts = (selector) => tab.page.$$eval(selector, (all) => all.map((one) => one.value || one.textContent))
const saved = async () => `${(await texts('.saved'))[0]}: ${await tab.page.title()}`

async function enter(example) {
  await Promise.all([tab.page.waitForNavigation(), tab.page.click(`a[href*=${example}]`)])
  await tab.page.waitForSelector('[data-shape], [data-card], nav button')
}

async function expectAccessible() {
  await run(axe.source)
  for (const value of ['dark', 'light']) {
    await tab.page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }])
    const { violations } = await run(() => window.axe.run({ runOnly: ['wcag2a', 'wcag2aa'] }))
    expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id} ${node.html}`))).toEqual([])
  }
}

it('the whiteboard', async () => {
  const { keyboard, mouse } = tab.page
  const shape = (id) =>
    tab.page.$eval(
      `[data-shape=${id}]`,
      ({ style, dataset, textContent }) => `${textContent}, ${dataset.colour}, ${style.left} ${style.top}`,
    )
  const board = () =>
    tab.page.$$eval('[data-shape]', (all) =>
      all.map((one) => one.style.cssText + one.textContent + one.dataset.colour),
    )
  const history = () => texts('ol button')
  const selection = () => texts('[data-shape][aria-pressed=true]')
  await enter('whiteboard')
  const start = await board()

  // A drag is one step, and Escape takes another back.
  await mouse.move(100, 200)
  await mouse.down()
  await mouse.move(160, 400, { steps: 5 })
  await mouse.up()
  await mouse.down()
  await mouse.move(200, 300)
  await keyboard.press('Escape')
  await mouse.move(220, 320)
  await mouse.up()
  await click('Colour green')
  expect(await shape('drag')).toBe('Drag me around, green, 108px 296px')
  expect(await history()).toEqual(['Start', 'Drag note', 'Colour green'])
  expect(await saved()).toBe('Unsaved: • Whiteboard')
  await click('Save')
  expect(await saved()).toBe('Saved: Whiteboard')

  // Undo brings back the selection of that time.
  await click('Delete')
  await click('Add circle')
  expect(await selection()).toEqual(['New circle'])
  await chord(tab.page, 'Control+z')
  await click('Undo')
  expect([await selection(), await saved()]).toEqual([['Drag me around'], 'Saved: Whiteboard'])

  // The dialog previews on the board. Cancel keeps redo; Apply is one step.
  const before = await history()
  for (const [button, text, steps] of [
    ['Cancel', 'Drag me around', before],
    ['Apply', 'Drag me around it', [...before.slice(0, 3), 'Edit note']],
  ]) {
    await click('Edit')
    await keyboard.press('End')
    await keyboard.type(' it')
    expect(await selection()).toEqual(['Drag me around it'])
    await click(button)
    await expect.poll(async () => [await selection(), await history()]).toEqual([[text], steps])
  }

  await click('Tidy up')
  await keyboard.press('ArrowRight')
  expect(await shape('drag')).toBe('Drag me around it, green, 40px 96px')
  expect((await history()).slice(3)).toEqual(['Edit note', 'Tidy up', 'Move'])
  await click('Revert')
  expect(await shape('drag')).toBe('Drag me around, green, 108px 296px')
  await click('Start')
  expect(await board()).toEqual(start)
  await click('Edit note')

  // The collaborator adds a note and votes for ours. Both outlast undoing all that we did.
  await click('Simulated collaborator', 'switch')
  await tab.page.waitForSelector('[data-shape=drag] .votes')
  await click('Simulated collaborator', 'switch')
  await expectAccessible()
  await click('Start')
  expect(await shape('drag')).toMatch(/^Drag me around\+\d+, yellow, 48px 96px$/)
  expect(await texts('[data-shape]')).toContain('Hello from a guest')
  expect(await history()).toHaveLength(6)

  // The board, the steps, the position and the saved mark are all there after a reload.
  await click('Edit note')
  const everything = async () => [
    await board(),
    await history(),
    await texts('[aria-current=true]'),
    await saved(),
  ]
  const kept = await everything()
  await tab.page.reload()
  await expect.poll(everything).toEqual(kept)
  expect(tab.dialogs).toEqual(['beforeunload'])
  await click('Revert')
  expect(await shape('drag')).toMatch(/^Drag me around\+\d+, green, 108px 296px$/)

  await click('Retrace panel')
  await expect
    .poll(() => run(() => document.querySelector('retrace-panel')?.shadowRoot.textContent))
    .toContain('Drag note')
  await click('Retrace panel')
  await expect.poll(() => texts('retrace-panel')).toEqual([])
})

describe('the kanban', () => {
  const keys = async (...chords) => {
    for (const one of chords) await chord(tab.page, one)
  }
  const colleague = (...names) =>
    run((names) => {
      const buttons = [...document.querySelectorAll('aside button')]
      return names.reduce(
        (before, name) => before.then(() => buttons.find((one) => one.textContent === name).click()),
        Promise.resolve(),
      )
    }, names)
  const onCard = (id, label) => tab.page.click(`[data-card=${id}] [aria-label="${label}"]`)
  /** The first word of each card, with a star if it has one. */
  const board = () =>
    tab.page.$$eval('section', (all) =>
      all
        .map((section) => [...section.querySelectorAll('li')])
        .map((cards) =>
          cards.map(
            (card) => card.ariaLabel.split(' ')[0] + (card.querySelector('[aria-pressed=true]') ? '*' : ''),
          ),
        )
        .map((words) => words.join(' '))
        .join(' | '),
    )
  const menu = async () => (await texts('[data-card=menu] textarea'))[0]
  const toast = () => texts('.toast span')
  const focused = () => run(() => document.activeElement.dataset.card ?? document.activeElement.textContent)
  const start = 'Book* Choose Print | Invite | Pick'

  beforeEach(() => enter('kanban'))

  it('stays whole when undo meets the colleague', async () => {
    await run(() => {
      Date.now = () => 0
      const { animate } = Element.prototype
      window.lit = []
      Element.prototype.animate = function (...args) {
        lit.push(this.dataset.path)
        return animate.apply(this, args)
      }
    })
    const lit = () => run(() => lit.join(' '))

    // A card that goes back takes their words with it, and the focus. Both columns light up.
    await keys('ArrowRight')
    await colleague('Adds words')
    expect(await board()).toBe('Book* Print | Invite Choose | Pick')
    await keys('Control+z')
    expect([await board(), await menu(), await focused()]).toEqual([start, 'Choose a menu by Friday', 'menu'])
    await expect.poll(lit).toBe('columns.todo columns.doing')

    // Our word goes and comes back, in the column that they moved the card to.
    await keys('Tab', 'Home', ...Array(9).fill('ArrowRight'))
    await tab.page.keyboard.type('big ')
    await colleague('Adds words', 'Moves it on')
    await keys('Control+z')
    expect([await menu(), await toast()]).toEqual(['Choose a menu by Friday with the team', []])
    await expect.poll(lit).toMatch(/doing columns.doing.1$/)
    await keys('Control+y')
    expect(await menu()).toBe('Choose a big menu by Friday with the team')

    // Where they have moved it since, it stays.
    await keys('ArrowRight')
    await colleague('Moves it on')
    await keys('Control+z')
    expect([await board(), await toast()]).toEqual([
      'Book* Print Choose | Invite | Pick',
      [expect.stringContaining('changed that card too')],
    ])

    // One undo passes the steps on a card that they deleted, which is not selected again.
    await onCard('date', 'Star')
    await onCard('menu', 'Star')
    await keys('ArrowRight')
    await colleague('Deletes it')
    await keys('Control+z')
    expect(await board()).toBe('Book* Print | Invite | Pick')
    await keys('Control+y')
    expect(await board()).toBe('Book* Print | Invite | Pick*')

    // A card that comes back does not get ahead of one that they starred.
    await onCard('invite', 'Move left')
    await onCard('badges', 'Move right')
    await tab.page.focus('[data-card=invite]')
    await keys('Enter')
    await colleague('Flips its star')
    await keys('Control+z')
    expect(await board()).toBe('Book* Invite* Print |  | Pick*')
  })

  it('takes one deletion back from the toast', async () => {
    await keys('Delete')
    expect([await toast(), await focused()]).toEqual([['Deleted “Choose a menu”'], 'Restore'])
    await keys('Enter')
    expect([await board(), await focused()]).toEqual([start, 'menu'])

    // What either of us did since stays, and restoring is a step of its own.
    await keys('Delete')
    await onCard('badges', 'Move right')
    await colleague('Moves it on', 'Adds a card')
    await expectAccessible()
    await click('Restore')
    expect([await board(), await toast()]).toEqual(['Book* Order* Choose | Invite | Pick Print', []])
    await keys('Control+z')
    expect(await board()).toBe('Book* Order* | Invite | Pick Print')

    // An ordinary undo of the deletion withdraws the offer.
    await onCard('date', 'Delete')
    await keys('Control+z')
    expect([await board(), await toast()]).toEqual(['Book* Order* | Invite | Pick Print', []])
  })

  it.each([
    ['leave', 'Book* Print | Invite | Pick Choose'],
    ['overwrite', start],
  ])('meets a conflict with "%s"', async (policy, expected) => {
    await Promise.all([tab.page.waitForNavigation(), click(policy, 'link')])
    await tab.page.waitForSelector('[data-card]')
    await keys('ArrowRight')
    await colleague('Moves it on')
    await keys('Control+z')
    expect([await board(), (await toast()).length]).toEqual([expected, 1])
  })
})

it('the notes', async () => {
  const { keyboard } = tab.page
  const text = async () => (await texts('#text'))[0]
  const undo = () => chord(tab.page, 'Control+z')
  const pause = () => run(() => void (window.time += 2000))
  const onServer = () => run(async () => (await (await realFetch('/api/notes')).json()).ideas)
  async function rename(title) {
    await tab.page.click('#title', { count: 3 })
    await keyboard.type(title)
    await keyboard.press('Enter')
  }
  await enter('notes')
  const welcome = await text()
  // The test sets the clock, and can hold requests back.
  await run(() => {
    Object.assign(window, { time: Date.now(), realFetch: fetch, gate: undefined })
    Date.now = () => time
    window.fetch = async (...request) => (await gate?.promise, realFetch(...request))
  })

  // Typing merges by word and by pause, in a stack for each tab.
  await keyboard.type('Hi')
  await click('Ideas')
  await keyboard.type('one two thr')
  await pause()
  await keyboard.type('ee')
  const undone = []
  for (let i = 0; i < 3; i++) undone.push((await undo(), await text()))
  expect(undone).toEqual(['one two thr', 'one two ', 'one '])
  await click('Welcome')
  expect(await text()).toBe(`${welcome}Hi`)
  await click('Undo')
  expect(await text()).toBe(welcome)
  await click('Ideas')
  await click('Redo')
  await keyboard.press('Home')
  await keyboard.type('X')
  await undo()
  await keyboard.type('Y')
  expect([await text(), await saved()]).toEqual(['Yone two ', 'Unsaved: • Notes'])
  await pause()
  await expect.poll(saved).toBe('Saved: Notes')
  expect(await onServer()).toEqual({ title: 'Ideas', text: 'Yone two ' })

  // A refused rename shows at once and then rolls back, but not what was typed meanwhile.
  await run(() => void (gate = Promise.withResolvers()))
  await rename('Welcome')
  await keyboard.type('Z')
  expect(await texts('nav button')).toEqual(['Welcome', 'Welcome'])
  await run(() => gate.resolve())
  await expect.poll(() => texts('#error')).toEqual(['Not renamed. There is already a note called “Welcome”.'])
  expect([await texts('nav button, #title'), await text()]).toEqual([
    ['Welcome', 'Ideas', 'Ideas'],
    'YZone two ',
  ])
  await expectAccessible()

  // One that is accepted is a step, and undoing it reaches the server too.
  await rename('<b>Plans</b>')
  await pause()
  await expect.poll(saved).toBe('Saved: Notes')
  expect([await texts('nav button'), (await onServer()).title]).toEqual([
    ['Welcome', '<b>Plans</b>'],
    '<b>Plans</b>',
  ])
  await undo()
  await click('New note')
  await expect.poll(saved).toBe('Saved: Notes')
  await tab.page.reload()
  await expect.poll(() => texts('nav button')).toEqual(['Welcome', 'Ideas', 'Note 3'])

  // A second page takes in what the first writes, and undoes only its own steps.
  const other = await tab.page.browserContext().newPage()
  await other.goto(tab.page.url())
  await other.waitForSelector('nav button')
  await other.click('#new')
  await other.keyboard.type('there')
  await tab.page.bringToFront()
  await click('Note 4')
  await expect.poll(text).toBe('there')
  await keyboard.press('End')
  await keyboard.type(' here')
  await other.bringToFront()
  await expect.poll(() => other.$eval('#text', ({ value }) => value)).toBe('there here')
  await other.close()
  await tab.page.reload()
  await click('Note 4')
  await undo()
  expect(await text()).toBe('there ')
  expect(tab.complaints.splice(0)).toEqual([expect.stringContaining('409')])
})

it('the notes, while a colleague types', async () => {
  const { keyboard } = tab.page
  await enter('notes')
  await click('New note')
  await run(() => {
    Date.now = () => 0
    window.setInterval = (tick) => ((window.tick = tick), 1)
    window.clearInterval = () => delete window.tick
  })
  const theyType = () => run(() => tick())
  /** The text, with the selection in brackets. */
  const text = () =>
    tab.page.$eval(
      '#text',
      ({ value, selectionStart: from, selectionEnd: to }) =>
        `${value.slice(0, from)}[${value.slice(from, to)}]${value.slice(to)}`,
    )

  await keyboard.type('one ')
  await tab.page.focus('#colleague')
  await keyboard.press('Space')
  await chord(tab.page, 'Shift+Tab')
  await keyboard.type('tw')
  await theyType()
  await tab.session.send('Input.imeSetComposition', { text: 'x', selectionStart: 1, selectionEnd: 1 })
  await theyType()
  await tab.session.send('Input.insertText', { text: 'o' })
  await chord(tab.page, 'Shift+ArrowLeft')
  await theyType()
  expect(await text()).toBe('one tw[o]\nYour colleague is')

  const seen = []
  for (const key of 'zzyy') {
    await chord(tab.page, `Control+${key}`)
    seen.push(await text())
    await theyType()
  }
  expect(seen).toEqual([
    'one []\nYour colleague is',
    '[]\nYour colleague is typing',
    'one []\nYour colleague is typing here.',
    'one two[]\nYour colleague is typing here. Write',
  ])
  await click('Simulated colleague', 'switch')
  expect(await run(() => 'tick' in window)).toBe(false)
})
