import { serve } from '@maizzle/framework'

await serve({ env: 'production', server: { port: Number(process.argv[2]) } })
