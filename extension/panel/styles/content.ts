// The rows and the trees.
import { ROW_HEIGHT } from './theme'

export const content = /* css */ `
.list { position: relative; display: flex; flex: 1; min-height: 0; container-type: inline-size; }
.rows { flex: 1; overflow: hidden auto; overflow-anchor: none; overscroll-behavior: contain; }
.hint { position: absolute; inset: 40px 16px auto; margin: 0; color: var(--quiet); text-align: center; pointer-events: none; }
.row {
  --row: var(--ground); position: relative; display: flex; height: ${ROW_HEIGHT}px; background: var(--row);
  white-space: nowrap; cursor: default; -webkit-user-select: none; user-select: none; touch-action: manipulation;
}
.row:hover { --row: var(--hover); }
.row[aria-selected='true'] { --row: var(--chosen); }
.rows[aria-activedescendant]:focus-visible, .tree:focus-visible { outline: 0; }
.rows:focus-visible .row[data-active]::after, .tree:focus-visible [aria-selected='true']::after {
  content: ''; position: absolute; inset: 0; border: 2px solid var(--accent); border-radius: 3px; pointer-events: none;
}
.what, .when, .buttons { display: flex; align-items: center; }
.what { flex: 1; gap: 6px; min-width: 0; overflow: hidden; }
.when { flex: none; gap: 10px; padding: 0 8px; }
.when, .number, .note { color: var(--quiet); font-size: 11px; font-variant-numeric: tabular-nums; }
.number { flex: none; min-width: 2ch; text-align: right; }
.label { min-width: 2ch; overflow: hidden; text-overflow: ellipsis; }
.note { flex: none; max-width: 45%; margin-left: auto; overflow: hidden; font-style: italic; text-overflow: ellipsis; padding-right: 2px; }
.duration { min-width: 6ch; text-align: right; }
.row[aria-current] .label { font-weight: 600; }
.row:is([data-place='ahead'], [data-place='branch'], [aria-level='2']) .label { color: var(--quiet); }
.row[aria-level='2'] .label { padding-left: 12px; }
.row[data-skipped] .label { text-decoration: line-through; }
@container (max-width: 340px) { .row time { display: none; } }
.marker { flex: none; align-self: stretch; width: 3px; margin-right: 2px; }
.row[aria-current] .marker { background: var(--accent); }

.buttons { display: none; }
.row .buttons { justify-content: end; min-width: 12ch; margin: 0 -4px; font-size: 12px; }
.row:is(:hover, [aria-selected='true']) .buttons, .rows:focus-within [data-active] .buttons { display: flex; }
.row:is(:hover, [aria-selected='true']) time, .rows:focus-within [data-active] time { display: none; }
.buttons button.iconic { width: 22px; height: 22px; }
.buttons .jump { margin-left: 3px; }
button.parts { display: flex; align-items: center; height: 18px; padding-right: 5px; border-radius: 9px; color: var(--quiet); font-size: 11px; }
button.parts:hover { color: var(--text); background: var(--rule); }
.parts .icon, .twisty .icon { width: 13px; height: 13px; stroke-width: 1.6; }
.parts[aria-expanded='true'] .icon, [aria-expanded='true'] > .twisty .icon { rotate: 90deg; }
.badge { flex: none; padding: 0 6px; border-radius: 8px; background: var(--warn-ground); color: var(--warn); font-size: 10.5px; font-weight: 600; }
.badge[data-kind='current'] { background: var(--accent); color: var(--on-accent); }
.badge[data-kind='saved'] { background: var(--good-ground); color: var(--good); }
.badge:is([data-kind='checkpoint'], [data-kind='base']) { background: none; color: var(--special); box-shadow: inset 0 0 0 1px; }

.gutter { flex: none; color: var(--accent); fill: none; stroke-width: 1.5; }
.gutter :is(path, circle) { stroke: currentColor; }
.gutter :is([data-lane='1'], [data-lane='4'], [data-lane='7']) { color: var(--lane-a); }
.gutter :is([data-lane='2'], [data-lane='5']) { color: var(--lane-b); }
.gutter :is([data-lane='3'], [data-lane='6']) { color: var(--lane-c); }
.gutter [data-redo] { stroke-dasharray: 2 2; stroke-dashoffset: 1; }
.gutter circle { fill: currentColor; }
.row:is([data-place='ahead'], [data-place='branch']) circle { fill: var(--row); }
.gutter .halo { stroke: none; opacity: 0.25; }

.remark { flex: none; margin: 0; padding: 8px 10px 4px; color: var(--quiet); }
.tree { flex: 1; padding: 4px 0; overflow: hidden auto; overscroll-behavior: contain; font: var(--mono); }
.node { --row: var(--ground); position: relative; display: flex; padding: 1px 8px 1px 0; background: var(--row); cursor: default; }
.node:hover { --row: var(--hover); }
.node:hover .buttons, .tree:focus-within [aria-selected='true'] .buttons { display: flex; }
.node .buttons { position: absolute; inset: 0 0 auto auto; padding: 0 4px; background: var(--row); }
.node .buttons button.iconic { height: 20px; }
.twisty { display: flex; flex: 0 0 15px; align-items: center; height: 18px; color: var(--quiet); }
.line { min-width: 0; overflow-wrap: anywhere; white-space: pre-wrap; }
.line:has([data-value='object']) { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.line .icon { width: 13px; height: 13px; margin-right: 3px; color: var(--accent); vertical-align: -2px; }
.name { color: var(--name); }
.splice, [data-value='object'] { color: var(--quiet); }
[data-value='string'] { color: var(--string); }
[data-value='number'], [data-value='keyword'] { color: var(--number); }
[data-value='special'] { color: var(--special); }
[data-value='error'] { color: var(--bad); }
[data-value='redacted'] { color: var(--quiet); font-style: italic; }
del, ins { padding: 1px 2px; border-radius: 3px; text-decoration: none; }
del, [data-change='removed'] .change { background: var(--bad-ground); color: var(--bad); }
ins, [data-change='added'] .change { background: var(--good-ground); color: var(--good); }
.splice del { text-decoration: line-through; }
.change { margin-right: 5px; padding: 1px 0 1px 1ch; border-radius: 3px; background: var(--warn-ground); color: var(--warn); font-size: 10.5px; white-space: pre; }
`
