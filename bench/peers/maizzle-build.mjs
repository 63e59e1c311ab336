import { build } from '@maizzle/framework'

await build({ env: 'production' })
