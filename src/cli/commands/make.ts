import type { Command } from '../command.ts'

export const make: Command[] = []
