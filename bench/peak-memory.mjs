import { isMainThread } from 'node:worker_threads'

if (isMainThread) process.on('exit', () => console.log(`peak ${process.resourceUsage().maxRSS} KB`))
