// What an email needs in order to keep its input open. It is loaded as one feature.
export { forkByClass } from './class-choices.ts'
export { deferUrl } from './deferred-url.ts'
export { Holes } from './holes.ts'
