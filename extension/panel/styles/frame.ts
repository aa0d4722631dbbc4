// The bars, the controls, and what lies over the panel.
export const frame = /* css */ `
.panel {
  position: relative; display: flex; flex-direction: column; height: 100%; overflow: hidden;
  background: var(--ground); container-type: size;
}
.view { display: flex; flex: 1; flex-direction: column; min-height: 0; }
[data-wide='true'] .view { flex-direction: row; }
.listed, .inspector, .inspected { display: flex; flex-direction: column; min-width: 0; min-height: 0; }
.listed { flex: none; }
.inspector, .inspected { flex: 1; }
.splitter { position: relative; z-index: 1; flex: 0 0 1px; background: var(--rule); cursor: row-resize; touch-action: none; }
.splitter[aria-orientation='vertical'] { cursor: col-resize; }
.splitter::after { content: ''; position: absolute; inset: -4px 0; }
.splitter[aria-orientation='vertical']::after { inset: 0 -6px 0 -1px; }
.splitter:hover, .splitter:focus-visible { background: var(--accent); outline: 1px solid var(--accent); outline-offset: 0; }

.bar {
  display: flex; flex: none; align-items: center; min-height: 29px; padding-right: 4px;
  background: var(--raised); border-bottom: 1px solid var(--rule);
}
.group { display: flex; align-items: center; gap: 1px; padding-left: 5px; }
.narrowing { flex: 1; gap: 6px; min-width: 0; padding-left: 10px; }
.last { margin-left: auto; }
[data-wide='false'] .toolbar { display: grid; grid-template: 'tabs tools tools' auto 'filter filter last' 30px / auto 1fr auto; }
[data-wide='false'] .tools { grid-area: tools; flex-wrap: wrap; }
[data-wide='false'] .narrowing { grid-area: filter; padding-left: 6px; }
.title { flex: 1; padding: 0 6px 0 12px; overflow: hidden; color: var(--quiet); text-align: right; text-overflow: ellipsis; white-space: nowrap; }

.title time { margin-left: 8px; font-size: 11px; font-variant-numeric: tabular-nums; }

button { flex: none; padding: 0; border: 0; background: none; }
.tabs { display: flex; flex: none; }
.tabs button { height: 28px; padding: 0 10px; color: var(--quiet); font-weight: 500; }
.tabs button:hover { color: var(--text); background: var(--hover); }
.tabs button[aria-selected='true'] { color: var(--accent); box-shadow: inset 0 -2px var(--accent); }
button.iconic { display: grid; place-items: center; width: 24px; height: 24px; border-radius: 5px; color: var(--quiet); }
button.iconic:hover { color: var(--text); background: color-mix(in srgb, var(--text) 9%, transparent); }
button.iconic[aria-pressed='true'] { color: var(--accent); background: var(--chosen); }
button.worded {
  height: 20px; padding: 0 8px; border: 1px solid var(--rule); border-radius: 5px;
  background: var(--ground); color: var(--text); font-weight: 500; white-space: nowrap;
}
button.worded:hover { border-color: var(--edge); }
button.worded:focus-visible { outline-offset: 1px; }
button.primary { border-color: transparent; background: var(--accent); color: var(--on-accent); }
button[aria-disabled], button[aria-disabled]:hover { color: color-mix(in srgb, var(--quiet) 42%, transparent); background: none; }
select, .filter, dialog :is(input, textarea) { border: 1px solid var(--rule); border-radius: 5px; background: var(--ground); }
select { min-width: 0; max-width: 170px; height: 22px; padding: 0 2px; text-overflow: ellipsis; }
.filter { display: flex; flex: 1; align-items: center; gap: 3px; min-width: 80px; height: 22px; padding: 0 4px; color: var(--quiet); }
[data-wide='true'] .filter { max-width: 280px; }
.filter .icon { width: 13px; }
.filter input { flex: 1; min-width: 0; padding: 0; border: 0; outline: 0; background: none; color: var(--text); appearance: none; }
.filter input::placeholder { color: var(--quiet); opacity: 1; }
.filter:focus-within { outline: 2px solid var(--accent); outline-offset: -1px; }
.status { min-width: 48px; margin-left: 5px; color: var(--good); font-weight: 500; white-space: nowrap; }
.status[data-dirty='true'] { color: var(--warn); }
.status::before {
  content: ''; display: inline-block; width: 7px; height: 7px; margin-right: 5px;
  border: 1.5px solid; border-radius: 50%; box-sizing: border-box;
}
.status[data-dirty='true']::before { background: currentColor; }

.scrubber { padding-left: 4px; border-top: 1px solid var(--rule); border-bottom: 0; }
.scrubber input { flex: 1; min-width: 0; height: 24px; margin: 0 8px; background: none; appearance: none; touch-action: none; border-radius: 5px; }
.scrubber input { --track: linear-gradient(to right, var(--accent) var(--filled), var(--rule) var(--filled)); }
${['-webkit-slider-runnable-track', '-moz-range-track']
  .map((part) => `.scrubber input::${part} { height: 3px; border-radius: 2px; background: var(--track); }`)
  .join('\n')}
${['-webkit-slider-thumb', '-moz-range-thumb']
  .map(
    (part) => `.scrubber input::${part} {
      width: 11px; height: 11px; margin-top: -4px; border: 0; border-radius: 50%; background: var(--accent); appearance: none;
    }`,
  )
  .join('\n')}
.position { margin-right: 8px; color: var(--quiet); font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }

.banner {
  display: flex; flex: none; align-items: center; gap: 6px; min-height: 28px; padding: 3px 6px 3px 10px;
  border-bottom: 1px solid var(--rule); background: var(--raised); box-shadow: inset 3px 0 var(--stripe, var(--accent));
}
.banner > span { flex: 1; min-width: 0; max-height: 64px; overflow: hidden; overflow-wrap: anywhere; }
.banner:is([data-kind='past'], [data-kind='paused']) { --stripe: var(--warn); background: var(--warn-ground); color: var(--warn); }
.open-work { flex: none; max-height: 50%; overflow: auto; }
.open-work .banner { --stripe: var(--special); min-height: 26px; padding-block: 2px; border-top: 1px solid var(--rule); border-bottom: 0; color: var(--quiet); }
.open-work b { color: var(--special); }

.toolbar { position: relative; }
[role='menu'], .notice, dialog { border: 1px solid var(--rule); border-radius: 8px; background: var(--ground); box-shadow: var(--shadow); }
[role='menu'] {
  position: absolute; z-index: 3; top: 100%; right: 4px; display: flex; flex-direction: column;
  max-height: calc(100cqh - 100% - 4px); padding: 4px; overflow: auto; white-space: nowrap;
}
[role='menu'] button { position: relative; padding: 4px 12px 4px 22px; border-radius: 4px; text-align: left; }
[role='menu'] button:is(:hover, :focus) { background: var(--chosen); }
[role='menu'] [data-apart] { margin-top: 9px; }
[role='menu'] [data-apart]::after { content: ''; position: absolute; inset: -5px 0 auto; border-top: 1px solid var(--rule); }
[role='menu'] [aria-checked='true']::before { content: '✓'; position: absolute; left: 6px; }
.notice {
  position: absolute; z-index: 2; bottom: 38px; left: 50%; display: flex; align-items: center; gap: 6px;
  width: max-content; max-width: calc(100% - 24px); padding: 6px 10px; translate: -50%; overflow-wrap: anywhere;
}
.notice[role='alert'] { border-color: var(--bad); background: var(--bad-ground); color: var(--bad); }
dialog { width: min(400px, 100% - 24px); max-width: none; max-height: calc(100% - 12px); padding: 14px 16px; color: inherit; }
dialog::backdrop { background: #0005; }
dialog form, dialog label, .message { display: flex; flex-direction: column; gap: 10px; }
dialog label { display: block; color: var(--quiet); }
dialog :is(input, textarea) { display: block; width: 100%; margin-top: 5px; padding: 4px 6px; color: var(--text); font: var(--mono); resize: vertical; }
dialog ul { max-height: 120px; margin: 0; padding-left: 20px; overflow: auto; }
dialog [role='alert'] { color: var(--bad); overflow-wrap: anywhere; }
.choices { display: flex; justify-content: end; gap: 8px; }
.choices button.worded { height: 24px; padding: 0 12px; }
:is(dialog, .message) :is(h2, p, pre) { margin: 0; }
h2 { font-size: 14px; font-weight: 600; line-height: 20px; }

.empty { display: flex; flex: 1; padding: 16px; overflow: auto; }
.corner { position: absolute; top: 2px; right: 4px; display: flex; }
/* It waits a moment, or every reload of the page would flash it. */
.message { width: 460px; min-width: 0; margin: auto; line-height: 18px; animation: wait 0.7s step-end; }
@keyframes wait { from { visibility: hidden; } }
.message p { color: var(--quiet); }
.snippet { display: flex; padding: 4px; border: 1px solid var(--rule); border-radius: 6px; background: var(--raised); }
.snippet pre { flex: 1; min-width: 0; padding: 4px 6px; white-space: pre-wrap; }
.message .aside { margin-top: 4px; padding-top: 12px; border-top: 1px solid var(--rule); }
.aside button { margin-left: 4px; }
@media (forced-colors: active) {
  .tabs [aria-selected='true'], .row[aria-selected='true'], [aria-pressed='true'] { outline: 1px solid Highlight; outline-offset: -1px; }
}
`
