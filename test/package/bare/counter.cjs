const { applyMiddleware, legacy_createStore } = require('redux')

exports.reducer = (state = { count: 0 }, action) =>
  action.type === 'add' ? { count: state.count + 1 } : state

/** `core` is the root entry, as `import` or as `require` gave it. */
exports.makeStore = (core) =>
  legacy_createStore(core.withHistory(exports.reducer), applyMiddleware(core.createHistoryMiddleware()))
