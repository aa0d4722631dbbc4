export * from '../overlay'
