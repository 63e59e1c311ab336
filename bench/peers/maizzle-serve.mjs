import { serve } from '@maizzle/framework'

await serve({ server: { port: Number(process.argv[2]) } })
