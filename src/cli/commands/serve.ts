import type { Command } from '../command.ts'

export const serve: Command[] = []
