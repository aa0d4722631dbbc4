// Checkpoints, queues, transactions and commands, all on the stack's journal.
export { checkpoint } from './checkpoint'
export { register, run } from './commands'
export { queue } from './queue'
export { commit, openScope, rollBack, squash } from './scopes'
export { transaction } from './transaction'
export type {
  Checkpoint,
  Commands,
  DefaultDispatch,
  Queue,
  TransactionOptions,
  TransactionTools,
} from './types'
