import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import { chord, openBeforeEach } from './page'

const tab = openBeforeEach('fixtures/dom.html', 'dom.html')
const run = (script, ...args) => tab.page.evaluate(script, ...args)

/** The text, then the line's labels with a bar at the position. */
const story = (stack = 'main') =>
  run((stack) => {
    const history = getHistory(store, stack)
    const labels = history.steps().map((step) => step.label)
    labels.splice(history.status().position, 0, '|')
    return `${store.getState()[stack]}: ${labels.join(' ')}`
  }, stack)

// The two pads are at x 0 to 100 and 100 to 200. Each call returns when the page has handled the event.
async function send(method, event, arrives) {
  const before = await run((type) => heard[type] ?? 0, arrives)
  await tab.session.send(method, event)
  await expect.poll(() => run((type) => heard[type] ?? 0, arrives), { interval: 5 }).toBeGreaterThan(before)
}

function mouseLike(pointerType) {
  const event = (type, arrives, buttons) => (x, more) =>
    send(
      'Input.dispatchMouseEvent',
      { type, x, y: 50, button: 'left', buttons, clickCount: 1, pointerType, ...more },
      arrives,
    )
  return {
    down: event('mousePressed', 'pointerdown', 1),
    move: event('mouseMoved', 'pointermove', 1),
    up: event('mouseReleased', 'pointerup', 0),
  }
}

function finger(id) {
  const event = (type, arrives) => (x) =>
    send('Input.dispatchTouchEvent', { type, touchPoints: x ? [{ id, x, y: 50 }] : [] }, arrives)
  return {
    down: event('touchStart', 'pointerdown'),
    move: event('touchMove', 'pointermove'),
    up: event('touchEnd', 'pointerup'),
    cancel: event('touchCancel', 'pointercancel'),
  }
}

const devices = { mouse: mouseLike('mouse'), pen: mouseLike('pen'), touch: finger(1) }
const { mouse, touch } = devices

beforeEach(async () => {
  await run(() => {
    const pad = 'float: left; width: 100px; height: 100px; touch-action: none; user-select: none'
    document.body.innerHTML = `<div id="a" style="${pad}"></div><div id="b" style="${pad}"></div>`
    window.heard = {}
    for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'])
      addEventListener(type, () => (heard[type] = (heard[type] ?? 0) + 1), true)

    // The app: a letter for each event of a drag. It knows nothing of Escape.
    window.app = { down: 'd', move: 'm', up: 'u', to: 'main' }
    document.body.onpointerdown = () => add(app.down, app.to)
    document.onpointermove = (event) => event.buttons && add(app.move, app.to)
    document.onpointerup = document.onpointercancel = () => add(app.up, app.to)

    store.dispatch({ ...append('1'), meta: { history: { label: 'one' } } })
    store.dispatch({ ...append('2'), meta: { history: { label: 'two' } } })
    store.dispatch(undo())
    window.unbind = bindGesture(store, $('#a'), { label: 'Drag' })
  })
})

// Whatever happened, the gesture must be over: Escape does nothing, and two edits are two steps.
afterEach(async () => {
  const before = await story()
  await tab.page.keyboard.press('Escape')
  expect(await story()).toBe(before)
  await run(() => (add('x'), add('y'), store.dispatch(undo())))
  expect(await story()).toMatch(/x: .*append \| append$/)
})

