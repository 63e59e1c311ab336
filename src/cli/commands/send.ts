import type { Command } from '../command.ts'

export const send: Command[] = []
