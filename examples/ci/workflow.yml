# Copy this to .github/workflows/traces.yml, and change the two paths in the last line.
name: Traces
on: [push, pull_request]
permissions:
  contents: read
jobs:
  replay:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - run: npx --no -- retrace replay traces --reducer src/reducer.ts