describe.each(Object.entries(devices))('with %s', (_, { down, move, up }) => {
  it('each drag is one step, wherever it is released', async () => {
    await down(10)
    await move(40)
    await move(70)
    await up(70)
    await down(10)
    await move(500)
    await up(500)
    expect(await story()).toBe('1dmmudmu: one Drag Drag |')
    await run(() => void store.dispatch(undo()))
    expect(await story()).toBe('1dmmu: one Drag | Drag')
  })

  it('Escape takes the drag back, with all its later moves', async () => {
    await down(10)
    await move(40)
    await tab.page.keyboard.press('Escape')
    expect(await story()).toBe('1: one | two')
    await move(70)
    expect(await story()).toBe('1: one | two')
    await up(70)
    expect(await story()).toBe('1: one | two')
    await down(10)
    await up(10)
    expect(await story()).toBe('1du: one Drag |')
  })

  it('a press that changes nothing leaves no step and keeps redo', async () => {
    await run(() => Object.assign(app, { down: '', up: '' }))
    await down(10)
    await up(10)
    expect(await story()).toBe('1: one | two')
  })

  it('a drag goes on when its element is removed and unbound', async () => {
    await down(10)
    await move(40)
    await run(() => ($('#a').remove(), unbind()))
    await move(70)
    await up(70)
    await expect.poll(story).toBe('1dmmu: one Drag |')
  })

  it("the app's mouseup or touchend is part of the step", async () => {
    await run(
      () =>
        void ((document.onmouseup = () => add('!')), document.addEventListener('touchend', () => add('!'))),
    )
    await down(10)
    await move(70)
    await up(70)
    expect(await story()).toBe('1dmu!: one Drag |')
  })

  it('a drag ends although the app stops every event', async () => {
    await run(() => {
      for (const type of ['pointerdown', 'pointerup', 'mouseup', 'touchend', 'click'])
        document.documentElement.addEventListener(type, (event) => event.stopPropagation())
    })
    await down(10)
    await move(70)
    await up(70)
    await expect.poll(story).toBe('1dm: one Drag |')
  })
})

describe('two fingers', () => {
  const second = finger(2)

  it.each([
    ['one element', 60],
    ['two elements', 160],
  ])('on %s make one step, up to the last release', async (_, x) => {
    await run(() => void bindGesture(store, $('#b'), { label: 'Other' }))
    await touch.down(10)
    await second.down(x)
    await touch.up(10)
    await second.move(x + 30)
    await second.up(x + 30)
    expect(await story()).toBe('1ddumu: one Drag |')
  })

  it('are taken back by pointercancel', async () => {
    await touch.down(10)
    await second.down(60)
    await second.move(90)
    await touch.cancel()
    await expect.poll(story).toBe('1: one | two')
  })
})

it('leaves no step for a drag that returns to where it began', async () => {
  await run(() => void (document.onpointerup = () => store.dispatch({ type: 'set', to: 'main', text: '1' })))
  await mouse.down(10)
  await mouse.move(40)
  await mouse.up(40)
  expect(await story()).toBe('1: one | two')
})

it('keeps unrecorded changes and other stacks when it is taken back', async () => {
  await run(() => {
    app.to = 'side'
    bindGesture(store, $('#b'), { stack: 'side' })
  })
  await mouse.down(110)
  await mouse.move(140)
  await mouse.up(140)
  await mouse.down(110)
  await run(() => (add('3'), add('z', 'loose')))
  await tab.page.keyboard.press('Escape')
  await mouse.up(110)
  expect([await story('side'), await story()]).toEqual(['dmu: append |', '13: one append |'])
  expect(await run(() => store.getState().loose)).toBe('z')
})

it('takes its label from the innermost bound element', async () => {
  await run(() => void bindGesture(store, document.body, { label: 'Outer' }))
  await mouse.down(10)
  await mouse.up(10)
  await mouse.down(110)
  await mouse.up(110)
  expect(await story()).toBe('1dudu: one Drag Outer |')
})

it('lets an undo button inside the element work', async () => {
  await run(() => {
    Object.assign(app, { down: '', up: '' })
    $('#a').onclick = () => store.dispatch(undo())
  })
  await mouse.down(10)
  await mouse.up(10)
  expect(await story()).toBe(': | one two')
})

