export const ROW_HEIGHT = 24

export const theme = /* css */ `
.retrace {
  color-scheme: light;
  --ground: #ffffff;
  --raised: #f6f7fa;
  --rule: #dcdfe7;
  --edge: #8a8f9c;
  --text: #1f2128;
  --quiet: #5a5f6d;
  --hover: #f0f1f6;
  --accent: #4f43d6;
  --on-accent: #ffffff;
  --chosen: #e9e8fd;
  --good: #11632f;
  --good-ground: #dcf5e3;
  --bad: #a3201c;
  --bad-ground: #fde7e5;
  --warn: #7a4a00;
  --warn-ground: #fff1cf;
  --name: #7b2a8c;
  --string: #a23414;
  --number: #1a4bc2;
  --special: #00656b;
  --lane-a: #0d8f8f;
  --lane-b: #c76a12;
  --lane-c: #c2448f;
  --shadow: 0 4px 18px #1f212833;
}
.retrace[data-theme='dark'] {
  color-scheme: dark;
  --ground: #242427;
  --raised: #2c2c30;
  --rule: #424249;
  --edge: #7d7f8a;
  --text: #e4e4e9;
  --quiet: #adafba;
  --hover: #313136;
  --accent: #b0a9ff;
  --on-accent: #1c1850;
  --chosen: #37355a;
  --good: #8fe0a8;
  --good-ground: #1e3d2a;
  --bad: #ffaaa3;
  --bad-ground: #4a2626;
  --warn: #f5cd79;
  --warn-ground: #43371b;
  --name: #d7b0f5;
  --string: #f5ab86;
  --number: #9dc0ff;
  --special: #72d5d8;
  --lane-a: #4fc4c0;
  --lane-b: #eba35c;
  --lane-c: #ec8cc3;
  --shadow: 0 4px 18px #00000099;
}
.retrace {
  --mono: 11.5px/18px ui-monospace, Menlo, Consolas, 'Liberation Mono', monospace;
  font: 12px/16px -apple-system, BlinkMacSystemFont, 'Segoe UI', Inter, Roboto, system-ui, sans-serif;
  color: var(--text);
}
:where(.retrace) * { box-sizing: border-box; scrollbar-width: thin; scrollbar-color: var(--edge) transparent; }
:where(.retrace) :focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
:where(.retrace) :is(button, input, select, textarea) { font: inherit; color: inherit; margin: 0; }
:where(.retrace) :is(code, pre) { font: var(--mono); }
:where(.retrace) b { font-weight: 600; }
.unseen { position: absolute; width: 1px; height: 1px; margin: 0; overflow: hidden; clip-path: inset(50%); }
.icon {
  flex: none; width: 16px; height: 16px;
  fill: none; stroke: currentColor; stroke-width: 1.3; stroke-linecap: round; stroke-linejoin: round;
}
`