it('keeps a checkpoint open that a click opens, even with no mouseup', async () => {
  await run(() => {
    $('#a').onpointerdown = (event) => event.preventDefault()
    $('#a').onclick = () => (window.dialog = getHistory(store).checkpoint())
  })
  await mouse.down(10)
  await mouse.up(10)
  await run(() => new Promise((resolve) => setTimeout(resolve))) // behind the gesture's own timer
  await run(() => (add('!'), dialog.cancel()))
  expect(await story()).toBe('1du: one Drag |')
})

it('allows a move before the drag has changed anything, and refuses one after', async () => {
  await run(() => void ((app.down = ''), bindShortcuts(store)))
  await mouse.down(10)
  await chord(tab.page, 'Control+y')
  await mouse.move(40)
  await chord(tab.page, 'Control+z')
  await mouse.up(40)
  expect(await story()).toBe('12mu: one two Drag |')
})

it("nests in a dialog's checkpoint, and Escape leaves the dialog open", async () => {
  await run(() => {
    const dialog = document.body.appendChild(document.createElement('dialog'))
    dialog.style = 'margin: 0; padding: 0'
    dialog.append($('#a'))
    dialog.showModal()
    window.checkpoint = getHistory(store).checkpoint()
  })
  await mouse.down(10)
  await mouse.up(10)
  await mouse.down(10)
  await tab.page.keyboard.press('Escape')
  await mouse.up(10)
  expect([await story(), await run(() => $('dialog').open)]).toEqual(['1du: one Drag |', true])
  await run(() => checkpoint.cancel())
  expect(await story()).toBe('1: one | two')
})

it('does not throw when the record is reset or the stack removed in mid-drag', async () => {
  await run(() => void ((app.up = ''), (window.unbindSide = bindGesture(store, $('#a'), { stack: 'side' }))))
  await mouse.down(10)
  await run(
    () => (
      store.dispatch({ type: 'load', to: 'main', text: 'new' }),
      getHistory(store).removeStack('side'),
      unbindSide()
    ),
  )
  await mouse.up(10)
  expect(await story()).toBe('new: |')
  await mouse.down(10)
  await mouse.up(10)
  expect(await story()).toBe('newd: Drag |')
})

it('ends when the pointer is next seen, if its release was lost', async () => {
  await mouse.down(10)
  await mouse.move(40)
  await mouse.move(70, { buttons: 0, button: 'none' })
  expect(await story()).toBe('1dm: one Drag |')
  await mouse.down(10)
  await mouse.down(20)
  await mouse.up(20)
  expect(await story()).toBe('1dmddu: one Drag Drag Drag |')
})

it("ends at once with the made-up events of an app's own tests", async () => {
  const length = await run(() => {
    for (const type of ['pointerdown', 'pointermove', 'pointerup'])
      $('#a').dispatchEvent(new PointerEvent(type, { bubbles: true }))
    return getHistory(store).status().length
  })
  expect([length, await story()]).toEqual([2, '1du: one Drag |'])
})

it('ends before the next press or key, when they come ahead of its timer', async () => {
  await run(() => {
    $('#a').onpointerup = (event) => event.stopPropagation()
    document.onkeydown = () => add('k')
    for (const type of ['pointerdown', 'pointerup', 'pointerdown', 'pointerup', 'keydown'])
      $('#a').dispatchEvent(new PointerEvent(type, { bubbles: true }))
    document.onkeydown = null
  })
  expect(await story()).toBe('1ddk: one Drag Drag append |')
})

it('does nothing once unbound', async () => {
  await run(() => unbind())
  await mouse.down(10)
  await mouse.up(10)
  expect(await story()).toBe('1du: one append append |')
})

it('throws at once for a wrong set-up', async () => {
  await expect(run(() => bindGesture(store, null))).rejects.toThrow('needs an element, but got null')
  await expect(run(() => bindGesture(store, $('#a'), { stack: 'gone' }))).rejects.toThrow('no stack "gone"')
  await expect(run(() => bindGesture(store, $('#a'), { name: 'Drag' }))).rejects.toThrow('no option "name"')
})
